"""The ladder: how much persistence each of five ensembles without memory expects.

Each rung is a maximum-entropy ensemble that keeps what the one below keeps, and one thing more.
The first three are the paper's H3nm, H2nm and H1nm. On the last two, the odds of a link are
:math:`x_{ij} w_t` and :math:`x_{ij} z_{it} z_{jt}`.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy import sparse

from replication import fit
from replication._types import Floats, Ints
from replication.network import TemporalNetwork, require_network
from replication_extras.null_models import Presence, with_presence, with_rhythm


def explain_persistence(net: TemporalNetwork) -> pd.Series:
    """The share of links that are still there a snapshot later, and what would explain it.

    The entries ``chance``, ``sociability``, ``friendship``, ``rhythm`` and ``presence`` are the
    shares expected with no memory at all. They keep, in turn, the number of links, each node's
    total, each pair's total, each snapshot's total as well, and each node's degree in each
    snapshot. The last entry is the ``observed`` share. All are NaN if no snapshot before the last
    has a link. :func:`replication.excess_persistence` tests the last step, at every lag.

    Source: chapter 11. The first three rungs are the paper's Eqs. (21) to (25).

    Warns
    -----
    ConvergenceWarning
        If an ensemble does not meet its totals.

    Examples
    --------
    >>> net = rp.Ensemble.from_weights([0.3] * 20, [2.0] * 20, 50).sample(rng=0)  # synthetic
    >>> rp.explain_persistence(net)[["presence", "observed"]].round(2).tolist()
    [0.2, 0.35]
    """
    require_network(net)
    if len(net) < 2:
        raise ValueError("persistence needs at least 2 snapshots, and there is 1")
    return shares_by_rung(with_presence(net))


def shares_by_rung(presence: Presence) -> pd.Series:
    """The same, with the highest rung fitted already."""
    net = presence.net
    rungs = ["chance", "sociability", "friendship", "rhythm", "presence", "observed"]
    shares = pd.Series(np.nan, rungs, name="share of links that persist")
    earlier, later = net.history[:-1], net.history[1:]
    if not earlier.nnz:
        return shares

    for rung, model in {"chance": "H3nm", "sociability": "H2nm"}.items():
        fitted = fit(net, model)
        shares[rung] = fitted.expected_persisting_degree().sum() / fitted.expected_degree().sum()
    p = net.history.sum(axis=0) / len(net)
    shares["friendship"] = p @ p / p.sum()
    chances, snapshot, n_pairs = with_rhythm(net)
    shares["rhythm"] = (chances.T * n_pairs @ chances)[snapshot[:-1], snapshot[1:]].sum()
    shares["presence"] = sum(lagged(p, [1]).sum() for _, p in presence.blocks)
    shares["observed"] = earlier.multiply(later).nnz
    shares["rhythm":] /= earlier.nnz  # these rungs keep each snapshot's total, and so this sum
    return shares


def lagged(table: sparse.csr_array, lags: Sequence[int] | Ints) -> Floats:
    """The sum over pairs of ``table[pair, t] * table[pair, t + lag]``, by lag and by t."""
    table.sort_indices()
    T, (pair, t) = table.shape[1], table.tocoo().coords
    # Lay the entries out on one line, on which looking `lag` snapshots ahead is a shift by `lag`.
    # No lag reaches across a longer gap than the greatest, so that is all the room a gap needs.
    far = max(lags) + 1
    gaps = np.where(np.diff(pair, prepend=-1) == 0, np.diff(t, prepend=0).clip(0, far), far)
    place, line = gaps.cumsum(), np.zeros(gaps.sum() + 1 + far)
    line[place] = table.data
    now = sparse.coo_array((table.data, (t, place)), (T, len(line) - far))
    return np.array([now @ line[lag : lag - far] for lag in lags])
