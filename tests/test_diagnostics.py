from itertools import permutations

import numpy as np
import pytest
from numpy.testing import assert_allclose

import replication as rp
from replication.diagnostics import autocovariance, degree, persisting_degree, shuffle_test


def overlap(a, tau):
    return (a * np.roll(a, -tau, axis=0)).mean(axis=0).sum(axis=1)


@pytest.mark.parametrize("tau", [0, 1, 2, 7, 9])
def test_observed_quantities_equal_their_definitions(markov, tau):
    net = markov(8, 7)
    a, fit = net.to_array(), rp.fit(net, "H2nm")
    assert_allclose(degree(net), a.sum(axis=2).mean(axis=0))
    assert_allclose(persisting_degree(net, tau), overlap(a, tau))
    assert_allclose(autocovariance(net, tau), overlap(a - a.mean(axis=0), tau), atol=1e-14)
    assert_allclose(
        autocovariance(net, tau, fit), overlap(a, tau) - (fit.link_probability() ** 2).sum()
    )


def test_shuffles_approach_all_permutations(markov):
    net = markov(8, 6)
    exact = np.array([overlap(net.to_array()[list(order)], 2) for order in permutations(range(6))])
    test = shuffle_test(net, [2], 4000).loc[2]
    assert_allclose(test["mean"], exact.mean(axis=0), atol=0.02)
    assert_allclose(test["std"], exact.std(axis=0), rtol=0.05, atol=1e-12)
    assert_allclose(test["z"] * test["std"], exact[0] - test["mean"], atol=1e-12)


def test_order_cannot_matter_to_three_snapshots_or_to_none_linked(markov):
    for net in markov(8, 3), markov(8, 9, appear=0):
        assert not shuffle_test(net, n_shuffles=20)["z"].any()


def test_errors_of_expected_persisting_degrees_equal_the_reference(mit, reference):
    for span, models in reference["persisting_degree_mse_at_lags_2_and_3"].items():
        days = mit[slice(*map(int, span.split(":")))]
        for model, values in models.items():
            fit = rp.fit(days, model)
            errors = [
                fit.expected_persisting_degree(tau) - persisting_degree(days, tau) for tau in (2, 3)
            ]
            assert_allclose(np.mean(np.square(errors), axis=1), values, atol=5.1e-5)
