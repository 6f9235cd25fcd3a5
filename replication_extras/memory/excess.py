r"""Excess persistence: the links' autocovariance, beyond what the presence rung expects.

Let p be a link's chance on that rung, and :math:`v = p (1 - p)`. At each lag, snapshot t has

.. math:: u_t = \sum_{pairs} a_t a_{t + lag} - p_t p_{t + lag} + v_t v_{t + lag} / V

more persisting links than expected. The last term is there because fixing a pair's total makes its
snapshots compete for links. Without it, a network with no memory would come out below 0.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd
from scipy import sparse

from replication._types import Floats, Ints
from replication._validation import whole_number
from replication.network import TemporalNetwork, require_network
from replication_extras.ladder import lagged
from replication_extras.memory.result import EPSILON, Z_95
from replication_extras.null_models import Presence, with_presence

MAX_LAG = 28  # four weeks of days, or more than a day of hours
FIXED = 0.95  # a link with this chance or more follows from the totals, and any other is open


def excess_persistence(net: TemporalNetwork, lags: Iterable[int] | None = None) -> pd.DataFrame:
    """The share of links that are there again at each lag, beyond friendship, rhythm and presence.

    It is the last step of :func:`replication.explain_persistence`, less its bias. The result is
    indexed by lag, and has the ``excess`` with the ``low`` and ``high`` of a 95% band. An excess
    does not name its cause: memory gives one, and so do friendships that change.

    Source: the paper's Eq. (15), with the null model of chapter 11.

    Parameters
    ----------
    net
        The network, with T snapshots that are evenly spaced in time.
    lags
        Whole numbers from 1 to T - 2. By default, all of them up to 28.

    Examples
    --------
    >>> net = rp.Ensemble.from_weights([0.3] * 20, [2.0] * 20, 50).sample(rng=0)  # synthetic
    >>> rp.excess_persistence(net, [1, 2, 3])["excess"].round(2).tolist()
    [0.17, 0.04, 0.01]
    """
    require_network(net)
    if (T := len(net)) < 3:
        raise ValueError(f"excess persistence needs at least 3 snapshots, and there are {T}")
    if lags is not None:
        lags = [whole_number(lag, "each lag", least=1) for lag in np.ravel(np.array(lags, object))]
        if not lags or max(lags) > T - 2:
            raise ValueError(f"with {T} snapshots the lags must be from 1 to {T - 2}, got {lags}")
    return curve([with_presence(net)], lags)


def curve(regimes: list[Presence], lags: Sequence[int] | None = None) -> pd.DataFrame:
    """The excess within all the regimes together. It is NaN at a lag with no link to follow."""
    longest = max(len(each.net) for each in regimes)
    ahead = np.array(lags or range(1, min(longest - 2, MAX_LAG) + 1), np.intp)
    u = np.hstack([_by_snapshot(each, ahead) for each in regimes])
    links = np.array([sum(r.net.history[:-lag].nnz for r in regimes) or np.nan for lag in ahead])
    # Summing by snapshot allows for groups that meet all at once. The 1 is so that no band is
    # narrower than one link.
    excess, reach = u.sum(axis=1) / links, Z_95 * np.sqrt((u**2).sum(axis=1) + 1) / links
    columns = {"excess": excess, "low": excess - reach, "high": excess + reach}
    return pd.DataFrame(columns, pd.Index(ahead, name="lag"))


def open_share(regimes: list[Presence]) -> float:
    """The share of persisting links that the totals leave open; of all links, if none persists.

    If two nodes meet nobody else, their link and their presence are one fact, and its chance is 1.
    """
    counts = np.zeros((2, 2))
    for net, blocks, _ in regimes:
        by_pair = net.history.T.tocsr()
        for pairs, p in blocks:
            for k, links in enumerate([by_pair[pairs] > (p >= FIXED), by_pair[pairs]]):
                counts[k] += lagged(links, [1]).sum(), links.sum()
    left_open, in_all = counts[:, 0 if counts[1, 0] else 1]
    return float(left_open / max(in_all, 1))


def _by_snapshot(presence: Presence, lags: Ints) -> Floats:
    """u, with a row for each lag."""
    u, by_pair = np.zeros((len(lags), len(presence.net))), presence.net.history.T.tocsr()
    for pairs, p in presence.blocks if len(lags) else ():
        v = p - p * p
        # V is the variance of the pair's total, less what fitting that total has taken from it.
        total = v.sum(axis=1) + EPSILON
        V = np.maximum(total - (v * v).sum(axis=1) / total, total / 2)
        u += lagged(by_pair[pairs], lags) - lagged(p, lags)
        u += lagged(sparse.diags_array(V**-0.5) @ v, lags)
    return u
