"""The conditional likelihood, against sums over every possible history."""

from itertools import product

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import minimize
from scipy.special import gammaln, logsumexp

import replication as rp
from replication_extras.memory import histories, likelihood, regimes


def enumerated(log_y, field):
    """Every history, with its n, its m and its log-weight."""
    a = np.array(list(product((0, 1), repeat=len(field))))
    m = (a[:, 1:] * a[:, :-1]).sum(axis=1)
    return a, a.sum(axis=1), m, log_y * m + np.where(a, field, 0).sum(axis=1)


def brute_force(rows, log_y, field):
    _, n, _, weight = enumerated(log_y, field)
    log_z = np.array([logsumexp(weight[n == k]) for k in range(len(field) + 1)])
    own = log_y * (rows[:, 1:] * rows[:, :-1]).sum(axis=1) + rows @ field
    return (own - log_z[rows.sum(axis=1)]).sum()


def pair_rows(net):
    return net.to_array()[(slice(None), *np.triu_indices(net.n_nodes, 1))].T


@pytest.mark.parametrize("log_y", [-30, -1.5, 0, 2, 40])
def test_normalisers_and_expectations_equal_sums_over_all_histories(log_y):
    field, n_pairs = np.random.default_rng(0).normal(0, 2, 9), np.array([3, 0, 1, 4, 0, 2, 5])
    field[4] = -np.inf
    a, n, _, weight = enumerated(log_y, field)
    log_z = np.array([logsumexp(weight[n == k]) for k in range(1, 8)])
    mass = sum(
        count * np.exp(np.where(n == k + 1, weight - log_z[k], -np.inf))
        for k, count in enumerate(n_pairs)
    )
    for ours, exact in zip(
        histories.expectations(log_y, field, n_pairs),
        (log_z, mass @ (a[:, 1:] * a[:, :-1]), mass @ a),
        strict=True,
    ):
        assert_allclose(ours, exact, rtol=1e-10, atol=1e-12)


def test_a_long_series_does_not_overflow():
    n = np.arange(1, 1901)
    binomial = gammaln(2001) - gammaln(n + 1) - gammaln(2001 - n)
    assert_allclose(histories.log_normalisers(0, np.full(2000, 3.0), 1900), binomial + 3 * n)


def test_the_estimate_and_interval_are_those_of_the_enumerated_likelihood(markov):
    net = markov(30, 12, seed=2)
    parts = pair_rows(net[:6]), pair_rows(net[6:])

    def cost(log_y, field):
        return -sum(
            brute_force(a, log_y, h) for a, h in zip(parts, field.reshape(2, 6), strict=True)
        )

    best = minimize(lambda v: cost(v[0], v[1:]), np.zeros(13))
    memory = rp.measure_memory(net, breaks=[6])
    assert memory.log_y == pytest.approx(best.x[0], abs=2e-3)
    for end in memory.low, memory.high:  # a little wider, as the variance is never lowered
        drop = minimize(lambda h, end=end: cost(end, h), best.x[1:]).fun - best.fun
        assert 3.6 < 2 * drop < 6


def test_values_on_the_mit_data(mit):
    """From an independent implementation, which passes over (snapshot, count, state)."""
    whole = likelihood.Likelihood(regimes.split(mit, []))
    best, forgetful = whole.maximise(), whole.maximise(0.0)
    assert len(whole.regimes[0].pairs) == 2459
    assert best.log_likelihood == pytest.approx(-66545.6, abs=0.06)
    assert best.log_likelihood - forgetful.log_likelihood == pytest.approx(5239.0, abs=0.06)
    assert rp.measure_memory(mit, breaks=[]).log_y == pytest.approx(1.929, abs=5e-4)


def test_a_very_long_regime_gets_new_totals(markov, monkeypatch):
    net = markov(12, 60)
    expected = rp.measure_memory(net, breaks=[20, 40]).log_y
    monkeypatch.setattr(regimes, "LONGEST", 25)
    assert rp.measure_memory(net, breaks=[]).log_y == pytest.approx(expected)


def test_a_fit_that_stops_short_says_so(markov, monkeypatch):
    monkeypatch.setattr(likelihood, "MAX_STEPS", 1)
    with pytest.warns(rp.ConvergenceWarning):
        memory = rp.measure_memory(markov(20, 20))
    assert not memory.converged and "did not converge" in repr(memory)
