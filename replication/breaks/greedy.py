"""The paper's search: binary segmentation from the left, in a window that widens (chapter 6)."""

from __future__ import annotations

from replication.breaks.costs import Cost
from replication.breaks.pruning import cheapest

TIE = 1e-6  # a gain smaller than this is rounding


def greedy_breaks(cost: Cost, n_snapshots: int, min_length: int = 2, window: int = 50) -> list[int]:
    """Find the first break after ``start``, record it, and restart from it."""
    breaks: list[int] = []
    start = stop = 0
    while stop < n_snapshots:
        stop = min(stop + window, n_snapshots)
        # Split the window, and then its left part, for as long as a split lowers the cost.
        end = stop
        while (split := _best_split(cost, start, end, min_length)) is not None:
            end = split
        if end < stop:  # otherwise there was no split, and the next round widens the window
            breaks.append(end)
            start = stop = end
    return breaks


def _best_split(cost: Cost, start: int, stop: int, min_length: int) -> int | None:
    """The position of the split that lowers the cost most, if any lowers it."""
    if stop - start < 2 * min_length or cost.unsplittable(start, stop):
        return None
    positions = range(start + min_length, stop - min_length + 1)
    splits = [((start, t), (t, stop)) for t in positions]
    best = cheapest(cost, splits, limit=cost.of([(start, stop)])[0] - TIE)
    return None if best is None else positions[best[0]]
