"""One-step forecast errors, which are what the search for breaks adds up.

A link is forecast from its pair's total, from how busy the snapshot is, and from whether the pair
was linked just before. So friendship, rhythm and memory leave no trace in the errors, and a lasting
change in who meets whom does.
"""

from __future__ import annotations

import numpy as np
from scipy import sparse
from scipy.special import expit, logit

from replication._types import Floats, Ints
from replication_extras.memory.result import NOTHING

CLASS_WIDTH = 0.1  # pairs whose log-odds of a link are this close share one forecast
MAX_SWEEPS = 100
TOLERANCE = 0.01  # in standard deviations of a count


class Surprises:
    """The errors of every pair in every snapshot, without a table of that size.

    An unlinked pair that was also unlinked before has the error ``-appears[t, class]``. Only the
    departures from that are stored, and there are at most two for each link.
    """

    def __init__(self, history: sparse.csr_array, pairs: Ints) -> None:
        T, totals = history.shape[0], np.bincount(history.indices, minlength=len(pairs))
        changing = np.flatnonzero((totals > 0) & (totals < T))
        now = history[:, changing].astype(float)
        before = sparse.vstack([now[:1], now[:-1]], format="csr")  # the first stands in for its own
        level = np.round(logit(totals[changing] / T) / CLASS_WIDTH)
        member = np.unique(level, return_inverse=True)[1]
        self._classes = _indicator(member)
        self._active, ends = np.unique(pairs[changing].ravel(), return_inverse=True)
        self._nodes = _indicator(ends.reshape(-1, 2))

        were, are, stayed = ((a @ self._classes).toarray() for a in (before, now, before * now))
        trials = np.array([np.bincount(member) - were, were])
        appears, stays = p = _forecasts(trials, np.array([are - stayed, stayed]))
        t, pair = before.nonzero()
        lift = sparse.csr_array(((stays - appears)[t, member[pair]], (t, pair)), shape=now.shape)
        self._appears, self._departures = appears, now - lift
        self.variance = (trials * p * (1 - p)).sum(axis=(0, 2))  # of each snapshot's errors

        # Each node's errors just after a link, which are positive if it has more memory than most.
        # The first snapshot follows none.
        after_link = (self._departures * before)[1:].sum(axis=0)
        after_link -= np.bincount(pair, (t > 0) * appears[t, member[pair]], len(changing))
        self.extra_memory = np.zeros(int(pairs.max()) + 1)
        self.extra_memory[self._active] = after_link @ self._nodes

    def products(self, edges: Ints, ignored: Floats | None = None) -> Floats:
        """The dot products between the summed errors of the bins that ``edges`` cut time into.

        There are two matrices: one with an error for each node, and one with an error for each
        pair. The first is keener, but is blind if everyone changes partners and stays as busy.
        It leaves out whatever part of the nodes' errors is proportional to ``ignored``.
        """
        bins = _indicator(np.repeat(np.arange(len(edges) - 1), np.diff(edges))).T
        departures, usual = bins @ self._departures, bins @ self._appears
        nodes = (departures @ self._nodes).toarray() - usual @ (self._classes.T @ self._nodes)
        if ignored is not None:
            direction = ignored[self._active]
            nodes -= np.outer(nodes @ direction, direction) / max(direction @ direction, NOTHING)
        mixed = (departures @ self._classes) @ usual.T
        pairs = (departures @ departures.T).toarray() - mixed - mixed.T
        pairs += (usual * self._classes.sum(axis=0)) @ usual.T
        return np.array([nodes @ nodes.T, pairs])


def _forecasts(trials: Floats, links: Floats) -> Floats:
    """Fit log-odds that are a sum of three terms, one for each axis: state before, time, class.

    Each term takes a Newton step in turn. The forecasts only have to be good, not exact.
    """
    log_odds = np.zeros(trials.shape) + logit((links.sum((0, 1)) + 0.5) / (trials.sum((0, 1)) + 1))
    for _ in range(MAX_SWEEPS):
        worst = 0.0
        for others in [(0, 2), (1, 2), (0, 1)]:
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
