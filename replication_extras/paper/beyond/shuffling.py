"""A control: a real network's snapshots in random order."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from replication.ensemble import Seed
from replication.network import TemporalNetwork


def shuffled(
    net: TemporalNetwork, rng: Seed, breaks: Sequence[int] = (), period: int = 1
) -> TemporalNetwork:
    """The snapshots in random order, each staying in its regime and at its point of the cycle."""
    rng, order = np.random.default_rng(rng), np.arange(len(net))
    for start, stop in pairwise([0, *breaks, len(net)]):
        for first in range(start, min(start + period, stop)):
            rng.shuffle(order[first:stop:period])
    return replace(net[order], times=net.times)
