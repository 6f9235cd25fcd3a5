"""Trades and swaps, against a search through every four nodes and against the model's weights."""

from itertools import permutations

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import expit

import replication as rp
from replication_extras.memory import changes, trades
from replication_extras.paper.beyond.planted import planted


def every_trade(a, steps):
    """The step of each trade, and how many more links persist as seen than as traded."""
    found = {}
    for t in steps:
        for w, x, y, z in permutations(range(a.shape[1]), 4):
            i, j = [w, y, w, x], [x, z, y, z]
            if list(a[t, i, j]) == [1, 1, 0, 0] and list(a[t + 1, i, j]) == [0, 0, 1, 1]:
                traded = a[:, i, j]
                traded[[t, t + 1]] = traded[[t + 1, t]]
                seen, other = ((h[:-1] * h[1:]).sum() for h in (a[:, i, j], traded))
                found[t, frozenset(map(frozenset, zip(i, j, strict=True)))] = seen - other
    return [(t, d) for (t, _), d in found.items()]


def test_every_trade_is_found_once_and_the_estimate_solves_its_equation(markov):
    net = markov(12, 16, appear=0.5, vanish=0.6, seed=3)
    by_hand = every_trade(net.to_array(), [*range(1, 5), *range(8, 14)])  # none across the break
    changed = changes.find(net, [7])
    moves = trades.trades(changed)
    evidence = trades.Evidence(changed, moves)
    t, d = np.transpose(by_hand)
    assert len(moves) == len(by_hand) > 30 and sorted(evidence.pull) == sorted(d[d != 0])
    weight = np.bincount(t)[t] ** -0.5
    root = brentq(lambda log_y: weight * d @ expit(-d * log_y), -5, 5)
    assert rp.measure_memory(net, [7]).strict.log_y == pytest.approx(root, abs=0.01)


def test_the_size_of_a_batch_does_not_matter(markov, monkeypatch):
    changed = changes.find(markov(12, 20), [])
    whole = trades.trades(changed)
    monkeypatch.setattr(trades, "LINKS_AT_ONCE", 25)
    assert sorted(map(tuple, trades.trades(changed))) == sorted(map(tuple, whole))


def test_a_dense_network_has_some_links_sit_out_and_keeps_its_estimate(markov):
    net = markov(150, 8, appear=0.3, vanish=0.45)
    changed = changes.find(net, [])
    moves = trades.trades(changed)
    estimate = trades.Evidence(changed, moves).estimate()
    assert len(moves) < 5 * len(changed)  # all of them would be about 12 times as many
    assert estimate.low < np.log(0.55 / 0.45 / (0.3 / 0.7)) < estimate.high < estimate.low + 0.5


def test_a_swap_joins_an_early_and_a_late_link_with_the_same_neighbours_in_all():
    net = planted(1.0, n_nodes=15, n_snapshots=20, sociability=-0.3, rng=0)
    a, changed = net.to_array(), changes.find(net, [])
    moves = trades.swaps(changed)
    assert len(moves) > 50
    for rows in moves:
        early, late = (a[r.t - 2 : r.t + 4, r.i, r.j] for r in changed.loc[rows].itertuples())
        assert list(early[2:4]) == [1, 0] and list(late[2:4]) == [0, 1]
        assert early @ [1, 1, 0, 0, -1, -1] == late @ [1, 1, 0, 0, -1, -1]


def test_when_every_trade_agrees_the_interval_is_open_and_excludes_no_memory():
    a = np.zeros((80, 80, 80), int)
    for w in range(0, 80, 4):  # twenty foursomes take turns, and an early link has a day before it
        a[w : w + 2, w, w + 1] = a[w + 1, w + 2, w + 3] = 1
        a[w + 2, w, w + 2] = a[w + 2, w + 1, w + 3] = 1
    changed = changes.find(rp.TemporalNetwork.from_array(a + a.swapaxes(1, 2)), [])
    estimate = trades.Evidence(changed, trades.trades(changed)).estimate()
    assert estimate.p_value < 0.001 and 0 < estimate.low < estimate.log_y < estimate.high == np.inf
