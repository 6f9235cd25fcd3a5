r"""Two ways to move links between two snapshots, so that the rivals of memory cancel.

A *trade* takes four nodes with the links ab and cd in one snapshot only, and ad and bc in another
only, and exchanges the two snapshots' links. Every pair keeps its total, and every node its degree
in both snapshots. So friendship, rhythm and presence all cancel, and

.. math:: \ln \frac{P(\text{as seen})}{P(\text{traded})} = d \ln y,

where d is the pull on the early links less the pull on the late ones. That holds for any two
snapshots. But the further apart they are, the more friendships may have changed between them.

A *swap* exchanges one early link and one late link of any two pairs, so friendship and rhythm
cancel. Drift pulls from two snapshots away about as hard as from one. So it cancels too, and the
same formula holds, if both pairs have the same sum of near and far pull.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd
from pandas.util import hash_array

from replication._types import Ints
from replication.network import TemporalNetwork
from replication_extras.memory.changes import find, linked_after
from replication_extras.memory.conditional_logit import ConditionalLogit

# A step's trades grow as the fourth power of the nodes' degrees, and mostly repeat each other.
MAX_PARTNERS = 12  # so in a step where a link has more partners than this, some links sit out
LINKS_AT_ONCE = 100_000
ENOUGH = 400  # links that can be traded. So many give ln y to about 0.3, and can show a doubling.
WIDEST = 4  # gap between two snapshots that are traded
WHEN, WAY = ("_early", "_late"), ("_out", "_back")  # suffixes of joined tables' columns


def trades(net: TemporalNetwork, cuts: Sequence[int]) -> ConditionalLogit:
    """The trades between neighbouring snapshots and, while those are too few, across wider gaps."""
    rows, moves = pd.DataFrame(), np.zeros((0, 4), np.intp)
    for gap in range(1, WIDEST + 1):
        changes = find(net, cuts, gap)
        moves = np.vstack([moves, len(rows) + squares(changes)])
        rows = pd.concat([rows, changes])
        if len(np.unique(moves)) >= ENOUGH:
            break
    return ConditionalLogit(rows, moves, gap)


def swaps(net: TemporalNetwork, cuts: Sequence[int]) -> ConditionalLogit:
    """The swaps between neighbouring snapshots, within small groups of links."""
    changes = find(net, cuts)
    far = linked_after(net, changes, -2) - linked_after(net, changes, 3)
    rows = changes.assign(row=changes.index, total=changes["pull"] + far).dropna()
    rows["group"] = rows.groupby(["t", "total"]).cumcount() // MAX_PARTNERS
    early, late = rows[rows["early"]], rows[~rows["early"]]
    both = early.merge(late, on=["t", "total", "group"], suffixes=WHEN)
    return ConditionalLogit(changes, both[["row_early", "row_late"]].to_numpy(np.intp))


def in_canonical_order(net: TemporalNetwork) -> TemporalNetwork:
    """Renumber the nodes, so that which links sit out or share a group does not follow their names.

    This is colour refinement: a node's colour is a hash of when it met nodes of which colours.
    """
    (t, i, j), colour = net.links(), np.zeros(net.n_nodes, np.uint64)
    for _ in range(3):
        meetings = hash_array(colour[np.r_[j, i]] + hash_array(np.r_[t, t].astype(np.uint64) + 1))
        np.add.at(colour, np.r_[i, j], meetings)
    rank = colour.argsort(kind="stable").argsort()
    return net.from_links(t, rank[i], rank[j], nodes=net.n_nodes, times=len(net))


def squares(changes: pd.DataFrame) -> Ints:
    """Every trade, as the rows of its two early changes and then its two late ones."""
    parts = changes.groupby(changes["t"].searchsorted(changes["t"]) // LINKS_AT_ONCE)  # whole steps
    return np.vstack([np.zeros((0, 4), np.intp), *(_squares(part) for _, part in parts)])


def _squares(changes: pd.DataFrame) -> Ints:
    """Find the paths a-b-c of an early link and a late one. A trade is two of them, end to end."""
    one_way = changes[["t", "early", "i", "j"]].reset_index(names="row")
    links = pd.concat([one_way, one_way.rename(columns={"i": "j", "j": "i"})])
    partners = links.groupby(["t", "j"])["row"].transform("size").groupby(links["t"]).mean() / 2
    lot = np.random.default_rng(0).random(len(changes))[links.index]
    links = links[lot < MAX_PARTNERS / partners[links["t"]].to_numpy()]

    early, late = (links[links["early"] == when].drop(columns="early") for when in (True, False))
    paths = early.merge(late, on=["t", "j"], suffixes=WHEN)
    paths = paths.rename(columns={"i_early": "a", "i_late": "c"})
    paths = paths[paths["j"] > np.minimum(paths["a"], paths["c"])]  # each from its lowest node
    out, back = paths[paths["a"] < paths["c"]], paths[paths["a"] > paths["c"]]
    found = out.merge(back, left_on=["t", "a", "c"], right_on=["t", "c", "a"], suffixes=WAY)
    return found[[f"row{when}{way}" for when in WHEN for way in WAY]].to_numpy(np.intp)
