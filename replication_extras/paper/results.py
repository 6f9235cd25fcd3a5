"""Every number behind the paper's application, as named tables."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
import pandas as pd
from tqdm import tqdm

from replication import Fit, Segmentation, diagnostics, find_breaks, fit
from replication.network import TemporalNetwork
from replication_extras.paper import published, recorded, tables

Results = dict[str, pd.DataFrame]
NAMES = (
    "table_1",
    "table_2",
    "table_3",
    "shuffle_test",
    "nodes",
    "autocovariance",
    "days",
    "node_eigenvalues",
    "pair_eigenvalues",
    "models",
    "shuffled_segments",
)
THRESHOLD = 1.96


class OnDemand(Results):
    """The tables of one network. Each is computed when it is first asked for."""

    def __init__(
        self, net: TemporalNetwork, n_jobs: int | None = None, progress: bool = False
    ) -> None:
        self.net, self.n_jobs, self.progress = net, n_jobs, progress
        self.searches: dict[tuple[str, str | float], Segmentation] = {}

    def search(self, model: str, penalty: str | float = "aic") -> Segmentation:
        """The paper's search, run once for each model and penalty."""
        if (model, penalty) not in self.searches:
            self.searches[model, penalty] = find_breaks(
                self.net, model, penalty=penalty, n_jobs=self.n_jobs, progress=self.progress
            )
        return self.searches[model, penalty]

    def __missing__(self, name: str) -> pd.DataFrame:
        net = self.net
        if name in ("node_eigenvalues", "pair_eigenvalues"):
            self.update(_eigenvalues(net))
        else:
            self[name] = {
                "table_1": lambda: tables.table_1(net, self.search),
                "table_2": lambda: tables.table_2(net, self.search),
                "table_3": lambda: tables.table_3(net),
                "shuffle_test": lambda: _shuffles(net),
                "models": lambda: tables.models(net, self.search),
                "shuffled_segments": lambda: tables.shuffled_segments(net),
                "nodes": lambda: _nodes(net),
                "autocovariance": lambda: _autocovariance(net),
                "days": lambda: days_table(net, self.search("H2").breaks),
            }[name]()
        return self[name]


def compute(net: TemporalNetwork, n_jobs: int | None = None, progress: bool = False) -> Results:
    """Run the whole application on a daily network with dates."""
    found = OnDemand(net, n_jobs, progress)
    steps = tqdm(NAMES, "Tables", disable=not progress, bar_format="{desc}: {n} of {total}")
    return {name: found[name] for name in steps}


def read_recorded() -> Results:
    """What :func:`compute` gives on the public MIT data."""
    return {name: recorded.read(name) for name in NAMES}


def _shuffles(net: TemporalNetwork) -> pd.DataFrame:
    tables = {}
    for name, (start, stop) in ({"all": (0, len(net))} | published.periods(net)).items():
        ours = _share(diagnostics.shuffle_test(net[start:stop]))
        control = np.nan if name == "all" else _any_window(net, stop - start)
        tables[name] = pd.DataFrame({"ours": ours, "any_window": control})
    table = pd.concat(tables, names=["period"]).reset_index()
    return table.merge(published.table("shuffle"), how="left")


def _share(test: pd.DataFrame) -> pd.Series:
    """The percentage of people who beat the shuffle, at each lag."""
    return (100 * (test["z"] > THRESHOLD)).groupby("lag").mean()


def _nodes(net: TemporalNetwork) -> pd.DataFrame:
    first = diagnostics.shuffle_test(net, lags=1).loc[1]
    nodes = {
        "degree": diagnostics.degree(net),
        "persisting_degree": first["observed"],
        "shuffled": first["mean"],
        **_normalised(net, (1, 3), fit(net, "H2nm")).add_prefix("autocovariance_"),
    }
    return pd.DataFrame(nodes).rename_axis("node").reset_index()


def _any_window(net: TemporalNetwork, length: int) -> pd.Series:
    """A control: the same percentage in back-to-back windows that pay no heed to breaks."""
    windows = (net[start : start + length] for start in range(0, len(net) - length + 1, length))
    return _share(pd.concat([diagnostics.shuffle_test(days, n_shuffles=100) for days in windows]))


def _normalised(net: TemporalNetwork, lags: Iterable[int], baseline: Fit | None) -> pd.DataFrame:
    """The autocovariance over its value at lag 0, with a column for each lag."""
    variance = diagnostics.autocovariance(net, 0, baseline)
    return pd.DataFrame(
        {lag: diagnostics.autocovariance(net, lag, baseline) / variance for lag in lags}
    )


def _autocovariance(net: TemporalNetwork) -> pd.DataFrame:
    shown, lags = _spread(diagnostics.degree(net), 4), range(min(22, len(net) // 2 + 1))
    baselines = {"H2nm": fit(net, "H2nm"), "H1nm": None}
    curves = {
        name: _normalised(net, lags, base).loc[shown].T.stack() for name, base in baselines.items()
    }
    return pd.DataFrame(curves).rename_axis(["lag", "node"]).reset_index()


def days_table(net: TemporalNetwork, breaks: Iterable[int]) -> pd.DataFrame:
    """Each day's date and number of links, and whether a segment starts on it."""
    days = pd.DataFrame({"date": net.times.strftime("%Y-%m-%d"), "links": net.links_per_snapshot})
    return days.assign(our_break=days.index.isin(breaks))


def _eigenvalues(net: TemporalNetwork) -> Results:
    """Under H2. As in the paper, a node's mean is the sum over its pairs divided by N."""
    periods = {name: net[slice(*span)] for name, span in published.periods(net).items()}
    degrees = pd.DataFrame({name: diagnostics.degree(days) for name, days in periods.items()})
    means, pairs = [], []
    for name, days in periods.items():
        mu, k = fit(days, "H2").second_eigenvalue(), degrees[name]
        means += [(name, node, k[node] > 0, mean) for node, mean in mu.mean().items()]
        for node in _spread(degrees.min(axis=1), 3):
            pairs += [(name, node, value) for value in mu[node][k > 0].drop(node)]
    return {
        "node_eigenvalues": pd.DataFrame(means, columns=["period", "node", "active", "mean"]),
        "pair_eigenvalues": pd.DataFrame(pairs, columns=["period", "node", "eigenvalue"]),
    }


def _spread(degree: pd.Series, count: int) -> pd.Index:
    """Active nodes at evenly spaced quantiles of degree. The paper does not name those it shows."""
    ranked = degree[degree > 0].sort_values(kind="stable").index
    return ranked[np.unique(len(ranked) * np.arange(1, count + 1) // (count + 1))[: len(ranked)]]
