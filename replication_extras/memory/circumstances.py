"""What else could make a link come early or late: its nodes' comings and goings, and its timetable.

Each function gives columns for the regression in ``swaps``, with a row for each swap. A column is
a difference between early and late, first for the middle two snapshots and then for the outer two.
None uses the pair's own links in those four snapshots, so none can explain away true memory.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from replication._types import Floats, Ints
from replication.network import TemporalNetwork
from replication_extras.memory.result import NOTHING

LAGS = np.array([-1, 0, 1, 2])  # a swap's four snapshots, counted from t
LONGEST_CYCLE = 170  # a week of hours, and a little more
LEAST_CYCLES = 3


@dataclass(frozen=True)
class Swaps:
    """Every time that a pair is linked in exactly one of the snapshots t and t + 1."""

    t: Ints
    pair: Ints
    linked: Floats  # a row for each of the four snapshots

    def share_early(self) -> Floats:
        """For each swap, the share of those at the same t in which the link comes early."""
        return np.bincount(self.t, self.linked[1])[self.t] / np.bincount(self.t)[self.t]


def other_links(net: TemporalNetwork, swaps: Swaps) -> list[Floats]:
    """How busy the two nodes are with others, and whether they are seen with anyone else at all.

    There are no columns unless links lean towards the busier snapshot. In a small network they
    seem to lean away from it, only because each pair is left out of its own count.
    """
    t, i, j = net.links()
    ends = net.pairs[swaps.pair].T[:, None]
    wanted = ends * len(net) + swaps.t + LAGS[:, None]
    others = _count(np.stack([i, j]) * len(net) + t, wanted) - swaps.linked
    busier, present = (_early_less_late(each.sum(0)) for each in (np.log1p(others), others > 0))
    lean = (swaps.linked[1] - swaps.share_early()) @ busier[0]
    return busier + present if lean > NOTHING else []


def timetable(net: TemporalNetwork, swaps: Swaps, period: int) -> list[Floats]:
    """How often the pair is linked at the same point of the other cycles, such as on Mondays."""
    t, pair = (index.astype(np.int64) for index in net.history.nonzero())
    wanted = swaps.pair.astype(np.int64) * period + (swaps.t + LAGS[:, None]) % period
    same_phase = (LAGS[:, None] - LAGS) % period == 0
    elsewhere = _count(pair * period + t % period, wanted) - same_phase @ swaps.linked
    return _early_less_late(np.log1p(elsewhere))


def cycle(net: TemporalNetwork) -> int:
    """The lag at which the same pairs meet again most, after having met less at a shorter lag.

    Multiples of a cycle do about as well as the cycle itself, so this is the first peak that is at
    least half as high as the highest. It is 1, which is no timetable, if there is no peak.
    """
    history, links = net.history, net.links_per_snapshot.astype(float)
    lags = range(1, min(len(net) // LEAST_CYCLES, LONGEST_CYCLE) + 1)
    if not lags:
        return 1
    again = np.array([history[lag:].multiply(history[:-lag]).nnz for lag in lags])
    chances = np.array([links[lag:] @ links[:-lag] for lag in lags])
    # One more meeting, at the usual rate, keeps a lag with few chances from looking extreme.
    again, chances = again + 1, chances + (chances.sum() + 1) / (again.sum() + 1)
    expected = np.minimum.accumulate(again / chances) * chances  # had the rate never risen
    rise = (np.sqrt(again) - np.sqrt(expected)).round(6)  # in half standard deviations of a count
    peak = rise >= np.append(rise[1:], 0)
    return lags[int(np.argmax(peak & (rise >= rise.max() / 2)))]


def n_passing_through(net: TemporalNetwork) -> int:
    """How many nodes join late or leave early.

    If a node's k active snapshots fell at random among all links, they would span at most a share
    s of them with a probability of about k s^(k - 1). It counts if that is under 0.1% over N.
    """
    t, i, j = net.links()
    node, t = np.divmod(np.unique(np.stack([i, j]) * len(net) + t), len(net))
    _, first, k = np.unique(node, return_index=True, return_counts=True)
    so_far = np.append(0, net.links_per_snapshot.cumsum()) / max(net.n_links, 1)
    span = so_far[t[first + k - 1] + 1] - so_far[t[first]]
    return int((k * span ** (k - 1) * len(k) < 0.001).sum())


def _count(keys: Ints, wanted: Ints) -> Ints:
    """How often each wanted key occurs among the keys."""
    distinct, counts = np.unique(keys, return_counts=True)
    place = np.minimum(distinct.searchsorted(wanted), len(distinct) - 1)
    return np.where(distinct[place] == wanted, counts[place], 0)


def _early_less_late(values: Floats) -> list[Floats]:
    return [values[1] - values[2], values[0] - values[3]]
