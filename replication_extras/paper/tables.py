"""Tables I to III, under the authors' conventions and under consistent ones."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from replication import Chain, Fit, Segmentation, fit, fit_segments
from replication.diagnostics import degree, persisting_degree
from replication.models import MODELS
from replication.network import TemporalNetwork
from replication_extras.paper import published
from replication_extras.paper.beyond.shuffling import shuffled

Search = Callable[..., Segmentation]  # find_breaks on the network, given a model and options


def table_1(net: TemporalNetwork, search: Search) -> pd.DataFrame:
    """The memoryless models' AIC.

    The authors divide the log-likelihood by T but not the penalty, and find no breaks. In H1nm
    they also reverse the sign of the term that is linear in the links.
    """
    table, rows = published.table("table_1"), {}
    for model in table["model"]:
        whole = fit(net, model)
        per_snapshot = whole.log_likelihood / len(net)
        if model == "H1nm":
            p = np.triu(whole.link_probability())
            p = p[(p > 0) & (p < 1)]
            per_snapshot -= 2 * np.sum(p * np.log(p / (1 - p)))
        rows[model] = {
            "authors_convention": 2 * whole.n_parameters - 2 * per_snapshot,
            "consistent": whole.aic,
            "consistent_own_breaks": search(model).aic,
            "n_own_breaks": len(search(model).breaks),
        }
    return table.join(pd.DataFrame(rows.values()))


def table_2(net: TemporalNetwork, search: Search) -> pd.DataFrame:
    """The memory models' AIC, on the authors' breaks and on each model's own.

    The authors count H1's parameters twice and give it four breaks of its own. They give H2nm
    no breaks, and score it away from its maximum. Their breaks for H3 are not known, so it
    takes H2's. In the ``consistent`` column every model takes H2's.
    """
    table, rows = published.table("table_2"), {}
    for model in table["model"]:
        shared = fit_segments(net, model, published.breaks(net.times))
        theirs, theirs_own = shared.aic, search(model).aic
        if model == "H2nm":
            theirs = theirs_own = _unscaled_h2nm_aic(net)
        elif model == "H1":
            dyadic = fit_segments(net, model, published.breaks(net.times, model))
            theirs = dyadic.aic + 2 * dyadic.n_parameters
            theirs_own = search(model, penalty=4).cost
        rows[model] = {
            "authors_convention": theirs,
            "consistent": shared.aic,
            "authors_convention_own_breaks": theirs_own,
            "consistent_own_breaks": search(model).aic,
            "n_own_breaks": len(search(model).breaks),
        }
    return table.join(pd.DataFrame(rows.values()))


def table_3(net: TemporalNetwork) -> pd.DataFrame:
    """The mean squared error of the expected persisting degree, per period, lag and model.

    The authors fit H2nm to all days and H1 to the 50 days from the period's start (seen for the
    first period, assumed for the others). Their observed value averages T + lag - 1 terms.
    """
    periods, rows = published.periods(net), []

    @cache
    def fitted(model: str, start: int, stop: int) -> Fit:
        return fit(net[start:stop], model)

    table = published.table("table_3").query("period in @periods.keys()").reset_index(drop=True)
    for period, lag, model in table[["period", "lag", "model"]].itertuples(index=False):
        start, stop = periods[period]
        days = net[start:stop]
        span = {"H2nm": (0, len(net)), "H1": (start, start + 50)}.get(model, (start, stop))
        theirs = fitted(model, *span).expected_persisting_degree(lag) - _overlong_mean(days, lag)
        ours = fitted(model, start, stop).expected_persisting_degree(lag)
        ours -= persisting_degree(days, lag)
        rows.append(((theirs**2).mean(), (ours**2).mean()))
    return table.join(pd.DataFrame(rows, columns=["authors_convention", "consistent"], dtype=float))


def models(net: TemporalNetwork, search: Search) -> pd.DataFrame:
    """All six models: without breaks, and with those that each finds for itself."""
    rows = []
    for model in MODELS:
        whole, own = fit(net, model), search(model)
        uncut = whole.n_parameters, whole.log_likelihood, whole.aic
        rows.append((model, *uncut, len(own.breaks), own.aic))
    columns = ["model", "n_parameters", "log_likelihood", "aic", "n_own_breaks", "aic_own_breaks"]
    return pd.DataFrame(rows, columns=columns)


def per_day(results: dict[str, pd.DataFrame]) -> pd.Series:
    """Each model's AIC without breaks, with the log-likelihood divided by the number of days."""
    six = results["models"].set_index("model")
    return 2 * six["n_parameters"] - 2 * six["log_likelihood"] / len(results["days"])


def digits(value: float) -> str:
    """A number as the report's tables print it."""
    return f"{value:,.2f}" if value < 10_000 else f"{value:,.0f}"


def shuffled_segments(net: TemporalNetwork, n_shuffles: int = 5) -> pd.DataFrame:
    """A control for Table II: its AICs when the days between the authors' breaks are shuffled."""
    breaks, rng, rows = published.breaks(net.times), np.random.default_rng(0), []
    for _ in range(n_shuffles):
        days = shuffled(net, rng, breaks)
        rows.append({name: fit_segments(days, name, breaks).aic for name in ("H2nm", "H3", "H2")})
    return pd.DataFrame(rows)


def _unscaled_h2nm_aic(net: TemporalNetwork) -> float:
    """H2's likelihood at multipliers T times too small, with every node's beta set to 1."""
    T, memoryless = len(net), fit(net, "H2nm")
    log_x, k = memoryless.node_parameters()["log_x"].to_numpy() / T, degree(net).to_numpy()
    i, j = np.triu_indices(net.n_nodes, 1)
    linear = T * (log_x[k > 0] @ k[k > 0]) - persisting_degree(net).sum()
    log_likelihood = linear - Chain(log_x[i] + log_x[j], -2 / T, T).log_partition().sum()
    return 2 * memoryless.n_parameters - 2 * log_likelihood


def _overlong_mean(days: TemporalNetwork, lag: int) -> Any:
    """The persisting degree when the first ``lag - 1`` terms of the ring are counted twice."""
    T, total = len(days), len(days) * persisting_degree(days, lag)
    for t in range(lag - 1):
        total += persisting_degree(days[[t, t + lag]])
    return total / (T + lag - 1)
