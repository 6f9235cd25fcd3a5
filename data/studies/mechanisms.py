"""Synthetic networks that are made by a mechanism, and not by any model that we fit."""

from __future__ import annotations

import numpy as np
from scipy.optimize import brentq
from scipy.special import expit

from replication import TemporalNetwork
from replication._types import Floats, Ints
from replication_extras.paper.beyond.drifting import Rng, wander

T, N_SPELLS = 160, 150
WEEK = np.resize([1, 1, 1, 1, 1, 0.4, 0.4], (T, 1))  # at weekends fewer people turn up
ONE_STEP = np.ones(1)


def spells(rng: Rng, log_y: float, n: int, degree: float, size: int) -> TemporalNetwork:
    """People live in circles of this ``size``, and are here half of the time, in spells."""
    return _meet(rng, np.where(_here(rng, n), 0, -np.inf), log_y, degree, size)


def lasting(rng: Rng, profile: Floats, n: int, degree: float, size: int) -> TemporalNetwork:
    """The same with a memory of 3, of which a link that is k days old keeps ``profile[k - 1]``."""
    here = np.where(_here(rng, n), 0, -np.inf)
    return _meet(rng, here, np.log(3), degree, size, profile=profile)


def few_partners(rng: Rng, n: int, degree: float, size: int) -> TemporalNetwork:
    """People come and go, and know a partner and perhaps one or two others. There is no memory."""
    i, j = _circles(n, size)
    known = ((i % 2 == 0) & (j == i + 1)) | (rng.random(len(i)) < 0.6 / size)
    i, j, here = i[known], j[known], _here(rng, n)
    both = here[:, i] & here[:, j]
    chance = degree * n / 2 / both.sum(axis=1).mean()
    return _network(both & (rng.random(both.shape) < chance), i, j, n)


def redealt(rng: Rng, log_y: float, n: int, degree: float, size: int) -> TemporalNetwork:
    """The same, but halfway through people are dealt into new circles."""
    t, i, j = spells(rng, log_y, n, degree, size).links()
    place, late = np.array([np.arange(n), rng.permutation(n)]), 1 * (t >= T // 2)
    return TemporalNetwork.from_links(t, place[late, i], place[late, j], nodes=n, times=T)


def moods(rng: Rng, log_y: float, n: int, degree: float, size: int) -> TemporalNetwork:
    """Nobody is ever away, but each person's taste for company wanders over about ten days."""
    return _meet(rng, wander(rng, 10, n, T), log_y, degree, size)


def fickle(rng: Rng, log_y: float, n: int, degree: float, size: int) -> TemporalNetwork:
    """People come and go in spells, and their friendships also wander, over about a month."""
    return _meet(rng, np.where(_here(rng, n), 0, -np.inf), log_y, degree, size, wandering=1)


def rooms(rng: Rng, n: int, degree: float, size: int, stay: float = 1) -> TemporalNetwork:
    """Whoever is here sits in one of their circle's rooms, and is linked to all who sit there.

    Each day a person chooses afresh with the chance 1 / ``stay``. No link has a memory.
    """
    here = _here(rng, n) & (rng.random((T, n)) < WEEK)
    n_rooms = max(2, round((size - 1) * here.mean() ** 2 / degree))
    room = rng.integers(n_rooms, size=(T, n))
    for t in range(1, T):
        room[t] = np.where(rng.random(n) < 1 / stay, room[t], room[t - 1])
    i, j = _circles(n, size)
    return _network(here[:, i] & here[:, j] & (room[:, i] == room[:, j]), i, j, n)


def long_ties(rng: Rng, n: int, degree: float, size: int, regular: bool) -> TemporalNetwork:
    """Links last 20 to 50 days: each of them if ``regular``, and otherwise on average."""
    i, j = _circles(n, size)
    shape = N_SPELLS, len(i)
    on = rng.integers(20, 51, shape) if regular else rng.geometric(1 / rng.uniform(20, 50), shape)
    off = rng.geometric(degree / (size - 1 - degree) / on.mean(), shape)
    return _network(_alternating(on, off), i, j, n)


def _here(rng: Rng, n: int) -> Floats:
    """Who is here on each day. A person's spells, here or away, last 3 to 15 days on average."""
    on, off = rng.geometric(1 / rng.uniform(3, 15, n), (2, N_SPELLS, n))
    return _alternating(on, off)


def _meet(
    rng: Rng,
    keenness: Floats,
    log_y: float,
    degree: float,
    size: int,
    wandering: float = 0,
    profile: Floats = ONE_STEP,
) -> TemporalNetwork:
    """Members of a circle meet with log-odds that add up their keenness, friendship and memory."""
    n = keenness.shape[1]
    i, j = _circles(n, size)
    log_odds = keenness[:, i] + keenness[:, j] + rng.normal(0, 0.5, len(i)) + np.log(WEEK)
    if wandering:
        log_odds += wandering * wander(rng, 30, len(i), T)

    def excess_degree(level: float) -> float:
        appears, stays = expit(log_odds[::9] + level), expit(log_odds[::9] + level + log_y)
        return 2 * np.mean(appears / (1 - stays + appears)) * len(i) / n - degree

    log_odds += brentq(excess_degree, -12, 6, xtol=0.01)  # fails if the circles are too small
    linked = np.zeros(log_odds.shape, bool)
    for t in range(T):
        remembered = (profile[:, None] * linked[t - 1 - np.arange(len(profile))]).max(axis=0)
        linked[t] = rng.random(len(i)) < expit(log_odds[t] + log_y * remembered)
    return _network(linked, i, j, n)


def _alternating(on: Ints, off: Ints) -> Floats:
    """Columns that are off and on in turn for the given spells, which began long before day 0."""
    ends = np.stack([off, on], axis=1).reshape(-1, on.shape[1]).cumsum(axis=0) - 2 * T
    return np.transpose([np.searchsorted(own, np.arange(T), "right") % 2 == 1 for own in ends.T])


def _circles(n: int, size: int) -> tuple[Ints, Ints]:
    i, j = np.triu_indices(n, 1)
    return i[i // size == j // size], j[i // size == j // size]


def _network(linked: Floats, i: Ints, j: Ints, n: int) -> TemporalNetwork:
    t, pair = np.nonzero(linked)
    return TemporalNetwork.from_links(t, i[pair], j[pair], nodes=n, times=T)
