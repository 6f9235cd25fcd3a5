"""The kinds of synthetic network on which the error rates are measured."""

from __future__ import annotations

import numpy as np

from replication.network import TemporalNetwork
from replication_extras.paper.beyond.drifting import (
    LEFT,
    RIGHT,
    TIME,
    WEEKENDS,
    N,
    Rng,
    T,
    both,
    drifting,
    usual,
    wander,
)
from replication_extras.paper.beyond.planted import (
    SOCIABILITY_SPREAD,
    WEEK,
    planted,
    run_forward,
)

BREAK = 40


def weeks(rng: Rng, log_y: float, spread: float = 0, broken: bool = False) -> TemporalNetwork:
    """Normal friendships and quiet weekends. At a break, every node gets a new sociability."""
    return planted(log_y, node_spread=spread, break_at=BREAK if broken else None, rng=rng)


def groups(rng: Rng, log_y: float, spread: float = 0, broken: bool = False) -> TemporalNetwork:
    """Friends in five equal groups, and a smooth cycle of 12. At a break the groups are redealt.

    Nobody's expected degree changes much at that break.
    """
    first, second = (rng.permutation(N) % 5 for _ in range(2))
    group = np.where(broken & (TIME >= BREAK), second, first)
    friends = 2.5 * (group[:, LEFT] == group[:, RIGHT])
    cycle = 1.2 * np.sin(2 * np.pi * TIME / 12)
    log_odds = both(rng.normal(-1.9, SOCIABILITY_SPREAD, N)) + friends + cycle - log_y / 4
    return run_forward(log_odds, log_y + both(rng.normal(0, spread, N)), N, rng)


def ising(rng: Rng, log_y: float, spread: float = 0, broken: bool = False) -> TemporalNetwork:
    """The Ising chain itself, with skewed friendships and an irregular rhythm.

    The field wanders at random, and everyone is quieter from snapshot 60, which is no break. At a
    break, every node gets a new sociability.
    """
    first, second = rng.normal(-1.9, SOCIABILITY_SPREAD, (2, N))
    own = both(np.where(broken & (TIME >= BREAK), second, first))
    rhythm = 0.6 * wander(rng, 2, 1) - 0.8 * (TIME >= 60)
    field = own + rng.exponential(1.0, len(LEFT)) + rhythm - log_y / 3
    memory = log_y + both(rng.normal(0, spread, N))
    for t in range(len(field) - 2, -1, -1):  # summing over the future makes it a forward chain
        field[t] += np.logaddexp(0, field[t + 1] + memory) - np.logaddexp(0, field[t + 1])
    return run_forward(field, memory, N, rng)


def drifting_fast(rng: Rng, log_y: float) -> TemporalNetwork:
    """The same over five snapshots, where drift is hardly different from memory."""
    return drifting(rng, log_y, 5)


def drifting_slightly(rng: Rng, log_y: float) -> TemporalNetwork:
    """Only a tenth of the friendships' variance wanders, which is too little to be seen."""
    steady, wandering = rng.normal(size=len(LEFT)), wander(rng, 10, len(LEFT))
    return run_forward(usual(rng, log_y, 0.9**0.5 * steady + 0.1**0.5 * wandering), log_y, N, rng)


def joining(rng: Rng, log_y: float) -> TemporalNetwork:
    """A third of the nodes join late, and a third leave early, each at a time of its own."""
    role, when = np.arange(N) % 3, rng.integers(0, T, N)
    away = ((role == 1) & (when > TIME)) | ((role == 2) & (when <= TIME))
    return run_forward(usual(rng, log_y) + both(np.where(away, -np.inf, 0)), log_y, N, rng)


def absences(rng: Rng, log_y: float) -> TemporalNetwork:
    """Each node is away a sixth of the time, for a few snapshots on end."""
    away = wander(rng, 8, N) > 1
    return run_forward(usual(rng, log_y) + both(np.where(away, -np.inf, 0)), log_y, N, rng)


def own_rhythms(rng: Rng, log_y: float) -> TemporalNetwork:
    """Each node takes its weekend on two days of its own."""
    own = np.take(WEEK, TIME + rng.integers(0, 7, N), mode="wrap")
    return run_forward(usual(rng, log_y) - WEEKENDS + both(own), log_y, N, rng)


def gatherings(rng: Rng, log_y: float) -> TemporalNetwork:
    """Ten groups, each of which gathers on random snapshots, so that its pairs move together."""
    group = np.arange(N) % 10
    gathers = (rng.random((len(TIME), 10)) < 0.25)[:, group[LEFT]] & (group[LEFT] == group[RIGHT])
    return run_forward(usual(rng, log_y) + 5.0 * gathers, log_y, N, rng)


def pair_memory(rng: Rng, log_y: float) -> TemporalNetwork:
    """Memory that differs between pairs, but not between nodes."""
    return run_forward(usual(rng, log_y), rng.normal(log_y, 0.7, len(LEFT)), N, rng)


def pair_timetables(rng: Rng, log_y: float, days: int = 3) -> TemporalNetwork:
    """Each pair favours so many ``days`` in a row of every week, which are its own."""
    favoured = (TIME + rng.integers(0, 7, len(LEFT))) % 7 < days
    return run_forward(usual(rng, log_y) + 1.5 * (favoured - 0.5), log_y, N, rng)


def short_timetables(rng: Rng, log_y: float) -> TemporalNetwork:
    """The same with two days, so that only neighbouring days resemble each other."""
    return pair_timetables(rng, log_y, 2)


def short(rng: Rng, log_y: float) -> TemporalNetwork:
    """Ten snapshots."""
    return planted(log_y, n_snapshots=10, rng=rng)


def sparse(rng: Rng, log_y: float) -> TemporalNetwork:
    """About five links in a snapshot."""
    return planted(log_y, sociability=-3.0, rng=rng)


def small(rng: Rng, log_y: float) -> TemporalNetwork:
    """Eight nodes."""
    return planted(log_y, sociability=-0.5, n_nodes=8, rng=rng)
