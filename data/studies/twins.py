"""Synthetic twins of a real network."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from scipy import sparse
from scipy.special import expit, logit

from replication._types import Floats
from replication.ensemble import Seed
from replication.network import TemporalNetwork

SWEEPS = 40


class Twin:
    """A synthetic model with a network's friendships and rhythm, and with a chosen memory.

    On average it has each pair's total in each regime and each snapshot's total. With
    ``absences`` it also has each node's degree in each snapshot. An ``offset``, by snapshot and
    pair, is added to the log-odds before the totals are met.
    """

    def __init__(
        self,
        net: TemporalNetwork,
        log_y: float = 0.0,
        breaks: Sequence[int] = (),
        absences: bool = False,
        offset: Floats | float = 0.0,
    ) -> None:
        self.net, self.log_y, n_pairs = net, log_y, len(net.pairs)
        linked = net.history.toarray().astype(float)
        edges = np.array([0, *breaks, len(net)])
        regime = np.repeat(np.arange(len(edges) - 1), np.diff(edges))
        # The groups of pairs whose total is kept in each snapshot: each node's, or all as one.
        ends = net.pairs if absences else np.zeros((n_pairs, 1), np.intp)
        rows = np.repeat(np.arange(n_pairs), ends.shape[1])
        groups = sparse.csr_array((np.ones(ends.size), (rows, ends.ravel())))

        def in_regimes(values: Floats) -> Floats:
            return np.add.reduceat(values, edges[:-1])

        self.log_odds = logit(in_regimes(linked) / np.diff(edges)[:, None])[regime] + offset
        self.log_odds[((linked @ groups == 0) @ groups.T) > 0] = -np.inf
        for _ in range(SWEEPS):  # half Newton steps, since memory amplifies each change
            p = self.expected()
            step = _step(in_regimes(linked - p), in_regimes(p * (1 - p)))
            self.log_odds += step[regime] / 2
            p = self.expected()
            self.log_odds += _step((linked - p) @ groups, (p * (1 - p)) @ groups) @ groups.T / 2

    def expected(self) -> Floats:
        """The probability of a link, with a row for each snapshot and a column for each pair."""
        p, stays = expit(self.log_odds), expit(self.log_odds + self.log_y)
        for t in range(1, len(p)):
            p[t] += p[t - 1] * (stays[t] - p[t])
        return p

    def sample(self, rng: Seed) -> TemporalNetwork:
        """Draw a synthetic network."""
        when, pair = np.nonzero(self._draw(rng))
        i, j = self.net.pairs[pair].T
        return TemporalNetwork.from_links(when, i, j, nodes=self.net.nodes, times=self.net.times)

    def _draw(self, seed: Seed) -> Floats:
        rng, linked = np.random.default_rng(seed), np.zeros(self.log_odds.shape, bool)
        for t, row in enumerate(self.log_odds):
            linked[t] = rng.random(len(row)) < expit(row + self.log_y * linked[t - 1])
        return linked


def _step(excess: Floats, variance: Floats) -> Floats:
    return np.clip(excess / (variance + 0.01), -2, 2)
