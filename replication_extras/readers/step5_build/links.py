"""From each row's nodes and snapshots to the links of a network."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from replication_extras.readers import limits
from replication_extras.readers.account import Notes
from replication_extras.readers.errors import Problem, refuse, renumbered
from replication_extras.readers.step4_place_in_time.timeline import Timeline

Links = tuple[NDArray[Any], NDArray[Any], NDArray[Any]]  # the snapshots and the two ends


def between_ends(i: NDArray[Any], j: NDArray[Any], spans: NDArray[Any], notes: Notes) -> Links:
    """A link in every snapshot of each row's span. A row with one node at both ends has none."""
    if len(spans) == 1:
        return spans[0][linking := i != j], i[linking], j[linking]
    lengths = np.where(i != j, spans[1] - spans[0] + 1, 0)
    if (total := int(lengths.sum(dtype=np.int64))) > limits.MAX_CONTACTS:
        refuse(
            lengths == lengths.max(),
            f"the intervals, of which this is the longest, cover {total:,} windows, and "
            f"the limit is {limits.MAX_CONTACTS:,}; pass a wider window (--window)",
        )
    notes.add(f"the intervals cover {total:,} windows in all")
    return _runs(spans[0], lengths), np.repeat(i, lengths), np.repeat(j, lengths)


def within_groups(
    groups: NDArray[Any], members: NDArray[Any], timeline: Timeline, by_window: bool, notes: Notes
) -> Links:
    """Link the members of rows that overlap in time and have one group. A group of -1 is none."""
    times = timeline.snapshots if by_window else timeline.moments
    distinct, ranks = np.unique(times, return_inverse=True)
    # With each group on its own stretch of one axis, a row meets those that start before it ends.
    axis = groups.astype(np.int64) * len(distinct) + ranks.reshape(times.shape)
    order = np.argsort(axis[0])[np.count_nonzero(groups < 0) :]
    next_row = np.arange(len(order)) + 1
    n_met = np.searchsorted(axis[0, order], axis[-1, order], side="right") - next_row
    if n_met.sum(dtype=np.int64) > limits.MAX_CONTACTS:
        raise Problem(f"the groups hold more pairs than the limit of {limits.MAX_CONTACTS:,}")
    earlier, later = np.repeat(order, n_met), order[_runs(next_row, n_met)]
    i, j, spans = members[earlier], members[later], timeline.snapshots[:, later]
    spans[1:] = np.minimum(spans[1:], timeline.snapshots[1:, earlier])
    seen = pd.DataFrame({"group": groups, "window": timeline.snapshots[0], "member": members})
    in_company = seen[groups >= 0].drop_duplicates().duplicated(["group", "window"], keep=False)
    if 2 * len(np.union1d(earlier[i != j], later[i != j])) < in_company.sum():
        notes.doubt(
            "members are linked only if their times match, and few do; to link all who are in one "
            'group in one window, pass groups="window" (--groups-by-window)'
        )
    notes.add(f"all who are in one group {'in one window' if by_window else 'at once'} are linked")
    with renumbered(lambda pair: later[pair]):
        return between_ends(i, j, spans, notes)


def _runs(starts: NDArray[Any], lengths: NDArray[Any]) -> NDArray[Any]:
    """The ranges with these starts and lengths, one after another."""
    before = np.cumsum(lengths) - lengths
    return np.repeat(starts - before, lengths) + np.arange(lengths.sum())
