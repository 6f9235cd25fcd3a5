"""The paper's method on someone's own network: six models, each with its own breaks."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd
from tqdm import tqdm

from replication import diagnostics, intervals, solver
from replication.breaks import Segmentation, find_breaks
from replication.fitting import Fit, fit
from replication.models import MODELS
from replication.network import TemporalNetwork
from replication_extras.analysis.verdict import describe_breaks, links_per_node, score

N_SHUFFLES = 200
ESTIMATES = ("mean_time", "max_time", "log_x", "log_y")
# One model or segment can take a hundred times as long as the last, so no time left is promised.
PROGRESS = "{desc}: {n} of {total} done in {elapsed}{postfix}"


@dataclass(frozen=True)
class Analysis:
    """The second part of what the command reports."""

    net: TemporalNetwork
    found: Segmentation  # of the model with the least cost
    models: pd.DataFrame
    breaks: pd.DataFrame
    nodes: pd.DataFrame
    nodes_by_segment: pd.DataFrame
    beats_shuffle: float  # the share of active nodes, at lag 1
    trails_shuffle: float  # and of those whose links alternate
    events: dict[str, Any] | None
    notes: list[str]


def analyse(
    net: TemporalNetwork,
    events: list[int] | None = None,
    tolerance: int = 2,
    progress: bool = False,
    **search: Any,
) -> Analysis:
    """Let every model find its own breaks, and describe the nodes within the winner's segments."""
    notes: list[str] = []
    active, names = diagnostics.degree(net) > 0, list(MODELS)
    if active.sum() > solver.MAX_H1_NODES:
        names.remove("H1")
        notes.append(f"H1 was left out: it is limited to {solver.MAX_H1_NODES:,} active nodes.")
    searches: dict[str, Segmentation] = {}
    for name in (bar := tqdm(names, "Models", bar_format=PROGRESS, disable=not progress)):
        bar.n = len(searches)
        bar.set_postfix_str(f"now {name}")
        searches[name] = find_breaks(net, name, progress=progress, **search)
        bar.set_postfix_str("", refresh=False)
    found = min(searches.values(), key=lambda result: result.cost)
    if not all(result.converged for result in searches.values()):
        notes.append("Some fits did not converge: see the table of models.")

    segments = list(zip(found.fits, pairwise([0, *found.breaks, len(net)]), strict=True))
    parts = [
        _nodes(net[start:stop], part, notes)
        for part, (start, stop) in tqdm(
            segments, "Nodes", bar_format=PROGRESS, disable=not progress
        )
    ]
    by_segment = pd.concat(parts, keys=range(len(parts)), names=["segment", "node"]).reset_index()
    by_segment = by_segment[["node", *by_segment.columns.drop("node")]]
    busiest = by_segment.sort_values("links", ascending=False, kind="stable").drop_duplicates(
        "node"
    )
    z = diagnostics.shuffle_test(net, [1], N_SHUFFLES)["z"].loc[1]
    return Analysis(
        net=net,
        found=found,
        models=_models(net, searches),
        breaks=_breaks(net, found),
        nodes=busiest.set_index("node").loc[net.nodes].rename_axis("node").reset_index(),
        nodes_by_segment=by_segment[by_segment["links"] > 0],
        beats_shuffle=float((z[active] > 1.96).mean()),
        trails_shuffle=float((z[active] < -1.96).mean()),
        events=score(found.breaks, events, len(net), tolerance),
        notes=list(dict.fromkeys(notes)),
    )


def _models(net: TemporalNetwork, searches: dict[str, Segmentation]) -> pd.DataFrame:
    rows = [
        {
            "model": name,
            "name": MODELS[name].words,
            "cost": found.cost,
            "aic": found.aic,
            "n_breaks": len(found.breaks),
            "n_parameters": found.n_parameters,
            "log_likelihood": found.log_likelihood,
            "aic_without_breaks": fit(net, name).aic if found.breaks else found.aic,
            "converged": found.converged,
        }
        for name, found in searches.items()
    ]
    return pd.DataFrame(rows).sort_values("cost", kind="stable", ignore_index=True)


def _breaks(net: TemporalNetwork, found: Segmentation) -> pd.DataFrame:
    edges, aic = [0, *found.breaks, len(net)], np.array([part.aic for part in found.fits])
    merged = [fit(net[a:b], found.model).aic for a, b in zip(edges, edges[2:], strict=False)]
    gain = np.array(merged, float) - aic[:-1] - aic[1:]
    return describe_breaks(net, found.breaks).assign(aic_gain=gain)


def _nodes(segment: TemporalNetwork, best: Fit, notes: list[str]) -> pd.DataFrame:
    """Every node's H2 estimates in one segment, given the winning model's fit to it."""
    links = links_per_node(segment)
    table = pd.DataFrame({"first": segment.times[0], "last": segment.times[-1], "links": links})
    h2 = best if best.model == "H2" else fit(segment, "H2")
    return table.join(_estimates(h2, int((links > 0).sum()), notes))


def _estimates(result: Fit, n_active: int, notes: list[str]) -> pd.DataFrame:
    times = result.node_relaxation()
    if n_active > intervals.MAX_NODES:
        notes.append(f"Segments with over {intervals.MAX_NODES:,} active nodes have no intervals.")
        table = times.join(result.node_parameters())
        bounds = table.assign(boundary=np.isinf(table).any(axis=1))
    else:
        long = intervals.wald_intervals(result, times)
        bounds = pd.DataFrame({"boundary": long.loc["mean_time", "boundary"]})
        for name in ESTIMATES:
            bounds[[name, f"{name}_low", f"{name}_high"]] = long.loc[
                name, ["estimate", "low", "high"]
            ]
    columns = [name + end for name in ESTIMATES for end in ("", "_low", "_high")]
    return times[["mean_eigenvalue"]].join(bounds.reindex(columns=[*columns, "boundary"]))
