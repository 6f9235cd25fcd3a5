"""One-step forecast errors, which show breaks, drift and absences.

A link is forecast from how busy the snapshot is, and from how often its pair's links appear, or
stay if it was linked just before. So friendship, rhythm and memory leave no trace in the errors,
and a lasting change in who meets whom does.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.special import expit, logit

from replication._types import Floats, Ints
from replication.network import TemporalNetwork
from replication_extras.memory.result import EPSILON

PAIRS = 1  # the place of the pairs' errors among the two kinds, after the nodes'
MAX_BINS = 250  # of time; a longer series has more snapshots in each
CLASS_WIDTH = 0.1  # pairs whose log-odds of a link are this close share one forecast
MAX_SWEEPS = 100
TOLERANCE = 0.01  # in standard deviations of a count


def has_absences(net: TemporalNetwork, breaks: Sequence[int]) -> bool:
    """Whether a node's links with different partners come in the same spells of a few snapshots."""
    products = [np.zeros(0)]
    for start, stop in pairwise([0, *breaks, len(net)]):
        history = net.history[start + np.flatnonzero(net.links_per_snapshot[start:stop])]
        if (T := history.shape[0]) > 1 and (history[:-1] != history[1:]).nnz:
            edges = np.linspace(0, T, min(T // 4, MAX_BINS) + 2).round().astype(np.intp)
            products.append(ForecastErrors(history, net.pairs).together(edges).ravel())
    each = np.concatenate(products)
    return bool(each.sum() > 3 * np.sqrt(each @ each) + EPSILON)  # 3 standard errors


class ForecastErrors:
    """The errors of every pair in every snapshot, without a table of that size.

    An unlinked pair that was also unlinked before has the error ``-appears[t, class]``. Only the
    departures from that are stored, and there are at most two for each link.
    """

    def __init__(self, history: sparse.csr_array, pairs: Ints) -> None:
        T, totals = history.shape[0], np.bincount(history.indices, minlength=len(pairs))
        changing = np.flatnonzero((totals > 0) & (totals < T))
        now = history[:, changing].astype(float)
        before = sparse.vstack([now[:1], now[:-1]], format="csr")  # the first stands in for its own
        appeared, stayed, chances = now - before * now, before * now, before.sum(axis=0)
        # A pair has one class for how often its links appear, and one for how often they stay.
        off, on = _classes(appeared, T - chances), _classes(stayed, chances)
        ends = np.unique(pairs[changing].ravel(), return_inverse=True)[1]
        self._classes, self._nodes = off, _indicator(ends.reshape(-1, 2))

        trials = np.hstack([off.sum(axis=0) - (before @ off).toarray(), (before @ on).toarray()])
        p = _forecasts(trials, sparse.hstack([appeared @ off, stayed @ on]).toarray())
        appears, stays = np.hsplit(p, [off.shape[1]])
        t, pair = before.nonzero()
        lift = stays[t, on.indices[pair]] - appears[t, off.indices[pair]]
        self._appears = appears
        self._departures = now - sparse.csr_array((lift, (t, pair)), shape=now.shape)
        self._variance = (trials * p * (1 - p)).sum(axis=1)  # of each snapshot's errors

    def products(self, edges: Ints) -> tuple[Floats, Floats]:
        """The dot products between the summed errors of the bins between ``edges``; their variance.

        There are two matrices: one with an error for each node, and one with an error for each
        pair. The first is keener, but is blind if everyone changes partners and stays as busy.
        """
        departures, usual, nodes, variance = self._binned(edges)
        mixed = (departures @ self._classes) @ usual.T
        pairs = (departures @ departures.T).toarray() - mixed - mixed.T
        pairs += (usual * self._classes.sum(axis=0)) @ usual.T
        return np.array([nodes @ nodes.T, pairs]), variance

    def together(self, edges: Ints) -> Floats:
        """For each bin and node, the sum of the products of the errors of two of its pairs."""
        departures, usual, nodes, _ = self._binned(edges)
        own, (row, pair) = departures.data, departures.tocoo().coords
        shared = usual[row, self._classes.indices[pair]]
        extra = sparse.csr_array((own * (own - 2 * shared), (row, pair)), departures.shape)
        squares = (extra @ self._nodes).toarray() + usual**2 @ (self._classes.T @ self._nodes)
        return nodes**2 - squares

    def _binned(self, edges: Ints) -> tuple[sparse.csr_array, Floats, Floats, Floats]:
        span = slice(edges[0], edges[-1])
        bins = _indicator(np.repeat(np.arange(len(edges) - 1), np.diff(edges))).T.tocsr()
        departures, usual = bins @ self._departures[span], bins @ self._appears[span]
        nodes = (departures @ self._nodes).toarray() - usual @ (self._classes.T @ self._nodes)
        return departures, usual, nodes, bins @ self._variance[span]


def _classes(links: sparse.csr_array, trials: Floats) -> sparse.csr_array:
    """A row for each pair, with a 1 in the column of all pairs that have about its odds."""
    level = np.round(logit((links.sum(axis=0) + 0.5) / (trials + 1)) / CLASS_WIDTH)
    return _indicator(np.unique(level, return_inverse=True)[1])


def _forecasts(trials: Floats, links: Floats) -> Floats:
    """Fit log-odds that are the sum of two terms, one for the snapshot and one for the class.

    Each term takes a Newton step in turn. The forecasts only have to be good, not exact.
    """
    log_odds = np.zeros(trials.shape) + logit((links.sum(0) + 0.5) / (trials.sum(0) + 1))
    for _ in range(MAX_SWEEPS):
        worst = 0.0
        for others in 1, 0:
            p = expit(log_odds)
            excess = (links - trials * p).sum(others, keepdims=True)
            variance = (trials * p * (1 - p)).sum(others, keepdims=True) + TOLERANCE
            log_odds += np.clip(excess / variance, -1, 1)
            worst = max(worst, np.abs(excess / np.sqrt(variance)).max())
        if worst < TOLERANCE:
            break
    return expit(log_odds)


def _indicator(columns: Ints) -> sparse.csr_array:
    """A matrix with ones in each row's given column, or columns."""
    rows = np.indices(columns.shape)[0].ravel()
    return sparse.csr_array((np.ones(columns.size), (rows, columns.ravel())))
