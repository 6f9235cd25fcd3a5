"""What a network shows before any memory is fitted. Lags wrap around the ring."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
import pandas as pd
from scipy import sparse

from replication._types import Floats
from replication._validation import whole_number
from replication.ensemble import Ensemble, Seed
from replication.network import TemporalNetwork, require_network
from replication.network.counts import sum_per_node

__all__ = ["autocovariance", "degree", "persisting_degree", "shuffle_test"]


def degree(net: TemporalNetwork) -> pd.Series:
    """Each node's degree, averaged over time.

    Source: the constraint of the paper's Eq. (22).

    Examples
    --------
    >>> net = rp.TemporalNetwork.from_links([0, 1, 1], [0, 0, 1], [1, 1, 2], nodes=3, times=4)
    >>> rp.diagnostics.degree(net).tolist()
    [0.5, 0.75, 0.25]
    """
    return persisting_degree(net, 0).rename("degree")


def persisting_degree(net: TemporalNetwork, tau: int = 1) -> pd.Series:
    """Each node's mean number of links that are also there ``tau`` snapshots later.

    Source: the paper's Eq. (13), averaged around the ring of Eq. (30).

    Examples
    --------
    >>> net = rp.TemporalNetwork.from_links([0, 1, 1], [0, 0, 1], [1, 1, 2], nodes=3, times=4)
    >>> rp.diagnostics.persisting_degree(net).tolist()
    [0.25, 0.25, 0.0]
    """
    require_network(net)
    tau = whole_number(tau, "the lag", least=0)
    return pd.Series(
        _overlap(net, net.history, tau) / len(net), net.nodes, name="persisting_degree"
    )


def autocovariance(
    net: TemporalNetwork, tau: int = 1, baseline: Ensemble | None = None
) -> pd.Series:
    """The persisting degree, less what independent snapshots would give: the sum of p^2.

    Each pair's p comes from ``baseline``, or by default is its own observed frequency (H1nm).
    To normalise, divide by the value at lag 0.

    Source: the paper's Eq. (15).

    Examples
    --------
    >>> net = rp.TemporalNetwork.from_links([0, 1, 1], [0, 0, 1], [1, 1, 2], nodes=3, times=4)
    >>> rp.diagnostics.autocovariance(net, 2).tolist()
    [-0.25, -0.3125, -0.0625]
    """
    observed = persisting_degree(net, tau)
    if baseline is None:
        chance = _per_node(net, (net.history.sum(axis=0) / len(net)) ** 2)
    elif baseline.nodes.equals(net.nodes):
        # The autocovariance at lag 0 is the sum of p - p^2, so this leaves the sum of p^2.
        chance = baseline.expected_degree() - baseline.expected_autocovariance(0)
    else:
        raise ValueError("the baseline must have the same nodes as the network")
    return (observed - chance).rename("autocovariance")


def shuffle_test(
    net: TemporalNetwork,
    lags: int | Iterable[int] = (1, 2, 3),
    n_shuffles: int = 1000,
    rng: Seed = 0,
) -> pd.DataFrame:
    """Compare persisting degrees with those of the snapshots in random order.

    Returns one row per lag and node: the ``observed`` value, the shuffles' ``mean`` and ``std``,
    and ``z``, which is 0 where the order makes no difference. The paper's threshold is z > 1.96.

    Source: the permutation test of the paper's Figure 2.

    Examples
    --------
    >>> net = rp.Ensemble.from_weights([0.3] * 20, [2.0] * 20, 50).sample(rng=0)  # synthetic
    >>> int((rp.diagnostics.shuffle_test(net, lags=1)["z"] > 1.96).sum())
    20
    """
    require_network(net)
    n_shuffles = whole_number(n_shuffles, "n_shuffles", least=2)
    lags = list(lags) if isinstance(lags, Iterable) else [lags]
    lags = [whole_number(lag, "a lag", least=1) for lag in lags]
    generator, T = np.random.default_rng(rng), len(net)
    observed = np.ravel([_overlap(net, net.history, lag) for lag in lags])
    # Keep running sums of how far each shuffle is from the observed count, and of the squares.
    # These are whole numbers, so a node that no shuffle changes gets a variance of exactly 0.
    total, squares = np.zeros((2, len(observed)))
    for _ in range(n_shuffles):
        shuffled = net.history[generator.permutation(T)]
        change = np.ravel([_overlap(net, shuffled, lag) for lag in lags]) - observed
        total, squares = total + change, squares + change**2
    shift = total / n_shuffles  # the shuffles' mean, less the observed count
    std = np.sqrt(np.maximum(squares - total * shift, 0) / (n_shuffles - 1))
    z_if_no_spread = np.where(shift < 0, np.inf, np.where(shift > 0, -np.inf, 0))
    z = np.divide(-shift, std, out=z_if_no_spread, where=std > 0)
    table = {"observed": observed / T, "mean": (observed + shift) / T, "std": std / T, "z": z}
    return pd.DataFrame(table, pd.MultiIndex.from_product([lags, net.nodes], names=["lag", "node"]))


def _overlap(net: TemporalNetwork, history: sparse.csr_array, tau: int) -> Floats:
    """Each node's number of links, over all snapshots, that are also there ``tau`` later."""
    both = history.multiply(history[np.roll(np.arange(len(net)), -(tau % len(net)))])
    return _per_node(net, np.bincount(both.indices, minlength=history.shape[1]))


def _per_node(net: TemporalNetwork, values: np.ndarray) -> Floats:
    return sum_per_node(net.pairs[:, 0], net.pairs[:, 1], values, net.n_nodes)
