"""How often the AIC finds the model that a synthetic network was drawn from."""

from __future__ import annotations

from dataclasses import replace
from itertools import product

import pandas as pd
from joblib import Parallel, delayed

from replication import find_breaks, fit, fit_segments
from replication.network import TemporalNetwork
from replication_extras import datasets
from replication_extras.paper import published

RIVALS = ("H2nm", "H1", "H2", "H3")


def one_segment(
    net: TemporalNetwork, truth: str, length: int, n_draws: int = 100
) -> dict[str, int]:
    """Wins by model, on stationary draws with the parameters of the paper's second period."""
    start, stop = published.periods(net)["T2"]
    planted = replace(fit(net[start:stop], truth), times=pd.RangeIndex(length))
    wins = dict.fromkeys(RIVALS, 0)
    for seed in range(n_draws):
        sample = planted.sample(seed)
        wins[min(RIVALS, key=lambda model: fit(sample, model).aic)] += 1
    return wins


def whole_series(
    net: TemporalNetwork, truth: str, seed: int, models: tuple[str, ...] = RIVALS
) -> dict[str, float]:
    """AIC by model, each with its own breaks, on a draw from a fit between the authors' breaks."""
    sample = fit_segments(net, truth, published.breaks(net.times)).sample(seed)
    return {model: find_breaks(sample, model).aic for model in models}


def selection_by_length(n_jobs: int | None = None) -> pd.DataFrame:
    """:func:`one_segment`, for each true model and several lengths."""
    net, cases = datasets.reality_mining(), list(product(RIVALS, (2, 3, 5, 9, 22, 232)))
    wins = Parallel(n_jobs)(delayed(one_segment)(net, *case) for case in cases)
    return pd.DataFrame(cases, columns=["truth", "length"]).join(pd.DataFrame(wins))


def selection_with_breaks(n_jobs: int | None = None) -> pd.DataFrame:
    """:func:`whole_series`, ten times for each true model that has node parameters only."""
    net, cases = datasets.reality_mining(), list(product(("H2nm", "H2", "H3"), range(10)))
    costs = Parallel(n_jobs)(delayed(whole_series)(net, *case) for case in cases)
    return pd.DataFrame(cases, columns=["truth", "seed"]).join(pd.DataFrame(costs))
