"""The paper's search: binary segmentation from the left, in a window that widens."""

from __future__ import annotations

import numpy as np

from replication.breaks.costs import Cost
from replication.spectrum import Floats

TIE = 1e-6  # a gain smaller than this is rounding


def greedy_breaks(cost: Cost, n_snapshots: int, min_length: int = 2, window: int = 50) -> list[int]:
    """Find the first break after ``start``, record it, and restart from it."""
    breaks: list[int] = []
    start = stop = 0
    while stop < n_snapshots:
        stop = min(stop + window, n_snapshots)
        end = stop
        while (split := _best_split(cost, start, end, min_length)) is not None:
            end = split
        if end < stop:
            breaks.append(end)
            start = stop = end
    return breaks


def split_gains(cost: Cost, start: int, stop: int, min_length: int = 2) -> Floats:
    """How much a split lowers the cost, at each position from ``start + min_length`` on."""
    positions = range(start + min_length, stop - min_length + 1)
    left, right = [(start, t) for t in positions], [(t, stop) for t in positions]
    costs, n = cost.of([*left, (start, stop), *right]), len(positions)
    return costs[n] - costs[:n] - costs[n + 1 :]


def _best_split(cost: Cost, start: int, stop: int, min_length: int) -> int | None:
    if stop - start < 2 * min_length or cost.unsplittable(start, stop):
        return None
    gains = split_gains(cost, start, stop, min_length)
    return start + min_length + int(np.argmax(gains)) if gains.max() > TIE else None
