"""From trades or swaps to ln y: a logistic regression with one slope, whose rows overlap."""

from __future__ import annotations

from itertools import combinations

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.special import expit, ndtr

from replication._types import Floats, Ints
from replication_extras.memory.result import EPSILON, PRIOR, UNKNOWN, Z_95, Estimate

GRID = np.sinh(np.arange(-60, 61) / 20)  # values of ln y up to 10, closest around 0
PULLS = np.arange(-8, 9)
# A move's score is the slope of its log-likelihood. There is a row for each pull, by ln y.
SCORES = PULLS[:, None] * expit(-PULLS[:, None] * GRID)
STRETCH = 20  # steps; a pair's moves in different stretches count as independent


class ConditionalLogit:
    """Each move lists the rows of ``changes`` that it exchanges, at most ``gap`` steps apart."""

    def __init__(self, changes: pd.DataFrame, moves: Ints, gap: int = 1) -> None:
        signed = np.where(changes["early"], changes["pull"], -changes["pull"])
        pull = signed[moves].sum(axis=1).astype(np.intp)
        self.pull, self.moves, self.changes = pull[pull != 0], moves[pull != 0], changes
        self.gap, self._t = gap, changes["t"].to_numpy()[self.moves[:, 0]]
        # The moves of one step share links, so the more they seem to say, the less each counts.
        self._weight = 1 / np.sqrt(np.bincount(self._t, self.pull**2)[self._t])
        self._total = self._sums(self._t).sum(axis=0) @ SCORES
        self._slope = self._total - PRIOR * GRID  # which reaches 0 even if all moves agree
        self._best = int(np.abs(self._slope).argmin())

    def estimate(self) -> Estimate:
        """Where the total score is 0, and the values at which it is within 1.96 errors of 0."""
        if not len(self.pull):
            return UNKNOWN
        z = self._total / np.sqrt(self._variance())
        # Make z monotone in ln y, so that the interval has one end on each side.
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
        week, day = np.divmod(self._t // self.gap, 7)
        kept = day < 5  # the last two steps share snapshots with the next week's
        scores = kept * self._weight * SCORES[self.pull - PULLS[0], self._best]
        nodes = self.changes[["i", "j"]].to_numpy()[self.moves[:, :2]].reshape(-1, 4).T
        cells = np.tile(week, 4), np.unique(nodes.ravel(), return_inverse=True)[1]
        shape = [index.max(initial=0) + 1 for index in cells]
        by_week = sparse.csr_array((np.tile(scores, 4), cells), tuple(shape))
        size = np.bincount(cells[1], np.tile(self._weight, 4), shape[1])  # of a node's evidence
        signs = np.random.default_rng(0).choice([-1, 1], (1000, shape[0]))
        signs[0] = 1  # the scores as they are
        spread = (signs @ by_week) ** 2 @ (1 / (size + size.mean() + EPSILON))
        return float(np.mean(spread >= spread[0] - EPSILON))

    def _variance(self) -> Floats:
        """The variance of the total score, at each ln y. Moves are far from independent."""
        # Add the product of every two moves that share a pair. Squaring each pair's sum does that,
        # but counts twice those that share two pairs, and so on: it is inclusion and exclusion.
        pairs = np.sort(self.changes["pair"].to_numpy(np.int64)[self.moves], axis=1).T
        shared = np.zeros(len(GRID))
        for size in range(1, len(pairs) + 1):
            sets = np.hstack(list(combinations(pairs, size)))
            group = np.resize(self._t // STRETCH, sets.shape[1])
            for pair in sets:  # give one number to each set of pairs in each stretch
                group = pd.factorize(group * (pair.max() + 1) + pair)[0]
            sums = self._sums(group)
            shared -= (-1) ** size * np.sum(SCORES * (sums.T @ sums @ SCORES), axis=0)
        squares = np.bincount(self.pull - PULLS[0], self._weight**2, len(PULLS))
        independent = squares @ (SCORES * -SCORES[::-1])  # as the model has it
        variance = np.maximum(np.maximum(shared, independent), EPSILON**2)
        # Groups that meet all at once make whole steps, and steps that overlap, lean one way.
        steps = self._sums(self._t) @ SCORES[:, self._best]
        by_step = steps @ np.convolve(steps, np.ones(2 * self.gap + 1))[self.gap : -self.gap]
        return variance * max(1, by_step / variance[self._best])

    def _sums(self, group: Ints) -> sparse.csr_array:
        """The weight of the moves in each group, by pull. ``group`` may list them several times."""
        weight, column = (np.resize(v, len(group)) for v in (self._weight, self.pull - PULLS[0]))
        return sparse.csr_array((weight, (group, column)), (group.max(initial=0) + 1, len(PULLS)))
