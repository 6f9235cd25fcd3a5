r"""Two ways to move links between neighbouring snapshots, so that the rivals of memory cancel.

A *trade* takes four nodes with the links ab and cd in one snapshot only, and ad and bc in the next
only, and exchanges the two snapshots' links. Every pair keeps its total, and every node its degree
in both snapshots. So friendship, rhythm and presence all cancel, and

.. math:: \ln \frac{P(\text{as seen})}{P(\text{traded})} = d \ln y,

where d is the pull on the early links less the pull on the late ones.

A *swap* exchanges one early link and one late link of any two pairs, so only friendship and rhythm
cancel at once. But drift and timetables pull from two snapshots away about as hard as from one. So
they cancel too, and the same formula holds, if both pairs have the same sum of near and far pull.
"""

from __future__ import annotations

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.special import expit, ndtr

from replication._types import Floats, Ints
from replication_extras.memory.result import NOTHING, PRIOR, UNKNOWN, Z_95, Estimate

# A step's trades grow as the fourth power of the nodes' degrees, and mostly repeat each other.
MAX_PARTNERS = 12  # so in a step where a link has more partners than this, some links sit out
LINKS_AT_ONCE = 100_000
GRID = np.sinh(np.arange(-60, 61) / 20)  # values of ln y up to 10, closest around 0
PULLS = np.arange(-4, 5)


def trades(changes: pd.DataFrame) -> Ints:
    """Every trade, as the rows of its two early changes and then its two late ones."""
    parts = changes.groupby(changes["t"].searchsorted(changes["t"]) // LINKS_AT_ONCE)  # whole steps
    return np.vstack([np.zeros((0, 4), np.intp), *(_squares(part) for _, part in parts)])


def swaps(changes: pd.DataFrame) -> Ints:
    """Swaps within small groups of comparable changes, as the rows of their two changes."""
    rows = changes.dropna(subset="far").eval("total = pull + far").reset_index(names="row")
    rows["group"] = rows.groupby(["t", "total"]).cumcount() // MAX_PARTNERS
    both = rows[rows["early"]].merge(rows[~rows["early"]], on=["t", "total", "group"])
    return both[["row_x", "row_y"]].to_numpy(np.intp)


def _squares(changes: pd.DataFrame) -> Ints:
    """Find the paths a-b-c of an early link and a late one. A trade is two of them, end to end."""
    one_way = changes[["t", "early", "i", "j"]].reset_index(names="row")
    links = pd.concat([one_way, one_way.rename(columns={"i": "j", "j": "i"})])
    partners = links.groupby(["t", "j"])["row"].transform("size").groupby(links["t"]).mean() / 2
    lot = np.random.default_rng(0).random(len(changes))[links.index]
    links = links[lot < MAX_PARTNERS / partners[links["t"]].to_numpy()]

    early, late = (links[links["early"] == when].drop(columns="early") for when in (True, False))
    paths = early.merge(late, on=["t", "j"]).rename(columns={"i_x": "a", "i_y": "c"})
    paths = paths[paths["j"] > np.minimum(paths["a"], paths["c"])]  # each from its lowest node
    out, back = paths[paths["a"] < paths["c"]], paths[paths["a"] > paths["c"]]
    squares = out.merge(back, left_on=["t", "a", "c"], right_on=["t", "c", "a"])
    return squares[["row_x_x", "row_x_y", "row_y_x", "row_y_y"]].to_numpy(np.intp)


class Evidence:
    """A logistic regression with one slope, ln y, on trades or on swaps."""

    def __init__(self, changes: pd.DataFrame, moves: Ints) -> None:
        signed = np.where(changes["early"], changes["pull"], -changes["pull"])
        pull = signed[moves].sum(axis=1).astype(np.intp)
        self.pull, self._moves, self._changes = pull[pull != 0], moves[pull != 0], changes
        self._t = changes["t"].to_numpy()[self._moves[:, 0]]
        # The moves of one step share links, so the more there are, the less each counts.
        self._weight = 1 / np.sqrt(np.bincount(changes["t"].to_numpy()[moves[:, 0]])[self._t])
        self._scores = PULLS[:, None] * expit(-PULLS[:, None] * GRID)  # by pull and ln y
        self._total = self._sums(0 * self._t).sum(axis=0) @ self._scores
        self._slope = self._total - PRIOR * GRID  # which reaches 0 even if all moves agree
        self._best = int(np.abs(self._slope).argmin())

    def estimate(self) -> Estimate:
        """Where the total score is 0, and the values at which it is within 1.96 errors of 0."""
        if not len(self.pull):
            return UNKNOWN
        z = self._total / np.sqrt(self._variance())
        # Far from the estimate a score can lose its force, so keep the strongest one so far.
        above, below = z[self._best :], z[self._best :: -1]
        z = np.r_[np.maximum.accumulate(below)[:0:-1], np.minimum.accumulate(above)]
        low, high = np.interp([-Z_95, Z_95], -z, GRID, left=-np.inf, right=np.inf)
        log_y, p_value = np.interp(0, -self._slope, GRID), 2 * ndtr(-abs(z[len(GRID) // 2]))
        return Estimate(float(log_y), float(low), float(high), float(p_value))

    def node_p_value(self) -> float:
        """The p-value of "all nodes have the same memory".

        If they differ, each node's scores keep their sign from week to week. So the real totals are
        compared with those in which whole weeks have their signs flipped at random.
        """
        week, day = np.divmod(self._t, 7)
        kept = day < 5  # the last two steps share snapshots with the next week's
        scores = kept * self._weight * self._scores[self.pull - PULLS[0], self._best]
        nodes = self._changes[["i", "j"]].to_numpy()[self._moves[:, :2]].reshape(-1, 4).T
        cells = np.tile(week, 4), np.unique(nodes.ravel(), return_inverse=True)[1]
        shape = [index.max(initial=0) + 1 for index in cells]
        by_week = sparse.csr_array((np.tile(scores, 4), cells), tuple(shape))
        size = np.bincount(cells[1], np.tile(self._weight, 4), shape[1])  # of a node's evidence
        signs = np.random.default_rng(0).choice([-1, 1], (1000, shape[0]))
        signs[0] = 1  # the scores as they are
        spread = (signs @ by_week) ** 2 @ (1 / (size + size.mean() + NOTHING))
        return float(np.mean(spread >= spread[0] - NOTHING))

    def _variance(self) -> Floats:
        """The variance of the total score, at each ln y. Moves are far from independent."""
        width, pairs = self._moves.shape[1], self._changes["pair"].to_numpy()[self._moves]
        squares = np.bincount(self.pull - PULLS[0], self._weight**2, len(PULLS))
        # Moves that share a pair are correlated. Squaring each pair's sum counts that, but also
        # counts each move once for each of its pairs.
        by_pair = self._sums(*pairs.T)
        shared = np.sum(self._scores * (by_pair.T @ by_pair @ self._scores), axis=0)
        shared -= (width - 1) * squares @ self._scores**2
        independent = squares @ (self._scores * -self._scores[::-1])  # as the model has it
        variance = np.maximum(np.maximum(shared, independent), NOTHING**2)
        # Groups that meet all at once make whole steps, and neighbouring steps, lean one way.
        steps = self._sums(self._t) @ self._scores[:, self._best]
        by_step = steps @ steps + 2 * steps[1:] @ steps[:-1]
        return variance * max(1, by_step / variance[self._best])

    def _sums(self, *groupings: Ints) -> Floats:
        """The weight of the moves in each group, with a column for each pull."""
        cells = np.ravel(np.array(groupings) * len(PULLS) + self.pull - PULLS[0])
        size = (np.max(groupings, initial=0) + 1) * len(PULLS)
        weights = np.tile(self._weight, len(groupings))
        return np.bincount(cells, weights, size).reshape(-1, len(PULLS))
