"""Synthetic networks that are made by a mechanism, and not by any model that we fit."""

from __future__ import annotations

import numpy as np
from scipy.optimize import brentq
from scipy.special import expit

from replication import TemporalNetwork
from replication._types import Floats, Ints
from replication_extras.paper.beyond.generators import Rng

T = 160
WEEK = np.resize([1, 1, 1, 1, 1, 0.4, 0.4], (T, 1))  # at weekends fewer people turn up


def spells(
    rng: Rng, log_y: float, n: int, degree: float, size: int, broken: bool = False
) -> TemporalNetwork:
    """People live in circles of this ``size``, and are here or away for 3 to 15 days on end.

    If ``broken``, the circles are dealt again halfway through.
    """
    here = _alternating(rng, n, (3, 15), (3, 15))
    net = _meet(rng, np.where(here, 0, -np.inf), log_y, degree, size)
    if not broken:
        return net
    (t, i, j), place = net.links(), np.array([np.arange(n), rng.permutation(n)])
    late = 1 * (t >= T // 2)
    return TemporalNetwork.from_links(t, place[late, i], place[late, j], nodes=n, times=T)


def moods(rng: Rng, log_y: float, n: int, degree: float, size: int) -> TemporalNetwork:
    """Nobody is ever away, but each person's taste for company wanders over about ten days."""
    kept, mood = np.exp(-1 / 10), rng.normal(size=(T, n))
    for t in range(1, T):
        mood[t] = kept * mood[t - 1] + np.sqrt(1 - kept**2) * mood[t]
    return _meet(rng, mood, log_y, degree, size)


def rooms(rng: Rng, n: int, degree: float, size: int, stay: float = 1) -> TemporalNetwork:
    """Whoever is here sits in one of their circle's rooms, and is linked to all who sit there.

    Each day a person chooses afresh with the chance 1 / ``stay``. No link has a memory.
    """
    here = _alternating(rng, n, (3, 15), (3, 15)) & (rng.random((T, n)) < WEEK)
    n_rooms = max(2, round((size - 1) * here.mean() ** 2 / degree))
    room = rng.integers(n_rooms, size=(T, n))
    for t in range(1, T):
        room[t] = np.where(rng.random(n) < 1 / stay, room[t], room[t - 1])
    i, j = _circles(n, size)
    return _network(here[:, i] & here[:, j] & (room[:, i] == room[:, j]), i, j, n)


def long_ties(rng: Rng, n: int, degree: float, size: int) -> TemporalNetwork:
    """Each link lasts 20 to 50 days, and comes back after a gap of about the same or longer."""
    i, j = _circles(n, size)
    gap = max(35, round(35 * ((size - 1) / degree - 1)))
    return _network(_alternating(rng, len(i), (20, 50), (1, 2 * gap)), i, j, n)


def _meet(rng: Rng, keenness: Floats, log_y: float, degree: float, size: int) -> TemporalNetwork:
    """Members of a circle meet with log-odds that add up their keenness, friendship and memory."""
    n = keenness.shape[1]
    i, j = _circles(n, size)
    log_odds = keenness[:, i] + keenness[:, j] + rng.normal(0, 0.5, len(i)) + np.log(WEEK)

    def excess_degree(level: float) -> float:
        appears, stays = expit(log_odds[::9] + level), expit(log_odds[::9] + level + log_y)
        return 2 * np.mean(appears / (1 - stays + appears)) * len(i) / n - degree

    log_odds += brentq(excess_degree, -12, 6, xtol=0.01)  # fails if the circles are too small
    linked = np.zeros(log_odds.shape, bool)
    for t in range(T):
        linked[t] = rng.random(len(i)) < expit(log_odds[t] + log_y * linked[t - 1])
    return _network(linked, i, j, n)


def _alternating(rng: Rng, width: int, on: tuple[int, int], off: tuple[int, int]) -> Floats:
    """Columns that are on and off in turn, for spells of a length drawn evenly from each range."""
    run_in = 10 * off[1]  # so that the start is like any other time
    n_spells = (run_in + T) // (on[0] + off[0]) + 1
    lengths = [rng.integers(low, high + 1, (n_spells, width)) for low, high in (off, on)]
    ends = np.stack(lengths, axis=1).reshape(-1, width).cumsum(axis=0) - run_in
    return np.transpose([np.searchsorted(own, np.arange(T), "right") % 2 == 1 for own in ends.T])


def _circles(n: int, size: int) -> tuple[Ints, Ints]:
    i, j = np.triu_indices(n, 1)
    return i[i // size == j // size], j[i // size == j // size]


def _network(linked: Floats, i: Ints, j: Ints, n: int) -> TemporalNetwork:
    t, pair = np.nonzero(linked)
    return TemporalNetwork.from_links(t, i[pair], j[pair], nodes=n, times=T)
