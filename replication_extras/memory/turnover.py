"""The size of a break: how much of the pattern of who meets whom is replaced."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from replication.network import TemporalNetwork


def turnover(net: TemporalNetwork, breaks: Sequence[int]) -> list[float]:
    """One less Morisita's overlap between the regimes on either side of each break.

    Draw two links from different snapshots, and ask whether they join the same pair. The overlap
    is that chance with one link from each side, over its mean with both from the same side. So the
    size is near 0 if the same pairs meet in the same proportions, however busy they are, and 1 if
    no pair meets on both sides. It is NaN if a side has links in fewer than two snapshots.
    """

    def side(start: int, stop: int) -> tuple[np.ndarray, float]:
        per_pair = np.bincount(net.history[start:stop].indices, minlength=len(net.pairs)) * 1.0
        per_snapshot = net.links_per_snapshot[start:stop] * 1.0
        draws = per_pair.sum() ** 2 - per_snapshot @ per_snapshot
        same = per_pair @ (per_pair - 1) / draws if draws else np.nan
        return per_pair / max(per_pair.sum(), 1), same

    sizes = []
    sides = (side(start, stop) for start, stop in pairwise([0, *breaks, len(net)]))
    for (before, same_before), (after, same_after) in pairwise(sides):
        within = (same_before + same_after) / 2
        sizes.append(float(np.clip(1 - before @ after / within, 0, 1)) if within > 0 else np.nan)
    return sizes
