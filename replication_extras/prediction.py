"""How well a model forecasts snapshots that it was not fitted on."""

from __future__ import annotations

import numpy as np
import pandas as pd

from replication._types import Ints
from replication._validation import whole_number
from replication.ensemble.parameters import pair_blocks
from replication.fitting import fit
from replication.network import TemporalNetwork, require_network


def log_loss(
    net: TemporalNetwork, model: str, history: int = 28, smoothing: float = 1.0
) -> pd.Series:
    """Forecast each snapshot from the ``history`` before it. Returns the loss in nats per pair.

    The model is fitted to those snapshots alone, and each pair takes one step with its
    transition matrix. A fit can call a link impossible, and one such link would make the loss
    infinite. So each forecast is averaged with the history's density, as though ``smoothing``
    more snapshots had shown nothing else.

    ``model="yesterday"`` is the baseline: one probability for the pairs that were linked in the
    last snapshot and one for the rest, each the frequency in the history, with half a count
    added to both outcomes. It needs no more smoothing.

    Source: one step of the paper's Eq. (43), scored as in chapter 9.

    Examples
    --------
    >>> net = rp.Ensemble.from_weights([0.3] * 20, [2.0] * 20, 50).sample(rng=0)  # synthetic
    >>> float(rp.log_loss(net, "H3").mean().round(2))
    0.38
    """
    require_network(net)
    history = whole_number(history, "history", least=2)
    if history >= len(net):
        raise ValueError(f"a history of {history} leaves none of {len(net)} snapshots to forecast")
    if not 0 < smoothing < np.inf:
        raise ValueError(f"smoothing must be a positive number, got {smoothing!r}")
    losses = [
        _loss(net[t - history : t], net[t], model, float(smoothing))
        for t in range(history, len(net))
    ]
    return pd.Series(losses, net.times[history:], name=model)


def _loss(past: TemporalNetwork, future: TemporalNetwork, model: str, smoothing: float) -> float:
    n, T = past.n_nodes, len(past)
    n_pairs = n * (n - 1) // 2
    before, after = (pd.Index(i * n + j) for _, i, j in (past[-1].links(), future.links()))
    if model.lower() == "yesterday":
        early, late = past.history[:-1], past.history[1:]
        stayed = early.multiply(late).nnz
        stays = (stayed + 0.5) / (early.nnz + 1)
        appears = (late.nnz - stayed + 0.5) / ((T - 1) * n_pairs - early.nnz + 1)

        def forecast(i: Ints, j: Ints, linked: np.ndarray) -> np.ndarray:
            return np.where(linked, stays, appears)
    else:
        fitted, density = fit(past, model), (past.n_links + 0.5) / (T * n_pairs + 1)

        def forecast(i: Ints, j: Ints, linked: np.ndarray) -> np.ndarray:
            step = fitted._transition(i, j)
            p = np.where(linked, step[:, 0, 0], step[:, 1, 0])
            return (T * p + smoothing * density) / (T + smoothing)

    total = 0.0
    for i, j in pair_blocks(n):
        p = forecast(i, j, before.get_indexer(i * n + j) >= 0)
        total -= np.log(np.where(after.get_indexer(i * n + j) >= 0, p, 1 - p)).sum()
    return total / n_pairs
