"""Trades and swaps, against a search through every four nodes and against the model's weights."""

from itertools import permutations

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import expit

import replication as rp
from replication_extras.memory import changes, conditional_logit, trades
from replication_extras.paper.beyond.planted import planted


def every_trade(a, gap, cut):
    """The step of each trade, and how many more links persist as seen than as traded."""
    found = {}
    for t in range(1, len(a) - gap - 1):
        for w, x, y, z in permutations(range(a.shape[1]), 4) if not t < cut <= t + gap else ():
            i, j = [w, y, w, x], [x, z, y, z]
            if list(a[t, i, j]) == [1, 1, 0, 0] and list(a[t + gap, i, j]) == [0, 0, 1, 1]:
                traded = a[:, i, j]
                traded[[t, t + gap]] = traded[[t + gap, t]]
                seen, other = ((h[:-1] * h[1:]).sum() for h in (a[:, i, j], traded))
                found[t, frozenset(map(frozenset, zip(i, j, strict=True)))] = seen - other
    return [(t, d) for (t, _), d in found.items()]


@pytest.mark.parametrize("widest", [1, 4])
def test_every_trade_is_found_once_and_the_estimate_solves_its_equation(
    markov, monkeypatch, widest
):
    monkeypatch.setattr(trades, "WIDEST", widest)
    net = markov(12 if widest == 1 else 9, 16, appear=0.5, vanish=0.6, seed=3)
    by_hand = [each for gap in range(widest) for each in every_trade(net.to_array(), gap + 1, 7)]
    found = [trades.squares(changes.find(net, [7], gap + 1)) for gap in range(widest)]
    assert sum(map(len, found)) == len(by_hand) > 30
    t, d = np.transpose([each for each in by_hand if each[1]])
    assert len(d) > 10 * widest and sorted(trades.trades(net, [7]).pull) == sorted(d)
    weight = np.bincount(t, d**2)[t] ** -0.5
    root = brentq(lambda log_y: weight * d @ expit(-d * log_y), -5, 5)
    assert rp.measure_memory(net, [7]).strict.log_y == pytest.approx(root, abs=0.01)


def test_the_variance_counts_once_every_two_trades_that_share_a_pair(markov, monkeypatch):
    monkeypatch.setattr(
        np, "convolve", lambda steps, window: np.zeros(len(steps) + len(window) - 1)
    )
    found = trades.trades(markov(9, 45, appear=0.3, vanish=0.3), [])
    pairs = [set(each) for each in found.changes["pair"].to_numpy()[found.moves]]
    stretch = found._t // conditional_logit.STRETCH
    share = np.array([[bool(one & other) for one in pairs] for other in pairs])
    share &= stretch[:, None] == stretch
    scores = found._weight * found.pull / 2  # at ln y = 0
    assert found.gap > 1 and scores @ share @ scores > 2 * scores @ scores
    assert found._variance()[conditional_logit.GRID == 0] == pytest.approx(scores @ share @ scores)


def test_the_size_of_a_batch_does_not_matter(markov, monkeypatch):
    changed = changes.find(markov(12, 20), [])
    whole = trades.squares(changed)
    monkeypatch.setattr(trades, "LINKS_AT_ONCE", 25)
    assert sorted(map(tuple, trades.squares(changed))) == sorted(map(tuple, whole))


def test_a_dense_network_has_some_links_sit_out_and_keeps_its_estimate(markov):
    net = markov(150, 8, appear=0.3, vanish=0.45)
    changed = changes.find(net, [])
    moves = trades.squares(changed)
    estimate = conditional_logit.ConditionalLogit(changed, moves).estimate()
    assert len(moves) < 5 * len(changed)  # all of them would be about 12 times as many
    assert estimate.low < np.log(0.55 / 0.45 / (0.3 / 0.7)) < estimate.high < estimate.low + 0.5


def test_a_swap_joins_an_early_and_a_late_link_with_the_same_neighbours_in_all():
    net = planted(1.0, n_nodes=15, n_snapshots=40, sociability=-0.3, rng=0)
    a, changed = net.to_array(), changes.find(net, [])
    moves = trades.swaps(net, []).moves
    lags = np.array([-2, -1, 0, 1, 2, 3])
    assert len(moves) > 50
    for rows in moves:
        early, late = (a[r.t + lags, r.i, r.j] for r in changed.loc[rows].itertuples())
        assert list(early[2:4]) == [1, 0] and list(late[2:4]) == [0, 1]
        assert early @ [1, 1, 0, 0, -1, -1] == late @ [1, 1, 0, 0, -1, -1]


def test_when_every_trade_agrees_the_interval_is_open_and_excludes_no_memory():
    a = np.zeros((80, 80, 80), int)
    for w in range(0, 80, 4):  # twenty foursomes take turns, and an early link has a day before it
        a[w : w + 2, w, w + 1] = a[w + 1, w + 2, w + 3] = 1
        a[w + 2, w, w + 2] = a[w + 2, w + 1, w + 3] = 1
    changed = changes.find(rp.TemporalNetwork.from_array(a + a.swapaxes(1, 2)), [])
    estimate = conditional_logit.ConditionalLogit(changed, trades.squares(changed)).estimate()
    assert estimate.p_value < 0.001 and 0 < estimate.low < estimate.log_y < estimate.high == np.inf
