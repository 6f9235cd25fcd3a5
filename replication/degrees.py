"""Fitting a model to a network of which only the degrees are known."""

from __future__ import annotations

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from replication._types import Floats
from replication._validation import whole_number
from replication.fitting import Fit, fit_counts
from replication.models import get_model
from replication.network import as_labels
from replication.network.counts import Counts


def fit_degrees(
    degree: ArrayLike,
    persisting_degree: ArrayLike | None = None,
    *,
    n_snapshots: int,
    model: str = "H2",
) -> Fit:
    """Fit H2nm, H3nm, H2 or H3 without the network.

    These four models see a network only through its degrees and persisting degrees. So the
    result, likelihood included, is the one that :func:`replication.fit` gives on any network
    that has them.

    Source: the paper's Eqs. (7) and (A66) to (A69).

    Parameters
    ----------
    degree
        Each node's degree, averaged over time. The index of a Series names the nodes.
    persisting_degree
        Each node's persisting degree at lag 1, averaged over the ring. H2 and H3 need it.
    n_snapshots
        The number of snapshots that were averaged.
    model
        As in :func:`replication.fit`.

    Warns
    -----
    ConvergenceWarning
        If the model cannot meet these values, which usually means that no network has them.

    Examples
    --------
    >>> fitted = rp.fit_degrees([0.5, 1.0, 1.0], n_snapshots=10, model="H2nm")
    >>> fitted.link_probability().loc[1].round(2).tolist()
    [0.25, 0.0, 0.75]
    """
    chosen = get_model(model)
    if "pair" in (chosen.links, chosen.memory):
        raise ValueError(f"{chosen.name} needs the counts of every pair; give the network to fit")
    if persisting_degree is None and chosen.memory != "none":
        raise ValueError(f"{chosen.name} has memory, so it needs persisting_degree too")
    T = whole_number(n_snapshots, "n_snapshots", least=1 if chosen.memory == "none" else 2)

    k = _per_node(degree, "degree")
    h = 0 * k if persisting_degree is None else _per_node(persisting_degree, "persisting_degree")
    if len(h) != len(k):
        raise ValueError(f"there are {len(k)} degrees but {len(h)} persisting degrees")
    labels = [each.index for each in (degree, persisting_degree) if isinstance(each, pd.Series)]
    if labels and not labels[0].equals(labels[-1]):
        raise ValueError("degree and persisting_degree must have the same labels, in one order")
    nodes = as_labels(labels[0] if labels else len(k), "node")
    _require_possible(k, h, nodes)

    # The solver expects counts for pairs, but these models use only each node's sum of them. So
    # we pair each node with itself. Such a pair is added at both ends, so it gets half the total.
    each = np.arange(len(k))
    counts = Counts(len(k), T, each, each, k * T / 2, h * T / 2)
    if not k.any():
        counts = Counts(len(k), T, each[:0], each[:0], each[:0], each[:0])
    return fit_counts(counts, chosen, nodes, pd.RangeIndex(T))


def _per_node(values: ArrayLike, name: str) -> Floats:
    values = np.asarray(values, float)
    if values.ndim != 1 or len(values) < 2:
        raise ValueError(f"{name} must list one value for each of 2 or more nodes")
    if not (np.isfinite(values) & (values >= 0)).all():
        raise ValueError(f"{name} must be finite and at least 0 for every node")
    return values


def _require_possible(k: Floats, h: Floats, nodes: pd.Index) -> None:
    """Refuse the values that plainly belong to no network."""
    slack = 1e-9  # for the rounding of an average
    faults = {
        "a degree above the number of its possible partners; degrees are averages over time, "
        "not totals": k > np.count_nonzero(k) - (k > 0) + slack,
        "a degree above that of all other nodes together": 2 * k > k.sum() + slack,
        "a persisting degree above its degree": h > k + slack,
        "a persisting degree above that of all other nodes together": 2 * h > h.sum() + slack,
    }
    for fault, where in faults.items():
        if where.any():
            raise ValueError(f"node {nodes[where].tolist()[0]!r} has {fault}")
