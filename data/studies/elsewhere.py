"""The method on the workplace contacts, through the functions that any user would call."""

from __future__ import annotations

from itertools import product

import pandas as pd

import replication as rp
from replication.models import MODELS


def workplace_models(n_jobs: int | None = None) -> pd.DataFrame:
    """Every model's AIC without breaks, and its cost with the paper's search."""
    rows = []
    for window, count_silent, model in product(("1h", "1D"), (True, False), MODELS):
        net = rp.datasets.workplace(window)
        found = rp.find_breaks(net, model, count_silent=count_silent, n_jobs=n_jobs)
        rows.append(
            (window, count_silent, model, rp.fit(net, model).aic, found.cost, str(found.breaks))
        )
    return pd.DataFrame(
        rows, columns=["window", "count_silent", "model", "no_breaks", "cost", "breaks"]
    )


def workplace_hours(n_jobs: int | None = None) -> pd.DataFrame:
    """Each hour's number of links, and the median relaxation time of its segment under H2."""
    net = rp.datasets.workplace("1h")
    times = []
    for part in rp.find_breaks(net, "H2", n_jobs=n_jobs).fits:
        per_node = part.node_relaxation()["mean_time"]
        times += [per_node[per_node > 0].median()] * len(part.times)
    links = net.links_per_snapshot
    return pd.DataFrame(
        {"hour": net.times // pd.Timedelta("1h"), "links": links, "median_time": times}
    )
