"""Synthetic networks with friendships and rhythm, in which the truth about memory is known."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import expit

from replication._types import Floats
from replication.ensemble import Seed
from replication.network import TemporalNetwork

BURN_IN = 21  # snapshots that are drawn and thrown away, so that the start is like any other time
WEEK = (0, 0, 0, 0, 0, -1.8, -1.8)
SOCIABILITY_SPREAD = 0.4


def planted(
    log_y: float = 0.0,
    *,
    node_spread: float = 0.0,
    friendship: float = 1.5,
    rhythm: ArrayLike = WEEK,
    break_at: int | None = None,
    sociability: float = -1.3,
    n_nodes: int = 50,
    n_snapshots: int = 84,
    rng: Seed = None,
) -> TemporalNetwork:
    """Draw a synthetic network, one snapshot after another.

    The log-odds of a link are the sum of the two nodes' sociabilities, the pair's friendship and
    the snapshot's rhythm, and the pair's ln y if it was linked just before.

    Parameters
    ----------
    log_y, node_spread
        The memory. Each node adds a normal number with this spread to the ln y of its pairs.
    friendship
        The spread of the pairs' normal friendships; 0 for none.
    rhythm
        A cycle of changes to everyone's log-odds. By default it is a week with a quiet weekend,
        and ``[0]`` is no rhythm.
    break_at
        The snapshot at which every node gets a new sociability.
    sociability
        The nodes' mean. It sets the density.
    """
    rng, (i, j) = np.random.default_rng(rng), np.triu_indices(n_nodes, 1)
    t = np.arange(-BURN_IN, n_snapshots)
    first, second = rng.normal(sociability, SOCIABILITY_SPREAD, (2, n_nodes))
    own = np.where(t[:, None] < (n_snapshots if break_at is None else break_at), first, second)
    friends = rng.normal(0, friendship, len(i))
    memory = rng.normal(0, node_spread, n_nodes)
    beat = np.take(rhythm, t, mode="wrap")[:, None]
    offset = friendship**2 / 4 + log_y / 4  # keeps the density about the same
    log_odds = own[:, i] + own[:, j] + friends + beat - offset
    return run_forward(log_odds, log_y + memory[i] + memory[j], n_nodes, rng)


def run_forward(
    log_odds: Floats, log_y: Floats | float, n_nodes: int, rng: np.random.Generator
) -> TemporalNetwork:
    """Draw from log-odds with a row for each snapshot, burn-in included, and a column per pair."""
    linked = np.zeros(log_odds.shape, bool)
    for t, row in enumerate(log_odds):
        linked[t] = rng.random(len(row)) < expit(row + log_y * linked[t - 1])
    return as_network(linked[BURN_IN:], n_nodes)


def as_network(linked: Floats, n_nodes: int) -> TemporalNetwork:
    """From a row for each snapshot and a column for each pair, in ``np.triu_indices`` order."""
    (i, j), (t, pair) = np.triu_indices(n_nodes, 1), np.nonzero(linked)
    return TemporalNetwork.from_links(t, i[pair], j[pair], nodes=n_nodes, times=len(linked))
