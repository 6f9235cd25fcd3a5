"""The excess, against dense arrays, a closed form and networks whose truth is known."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import minimize
from scipy.special import expit

import replication as rp
from data.studies import mechanisms, outcome_rates
from replication_extras.paper.beyond.planted import as_network, planted


def by_dense_arrays(net, lags):
    """A general optimiser fits the rung to all cells, and the sums are written out."""
    i, j = np.triu_indices(net.n_nodes, 1)
    a, ends = net.to_array()[:, i, j], np.eye(net.n_nodes)[i] + np.eye(net.n_nodes)[j]

    def log_odds(b):
        return b[: len(i)] + b[len(i) :].reshape(len(net), -1) @ ends.T

    def cost(b):
        error = expit(h := log_odds(b)) - a
        return np.sum(np.logaddexp(0, h) - a * h), np.r_[error.sum(0), (error @ ends).ravel()]

    start, options = np.zeros(len(i) + len(net) * net.n_nodes), {"gtol": 1e-7, "ftol": 0}
    p = expit(log_odds(minimize(cost, start, jac=True, method="L-BFGS-B", options=options).x))
    v = p * (1 - p)
    S = v.sum(0) + 1e-9
    V = np.maximum(S - (v**2).sum(0) / S, S / 2)
    for k in lags:
        u = (a[:-k] * a[k:] - p[:-k] * p[k:] + v[:-k] * v[k:] / V).sum(1)
        yield (u.sum() + np.array([0, -1.96, 1.96]) * np.sqrt(u @ u + 1)) / a[:-k].sum()


@pytest.mark.parametrize(("sociability", "seed"), [(0, 0), (-0.8, 1), (1, 2)])
def test_the_curve_is_what_dense_arrays_give(sociability, seed):
    net = planted(1.0, sociability=sociability, n_nodes=14, n_snapshots=20, rng=seed)
    curve = rp.excess_persistence(net, lags := [1, 2, 7, 18])
    assert list(curve) == ["excess", "low", "high"] and list(curve.index) == lags
    assert_allclose(curve, list(by_dense_arrays(net, lags)), atol=1e-3)


def test_a_long_markov_chain_among_many_nodes_has_its_autocovariance(markov):
    """Of the links, (1 - p) λ^k more are there at lag k. Each fitted total takes a little of it."""
    appear, vanish = 0.15, 0.35
    truth = vanish / (appear + vanish) * (1 - appear - vanish) ** np.arange(1, 5)
    curve = rp.excess_persistence(markov(100, 300, appear=appear, vanish=vanish), range(1, 5))
    assert_allclose(curve["excess"], truth, atol=0.015)


def test_the_mit_data_gives_the_values_of_an_independent_implementation(mit_frames):
    curve = rp.excess_persistence(rp.datasets.reality_mining(offset="8h"), [1, 2, 3, 4, 7, 14])
    assert_allclose(100 * curve["excess"], [3.9, 2.3, 1.5, 1.5, 2.5, 2.1], atol=0.06)


def test_without_memory_the_band_holds_0():
    nets = (mechanisms.spells(np.random.default_rng(s), 0, 30, 2, 15)[:60] for s in range(30))
    bands = np.array([rp.excess_persistence(net, [1, 2, 7])[["low", "high"]] for net in nets])
    assert 0.88 <= np.mean((bands[..., 0] < 0) & (bands[..., 1] > 0)) < 1


@pytest.mark.parametrize("kind", outcome_rates.PROFILES)
def test_a_memory_of_any_shape_is_an_excess_and_a_short_series_does_not_deny_it(kind):
    long, short = (
        rp.measure_memory(outcome_rates.draw(kind, (90, 5, 30), T, 1000)) for T in (60, 10)
    )
    assert long.outcome == "excess" and short.outcome != "none"
    assert long.excess["excess"].idxmax() == 2 or kind != "lag 2 only"


def test_a_dated_break_is_no_excess_within_the_regimes():
    memory = rp.measure_memory(net := mechanisms.redealt(np.random.default_rng(0), 0, 90, 5, 30))
    assert rp.excess_persistence(net)["low"][1] > 0
    assert (len(memory.breaks), memory.outcome) == (1, "none")


def test_the_lags_go_up_to_28_or_as_far_as_the_series_allows(markov):
    assert list(rp.excess_persistence(markov(6, 40)).index) == list(range(1, 29))
    assert list(rp.excess_persistence(markov(6, 5)).index) == [1, 2, 3]
    assert list(rp.excess_persistence(markov(6, 40), np.array([38, 3])).index) == [38, 3]
    assert rp.excess_persistence(as_network(np.zeros((5, 6)), 4)).isna().all(axis=None)


@pytest.mark.parametrize("lags", [[0], [-1], [1.5], [9], [], ["1"], [True], [1, np.nan]])
def test_bad_lags_are_named(markov, lags):
    with pytest.raises((TypeError, ValueError), match="lag"):
        rp.excess_persistence(markov(6, 10), lags)


def test_only_a_network_of_three_snapshots_or_more_is_taken(markov):
    with pytest.raises(ValueError, match="at least 3 snapshots"):
        rp.excess_persistence(markov(5, 2))
    with pytest.raises(TypeError, match="TemporalNetwork"):
        rp.excess_persistence(np.zeros((3, 2, 2)))
