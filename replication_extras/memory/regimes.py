"""The counts through which one regime enters the likelihood, and that likelihood."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from scipy.special import logit

from replication._types import Floats
from replication.network import TemporalNetwork
from replication_extras.memory.histories import expectations, log_normalisers
from replication_extras.memory.result import PRIOR

# The sums need a table of (links of the busiest pair) x (snapshots). Pairs get new totals after
# this many snapshots, which bounds that table and loses little information.
LONGEST = 250


class Regime:
    """A run of snapshots in which every pair keeps its friendship.

    A pair that is never or always linked has only one possible history, so it is left out.
    """

    def __init__(self, net: TemporalNetwork, start: int, stop: int) -> None:
        history = net.history[start:stop]
        totals = np.bincount(history.indices, minlength=history.shape[1])
        self.pairs = np.flatnonzero((totals > 0) & (totals < history.shape[0]))
        self.history = history[:, self.pairs].astype(float)
        self.linked = totals[self.pairs]  # each pair's n
        stayed = self.history[:-1].multiply(self.history[1:])
        self.persisting = stayed.sum(axis=0)  # and its m
        self.carried = stayed.sum(axis=1)  # the links that persist at each step
        self.n_pairs = np.bincount(self.linked)[1:]  # how many pairs have n = 1, 2, ...
        links = self.history.sum(axis=1)
        self.busy = links > 0  # the field of an empty snapshot is -inf, and is not fitted
        self.links = links[self.busy]
        # Two rough guesses, as if all pairs were alike: the field, and a link's autocorrelation.
        self.guess = logit(self.links / (len(self.pairs) + 1))
        n, T, changes = self.linked, len(links), (history[:-1] != history[1:]).nnz
        self.kept = max(1 - changes / (T - 1) / (2 * n @ (T - n) / T**2), 0) if changes else 0

    def log_likelihood(self, log_y: float, field: Floats) -> tuple[float, float, Floats]:
        """The log-likelihood, and its slopes in ln y and in the busy snapshots' field.

        As in every exponential family, a slope is a count less its expected value.
        """
        log_z, persisting, links = expectations(log_y, self._everywhere(field), self.n_pairs)
        observed = self.persisting.sum()
        value = log_y * observed + field @ self.links - self.n_pairs @ log_z
        return value, observed - persisting.sum(), self.links - links[self.busy]

    def by_pair(self, log_y: float, field: Floats) -> Floats:
        """Each pair's term of the log-likelihood."""
        field = self._everywhere(field)
        log_z = log_normalisers(log_y, field, len(self.n_pairs))
        return log_y * self.persisting + self.history.T @ field - log_z[self.linked - 1]

    def excess(self, log_y: float, field: Floats) -> Floats:
        """How many more links persist than expected, from each snapshot to the next."""
        return self.carried - expectations(log_y, self._everywhere(field), self.n_pairs)[1]

    def whitening(self, with_memory: bool) -> Floats:
        """Directions for the field, along each of which the likelihood curves about equally.

        The curvature is the covariance of the snapshots' totals. With memory, neighbouring totals
        are so alike that a search in the field itself would take hundreds of steps.
        """
        spread = np.sqrt(self.links * (1 - self.links / (len(self.pairs) + 1)))
        kept, t = self.kept if with_memory else 0, np.flatnonzero(self.busy)
        covariance = np.outer(spread, spread) * kept ** np.abs(t[:, None] - t)
        return np.linalg.inv(np.linalg.cholesky(covariance + PRIOR * np.eye(len(t)))).T

    def _everywhere(self, field: Floats) -> Floats:
        whole = np.full(len(self.busy), -np.inf)
        whole[self.busy] = field
        return whole


def split(net: TemporalNetwork, breaks: Sequence[int]) -> list[Regime]:
    """The regimes between the breaks, without those in which nothing changes."""
    regimes = []
    for start, stop in pairwise([0, *breaks, len(net)]):
        n_parts = -((start - stop) // LONGEST)
        edges = np.linspace(start, stop, n_parts + 1).astype(np.intp).tolist()
        regimes += [Regime(net, a, b) for a, b in pairwise(edges)]
    return [regime for regime in regimes if len(regime.pairs)]
