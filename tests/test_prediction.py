import numpy as np
import pytest

import replication as rp


def loss(p, a):
    return -np.log(np.where(a, p, 1 - p)).mean()


def test_losses_equal_forecasts_made_by_hand_from_the_past_alone(markov):
    net = markov(7, 9)
    pairs = np.triu_indices(7, 1)
    a = net.to_array()[(slice(None), *pairs)]
    past, density = a[2:8], (a[2:8].sum() + 0.5) / (a[2:8].size + 1)
    fit = rp.fit(net[2:8], "H2")
    p, q = fit.link_probability().to_numpy()[pairs], fit.persistence().to_numpy()[pairs]
    for model, chance in {
        "H1nm": past.mean(axis=0),
        "H2": np.where(a[7], q / p, (p - q) / (1 - p)),
    }.items():
        ours = rp.log_loss(net, model, history=6, smoothing=2)
        assert list(ours.index) == [6, 7, 8]
        assert ours[8] == pytest.approx(loss((6 * chance + 2 * density) / 8, a[8]))
    rates = [(past[1:][past[:-1] == s].sum() + 0.5) / ((past[:-1] == s).sum() + 1) for s in (0, 1)]
    assert rp.log_loss(net, "yesterday", 6)[8] == pytest.approx(loss(np.array(rates)[a[7]], a[8]))


@pytest.mark.parametrize("model", ["H1nm", "H2", "yesterday"])
def test_a_link_that_the_history_calls_impossible_has_a_finite_loss(model):
    net = rp.TemporalNetwork.from_links([4], [0], [1], nodes=3, times=5)
    assert 0 < rp.log_loss(net, model, history=4).item() < 10


def test_bad_arguments_are_named(markov):
    with pytest.raises(ValueError, match="leaves none"):
        rp.log_loss(markov(4, 5), "H2", history=5)
    with pytest.raises(ValueError, match="smoothing"):
        rp.log_loss(markov(4, 5), "H2", history=3, smoothing=0)
