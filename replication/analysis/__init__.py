"""The whole method on someone's own network. It serves ``replication analyse``."""

from __future__ import annotations

from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
import pandas as pd
from tqdm import tqdm

from replication import diagnostics, intervals, solver
from replication.breaks import Segmentation, find_breaks
from replication.events import score_events
from replication.fitting import Fit, fit
from replication.models import MODELS
from replication.network import TemporalNetwork

N_SHUFFLES = 200
ESTIMATES = ("mean_time", "max_time", "log_x", "log_y")


@dataclass(frozen=True)
class Analysis:
    """Everything that the command reports."""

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
    if len(net) < 2:
        raise ValueError("memory needs at least 2 snapshots, and there is 1; use a narrower window")
    if not net.n_links:
        raise ValueError("the network has no links, so there is nothing to analyse")
    notes: list[str] = []
    active, names = diagnostics.degree(net) > 0, list(MODELS)
    if active.sum() > solver.MAX_H1_NODES:
        names.remove("H1")
        notes.append(f"H1 was left out: it is limited to {solver.MAX_H1_NODES:,} active nodes.")
    searches = {
        name: find_breaks(net, name, progress=progress, **search)
        for name in tqdm(names, "Models", unit="model", disable=not progress)
    }
    found = min(searches.values(), key=lambda result: result.cost)
    if not all(result.converged for result in searches.values()):
        notes.append("Some fits did not converge: see the table of models.")

    segments = tqdm(
        found.to_pandas()[["start", "stop"]].to_numpy(),
        "Nodes",
        disable=not progress,
        unit="segment",
    )
    parts = [_nodes(net[start:stop], notes) for start, stop in segments]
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
        events=None if events is None else _score(found, events, tolerance),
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
    edges = np.array([0, *found.breaks, len(net)])
    links = np.add.reduceat(net._links_per_snapshot, edges[:-1])
    mean, aic = links / np.diff(edges), np.array([part.aic for part in found.fits])
    merged = [fit(net[a:b], found.model).aic for a, b in zip(edges, edges[2:], strict=False)]
    return pd.DataFrame(
        {
            "time": found.dates,
            "snapshot": edges[1:-1],
            "mean_links_before": mean[:-1],
            "mean_links_after": mean[1:],
            "aic_gain": np.array(merged, float) - aic[:-1] - aic[1:],
        }
    )


def _nodes(segment: TemporalNetwork, notes: list[str]) -> pd.DataFrame:
    """Every node's H2 estimates in one segment."""
    links = (diagnostics.degree(segment) * len(segment)).round().astype(int)
    table = pd.DataFrame({"first": segment.times[0], "last": segment.times[-1], "links": links})
    return table.join(_estimates(fit(segment, "H2"), int((links > 0).sum()), notes))


def _estimates(result: Fit, n_active: int, notes: list[str]) -> pd.DataFrame:
    times = result.node_relaxation()
    if n_active > intervals.MAX_NODES:
        notes.append(f"Segments with over {intervals.MAX_NODES:,} active nodes have no intervals.")
        table = times.join(result.node_parameters())
        bounds = table.assign(boundary=np.isinf(table).any(axis=1))
    else:
        long = intervals.confidence_intervals(result)
        bounds = pd.DataFrame({"boundary": long.loc["mean_time", "boundary"]})
        for name in ESTIMATES:
            bounds[[name, f"{name}_low", f"{name}_high"]] = long.loc[
                name, ["estimate", "low", "high"]
            ]
    columns = [name + end for name in ESTIMATES for end in ("", "_low", "_high")]
    return times[["mean_eigenvalue"]].join(bounds.reindex(columns=[*columns, "boundary"]))


def _score(found: Segmentation, positions: list[int], tolerance: int) -> dict[str, Any]:
    score = score_events(found.breaks, positions, len(found.times), tolerance)
    return {"snapshots": positions, "tolerance": tolerance, **asdict(score)}
