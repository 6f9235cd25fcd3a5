r"""A strict check on memory, which friendships that drift and nodes that come and go do not pass.

Take four snapshots in a row, in which a pair is linked in exactly one of the middle two. Call that
a *swap*: the link could have come early or late. Memory draws it towards a linked neighbour, so
that 1100 is y times as likely as 1010. In general,

.. math::
    \ln \frac{P(\text{early})}{P(\text{late})}
    = (a_{t-1} - a_{t+2}) \ln y + (h_t - h_{t+1}).

The friendship cancels if it holds for just those two snapshots. What is left is a logistic
regression with an intercept for each t. It also gets the swap's ``circumstances``, which allow for
nodes' absences and own rhythms, and for pairs' timetables. The price is a wider interval.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc

from replication._types import Floats, Ints
from replication.network import TemporalNetwork
from replication_extras.memory import circumstances
from replication_extras.memory.circumstances import LAGS, Swaps
from replication_extras.memory.logistic import Regression, regress
from replication_extras.memory.result import NOTHING, UNKNOWN, Z_95, Estimate

MATTERS = 0.001  # a circumstance matters if its slopes are this unlikely by chance
# Circumstances are measured with noise, so a little of their effect stays in ln y. On synthetic
# networks without memory it was about this much, and more in sparse ones with long absences.
LEFTOVER = 0.1
LEAST_INFORMATION = 0.25  # that of one swap beside one link


@dataclass(frozen=True)
class Check:
    """What the swaps say."""

    estimate: Estimate
    scores: Floats  # each pair's, at the estimate
    information: Floats
    error_at_zero: float = np.inf  # the standard error, if there is no memory
    herding: float = 1.0  # how much pairs that move together inflate the variance of a sum
    node_herding: float = 1.0  # the same, for a sum over one node's pairs
    own_rhythms: bool = False  # whether nodes have busy and quiet times of their own
    n_passing_through: int = 0
    period: int | None = None  # of the pairs' timetables, if they have any
    converged: bool = True

    def is_clean(self, log_y: float) -> bool:
        """Whether the swaps bear out this ln y, and show nothing else that could pass for it."""
        agrees = self.estimate.low <= log_y <= self.estimate.high and self.information.any()
        return bool(agrees) and not (self.own_rhythms or self.n_passing_through or self.period)

    def confirms(self, log_y: float) -> float:
        """The p-value with which the swaps confirm a memory of this sign.

        Unless they are clean, only what they show beyond ``LEFTOVER`` counts.
        """
        own = self.estimate
        if not log_y * own.log_y > 0:
            return 1.0
        if self.is_clean(log_y):
            return own.p_value
        z = max(abs(own.log_y) - LEFTOVER, 0) / self.error_at_zero
        return max(own.p_value, float(chdtrc(1, z**2)))


def check(net: TemporalNetwork, breaks: Sequence[int]) -> Check:
    """Estimate ln y from the swaps alone, and test ln y = 0 by its score."""
    n_pairs, swaps = len(net.pairs), find(net, breaks)
    nothing_known = Check(UNKNOWN, np.zeros(n_pairs), np.zeros(n_pairs))
    before, early, _, after = swaps.linked
    if (before == after).all():
        return nothing_known
    period = circumstances.cycle(net)
    of_nodes = circumstances.other_links(net, swaps)
    columns = np.column_stack(
        [before - after, *of_nodes, *circumstances.timetable(net, swaps, period)]
    )
    free, null = (regress(early, columns, swaps.t, hold_first) for hold_first in (False, True))
    if null.information.sum() < LEAST_INFORMATION:
        return nothing_known

    # One pair's swaps overlap, so variances come from the pairs' sums and not from single swaps.
    scores, information, null_scores = (
        np.bincount(swaps.pair, values, n_pairs)
        for values in (free.scores, free.information, null.scores)
    )
    herding = _herding(free.scores, swaps.t)
    variance = np.maximum(null_scores @ null_scores, null.information.sum()) * herding
    p_value = float(chdtrc(1, null_scores.sum() ** 2 / variance))
    log_y, total = float(free.slopes[0]), max(float(information.sum()), NOTHING)
    half = Z_95 * float(np.sqrt(np.maximum(scores @ scores, total) * herding) / total)
    node_and_time = net.pairs[swaps.pair].T * len(net) + swaps.t
    return Check(
        estimate=Estimate(log_y, log_y - half, log_y + half, p_value),
        scores=scores,
        information=information,
        error_at_zero=float(np.sqrt(variance) / null.information.sum()),
        herding=herding,
        node_herding=_herding(np.tile(free.scores, 2), node_and_time.ravel()),
        own_rhythms=_matters(free, slice(1, 1 + len(of_nodes))),
        n_passing_through=circumstances.n_passing_through(net),
        period=period if _matters(free, slice(1 + len(of_nodes), None)) else None,
        converged=free.converged and null.converged,
    )


def find(net: TemporalNetwork, breaks: Sequence[int]) -> Swaps:
    """The swaps whose four snapshots lie in one regime."""
    history, T = net.history, len(net)
    t, pair = (index.astype(np.intp) for index in (history[:-1] != history[1:]).nonzero())
    regime = np.searchsorted([0, *breaks, T], np.arange(-1, T + 2), side="right")
    within = regime[t] == regime[t + 3]  # the regimes of snapshots t - 1 and t + 2
    t, pair = t[within], pair[within]
    if not len(t):
        return Swaps(t, pair, np.zeros((len(LAGS), 0)))
    linked = np.array([history[t + lag, pair] for lag in LAGS], float)
    share_early = Swaps(t, pair, linked).share_early()
    # Where all of a snapshot's swaps go one way, its intercept explains them.
    mixed = (share_early > 0) & (share_early < 1)
    return Swaps(t[mixed], pair[mixed], linked[:, mixed])


def _matters(fitted: Regression, which: slice) -> bool:
    """Wald's test of some slopes. Two swaps are each other's circumstance, so each counts half."""
    slopes = fitted.slopes[which]
    distance = slopes @ np.linalg.solve(fitted.covariance[which, which], slopes)
    return len(slopes) > 0 and bool(chdtrc(len(slopes), distance / 2) < MATTERS)


def _herding(scores: Floats, group: Ints) -> float:
    """The variance of the groups' sums, over what independent scores would give; at least 1."""
    sums = np.bincount(np.unique(group, return_inverse=True)[1], scores)
    return max(1.0, float(sums @ sums / (scores @ scores + NOTHING)))
