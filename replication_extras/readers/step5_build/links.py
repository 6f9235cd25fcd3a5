"""From each row's nodes and snapshots to the links of a network."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from replication.network import TemporalNetwork
from replication_extras.readers import limits
from replication_extras.readers.account import Notes
from replication_extras.readers.errors import Problem, refuse
from replication_extras.readers.spelling.cells import MISSING
from replication_extras.readers.step4_place_in_time.timeline import Timeline


def pairs_in_groups(rows: pd.DataFrame, notes: Notes) -> pd.DataFrame:
    """From rows of a group and a member, rows of two members. A pair with itself keeps a loner."""
    keys = rows.columns.intersection(["source", "time", "end"]).tolist()
    group = rows.groupby(keys, dropna=False, observed=True, sort=False).ngroup().to_numpy()
    alone = rows["source"].isna() | rows["source"].isin(MISSING)  # those in no group share none
    group = np.where(alone, len(rows) + np.arange(len(rows)), group)
    if (np.bincount(group).astype(float) ** 2).sum() > limits.MAX_CONTACTS:
        raise Problem(f"the groups hold more pairs than the limit of {limits.MAX_CONTACTS:,}")
    members = pd.DataFrame({"group": group, "row": np.arange(len(rows))})
    pairs = members.merge(members, on="group").query("row_x <= row_y")
    notes.add("the first column names groups, whose members at one time are all linked")
    return rows.iloc[pairs["row_x"]].assign(source=rows["target"].array[pairs["row_y"].to_numpy()])


def build_network(
    nodes: pd.Index,
    i: NDArray[Any],
    j: NDArray[Any],
    timeline: Timeline,
    linking: NDArray[np.bool_],
    notes: Notes,
) -> tuple[TemporalNetwork, int]:
    """The network of the ``linking`` rows, and how many of their contacts were repeats."""
    first = timeline.snapshots[0]
    if len(timeline.snapshots) == 1:
        t, i, j = first[linking], i[linking], j[linking]
    else:
        lengths = np.where(linking, timeline.snapshots[1] - first + 1, 0)
        if (total := int(lengths.sum(dtype=np.int64))) > limits.MAX_CONTACTS:
            refuse(
                lengths == lengths.max(),
                f"the intervals, of which this is the longest, cover {total:,} windows, and "
                f"the limit is {limits.MAX_CONTACTS:,}; pass a wider window (--window)",
            )
        notes.add(f"the intervals cover {total:,} windows in all")
        earlier = np.cumsum(lengths) - lengths  # contacts of the rows above
        t = np.repeat(first - earlier, lengths) + np.arange(total)
        i, j = np.repeat(i, lengths), np.repeat(j, lengths)
    net = TemporalNetwork.from_links(t, i, j, nodes=nodes, times=timeline.times)
    return net, len(t) - net.n_links
