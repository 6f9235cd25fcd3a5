"""A synthetic network whose friendships drift, and the parts from which the studies make others."""

from __future__ import annotations

import numpy as np

from replication._types import Floats
from replication.network import TemporalNetwork
from replication_extras.paper.beyond.planted import (
    BURN_IN,
    SOCIABILITY_SPREAD,
    WEEK,
    run_forward,
)

N, T = 50, 84
LOG_Y, NODE_SPREAD = 1.2, 0.35
LEFT, RIGHT = np.triu_indices(N, 1)
TIME = np.arange(-BURN_IN, T)[:, None]
WEEKENDS = np.take(WEEK, TIME, mode="wrap")
Rng = np.random.Generator


def drifting(rng: Rng, log_y: float, time_scale: float = 30) -> TemporalNetwork:
    """Friendships that wander, and are forgotten over ``time_scale`` snapshots."""
    log_odds = usual(rng, log_y, friends=wander(rng, time_scale, len(LEFT)))
    return run_forward(log_odds, log_y, N, rng)


def usual(rng: Rng, log_y: float, friends: Floats | None = None) -> Floats:
    """The log-odds of ``planted``, given friendships of unit spread."""
    friends = rng.normal(size=len(LEFT)) if friends is None else friends
    own = both(rng.normal(-1.3, SOCIABILITY_SPREAD, N))
    return own + 1.5 * friends + WEEKENDS - 1.5**2 / 4 - log_y / 4


def both(per_node: Floats) -> Floats:
    """For each pair, the sum of its two nodes' values."""
    return per_node[..., LEFT] + per_node[..., RIGHT]


def wander(rng: Rng, time_scale: float, width: int, length: int = len(TIME)) -> Floats:
    """Columns of unit normal numbers whose correlation falls by e in ``time_scale`` snapshots."""
    kept, path = np.exp(-1 / time_scale), rng.normal(size=(length, width))
    for t in range(1, len(path)):
        path[t] = kept * path[t - 1] + np.sqrt(1 - kept**2) * path[t]
    return path
