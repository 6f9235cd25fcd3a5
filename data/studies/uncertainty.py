"""The coverage of the intervals and the bias of the estimates, on synthetic networks."""

from __future__ import annotations

from itertools import product

import numpy as np
import pandas as pd
from joblib import Parallel, delayed

from replication import confidence_intervals, fit
from replication_extras.paper.beyond.designs import LENGTHS, planted, weights


def trial(length: int, drawn: str, n_draws: int = 200) -> pd.DataFrame:
    """Fit H2 to draws on a ``"ring"``, or to stretches ``"cut"`` from a longer history.

    The truth is the ensemble that the draws come from. The median ratio is over all estimates;
    coverage is over those that have an interval.
    """
    truth = planted(length if drawn == "ring" else 10_000)
    logs = dict(zip(["log_x", "log_y"], np.log(weights()), strict=True))
    values = truth.node_relaxation().assign(**logs).unstack()
    rng, tables = np.random.default_rng(length), []
    for _ in range(n_draws):
        if drawn == "ring":
            sample = truth.sample(rng)
        else:
            first = np.triu(rng.random((96, 96)) < truth.link_probability().to_numpy())
            sample = truth.simulate(first | first.T, length, rng)
        table = confidence_intervals(fit(sample, "H2"))
        tables.append(table.assign(true=values.reindex(table.index).to_numpy()))
    both = pd.concat(tables)
    covered = both["true"].between(both["low"], both["high"])[~both["boundary"]]
    ratio = (both["estimate"] / both["true"]).loc[["mean_time", "max_time"]]
    summary = {
        "coverage": covered.groupby("quantity").mean(),
        "on_boundary": both["boundary"].groupby("quantity").mean(),
        "median_ratio": ratio.groupby("quantity").median(),
    }
    table = pd.DataFrame(summary).reset_index().assign(drawn=drawn, length=length)
    return table[["drawn", "length", "quantity", *summary]]


def coverage(n_jobs: int | None = None) -> pd.DataFrame:
    """:func:`trial`, at each length and both ways of drawing, except for the shortest ring."""
    cases = [case for case in product(("ring", "cut"), LENGTHS) if case != ("ring", LENGTHS[0])]
    tables = Parallel(n_jobs)(delayed(trial)(length, drawn) for drawn, length in cases)
    return pd.concat(tables, ignore_index=True)


def coverage_of_shortest_ring(n_jobs: int | None = None) -> pd.DataFrame:
    """The remaining case, in which the intervals for the longest time are much too wide.

    It has a table of its own because notebooks downloaded from version 0.1, in which that case
    had hardly any intervals, check that every ring in :func:`coverage` is near 95%.
    """
    return trial(LENGTHS[0], "ring")
