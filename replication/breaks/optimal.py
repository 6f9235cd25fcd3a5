"""The segmentation of least total cost, by dynamic programming (chapter 6)."""

from __future__ import annotations

from collections import defaultdict

import numpy as np

from replication.breaks.costs import Cost
from replication.breaks.pruning import cheapest
from replication.network.counts import Segment


def candidates(n_snapshots: int, min_length: int, max_length: int | None) -> list[Segment]:
    """Every segment that leaves room for whole segments on both sides, by start then stop."""
    T, longest = n_snapshots, max_length or n_snapshots
    fewest_segments = -(-T // longest)  # T / longest, rounded up
    if fewest_segments * min_length > T:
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
    r"""Find the cheapest path through the candidate segments.

    The least cost of the first b snapshots is :math:`F(b) = \min_a F(a) + C(a, b)`, where C is
    the cost of the last segment. Only the segments that could attain a minimum are fitted.

    The usual pruning rule assumes that a split never lowers the likelihood. That is false with
    memory: the step across the split is lost, and each part is closed into a ring. We use instead
    the bound :math:`B(a, b) \le C(a, b)` that is proved in ``solver.entropy``. Start a is passed
    over only if :math:`F(a) + B(a, b)` exceeds :math:`F(a') + C(a', b)` for some fitted a', and
    then :math:`F(a) + C(a, b)` exceeds it too. So every F(b) is exact, by induction on b.
    """
    if (max_length or n_snapshots) >= n_snapshots and cost.unsplittable(0, n_snapshots):
        return []
    segments = candidates(n_snapshots, min_length, max_length)
    # Find and store all the bounds now. Asked for together, they share fits and run in parallel.
    cost.at_least(segments)
    starts_before: dict[int, list[int]] = defaultdict(list)
    for start, stop in segments:
        starts_before[stop].append(start)

    least, last = {0: 0.0}, {}  # for each b: F(b), and where its last segment starts
    for stop in sorted(starts_before):
        if starts := [start for start in starts_before[stop] if start in least]:
            paid = np.array([least[start] for start in starts])
            if best := cheapest(cost, [[(start, stop)] for start in starts], paid):
                last[stop], least[stop] = starts[best[0]], best[1]
    breaks, stop = [], n_snapshots
    while stop := last[stop]:  # walk back from the end, until a segment starts at 0
        breaks.append(stop)
    return breaks[::-1]
