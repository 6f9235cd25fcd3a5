"""Which model wins on the MIT data, across the choices that an analyst has to make."""

from __future__ import annotations

from itertools import product

import pandas as pd

from replication.breaks.costs import Likelihoods
from replication.breaks.greedy import greedy_breaks
from replication.breaks.optimal import optimal_breaks
from replication.models import MODELS
from replication.network import TemporalNetwork
from replication_extras import datasets
from replication_extras.paper.beyond.designs import SERIES

SEARCHES = {"paper": greedy_breaks, "optimal": optimal_breaks}


def series(name: str) -> TemporalNetwork:
    """The MIT network in windows of this width, or its days from Monday to Friday."""
    net = datasets.reality_mining("1D" if name == "weekdays" else name)
    return net[net.times.day_of_week < 5] if name == "weekdays" else net


def choices(n_jobs: int | None = None) -> pd.DataFrame:
    """Every model's breaks and total cost under every combination of choices."""
    rows = []
    for name, model in product(SERIES, MODELS):
        net = series(name)
        likelihoods = Likelihoods(net, model, n_jobs)  # shared by all the searches
        methods = ["paper"] if name == "4h" else ["optimal", "paper"]  # 4h: a million segments
        for method, penalty, count_silent, min_length in product(
            methods, ("aic", "bic"), (True, False), (2, 3, 7)
        ):
            cost = likelihoods.cost(penalty, count_silent)
            breaks = SEARCHES[method](cost, len(net), min_length)
            rows.append(
                {
                    "series": name,
                    "method": method,
                    "penalty": penalty,
                    "count_silent": count_silent,
                    "min_length": min_length,
                    "model": model,
                    "cost": cost.total(breaks, len(net)),
                    "n_breaks": len(breaks),
                    "breaks": str(breaks) if name in ("1D", "weekdays") and model == "H2" else "",
                }
            )
    return pd.DataFrame(rows)
