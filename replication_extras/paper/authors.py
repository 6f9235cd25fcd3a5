"""The authors' private network, as far as their Figure 2 reveals it: each node's two degrees."""

from __future__ import annotations

from functools import cache, partial

import numpy as np
import pandas as pd

from replication import diagnostics, fit_degrees
from replication.network import TemporalNetwork
from replication_extras.paper import published

PIXEL = pd.Series({"degree": 0.031, "persisting_degree": 0.030})  # on the figure's two axes
N_ROUNDINGS = 200


def points() -> pd.DataFrame:
    """The 92 markers. Those that were read as just below zero are zero."""
    return published.table("figure_2").clip(lower=0)


def daily_aic(degree: pd.Series, model: str) -> float:
    """The AIC as Table I has it, with the log-likelihood divided by the number of days."""
    T = len(published.DAYS)
    fitted = fit_degrees(degree, n_snapshots=T, model=model)
    return 2 * fitted.n_parameters - 2 * fitted.log_likelihood / T


@cache
def table_1() -> pd.DataFrame:
    """Table I's H2nm and H3nm from the markers.

    The ``error`` is the standard deviation when each marker moves by up to half a pixel.
    """
    degree, rng = points()["degree"], np.random.default_rng(0)
    shifts = PIXEL["degree"] * rng.uniform(-0.5, 0.5, (N_ROUNDINGS, len(degree)))
    table = published.table("table_1").query("model != 'H1nm'").reset_index(drop=True)
    for row, model in table["model"].items():
        moved = [daily_aic((degree + shift).clip(lower=0), model) for shift in shifts]
        table.loc[row, ["ours", "error"]] = daily_aic(degree, model), np.std(moved, ddof=1)
    return table


def table_2() -> pd.Series:
    """The AIC, without breaks, of those of Table II's models that need only the markers."""
    degrees = points()["degree"], points()["persisting_degree"]
    fit = partial(fit_degrees, *degrees, n_snapshots=len(published.DAYS))
    return pd.Series({model: fit(model=model).aic for model in ("H2nm", "H2", "H3")})


def nearness(net: TemporalNetwork) -> str:
    """How near a daily network is to the authors', in a few sentences.

    The figure names no node, so the nodes are matched by rank.
    """
    theirs, T = points(), len(published.DAYS)
    ours = pd.concat([diagnostics.degree(net), diagnostics.persisting_degree(net)], axis=1)
    ranks = np.linspace(0, 1, len(theirs))
    gaps = (ours.quantile(ranks) - theirs.quantile(ranks)).abs()
    same_size = (net.n_nodes, len(net)) == (len(theirs), T)
    matches = same_size and (gaps <= PIXEL).all(axis=None)
    return (
        f"This network {'matches' if matches else 'is not'} the one in the authors' Figure 2. "
        f"It has {net.n_nodes:,} nodes, {len(net):,} days and a mean degree of "
        f"{ours['degree'].mean():.2f}, against their {len(theirs)}, {T} and "
        f"{theirs['degree'].mean():.2f}. Matched by rank, its degrees are off by "
        f"{gaps['degree'].mean():.2f} on average and its persisting degrees by "
        f"{gaps['persisting_degree'].mean():.2f}, where one pixel of the figure is "
        f"{PIXEL['degree']:.2f}."
    )
