"""The segmentation of least total cost, by dynamic programming."""

from __future__ import annotations

import numpy as np

from replication.breaks.costs import Cost, Segment


def candidates(n_snapshots: int, min_length: int, max_length: int | None) -> list[Segment]:
    """Every segment that leaves room for whole segments on both sides, by start then stop."""
    T, longest = n_snapshots, max_length or n_snapshots
    if -(-T // longest) * min_length > T:
        raise ValueError(f"{T} snapshots cannot be cut into segments of {min_length} to {longest}")
    return [
        (start, stop)
        for start in (0, *range(min_length, T))
        for stop in range(start + min_length, min(start + longest, T) + 1)
        if stop == T or stop <= T - min_length
    ]


def optimal_breaks(
    cost: Cost, n_snapshots: int, min_length: int = 2, max_length: int | None = None
) -> list[int]:
    """Fit every candidate segment, then find the cheapest path through them.

    The usual pruning rule assumes that a split never lowers the likelihood. That is false on a
    ring, where both parts gain a step from their last snapshot to their first. The one shortcut
    taken is for a whole series that costs less than two segments' penalties.
    """
    if (max_length or n_snapshots) >= n_snapshots and cost.unsplittable(0, n_snapshots):
        return []
    segments = candidates(n_snapshots, min_length, max_length)
    least, last = [0.0] + [np.inf] * n_snapshots, [0] * (n_snapshots + 1)
    for (start, stop), price in zip(segments, cost.of(segments), strict=True):
        if least[start] + price < least[stop]:
            least[stop], last[stop] = least[start] + price, start
    breaks, stop = [], n_snapshots
    while stop := last[stop]:
        breaks.append(stop)
    return breaks[::-1]
