"""What ``measure_memory`` finds in someone's own network, with the tables that show it."""

from __future__ import annotations

from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
import pandas as pd
from tqdm import tqdm

from replication import diagnostics
from replication.network import TemporalNetwork
from replication_extras.events import score_events
from replication_extras.ladder import shares_by_rung
from replication_extras.memory.measure import measure
from replication_extras.memory.result import Memory
from replication_extras.null_models import with_presence

PATIENCE = 2  # seconds before progress is shown


@dataclass(frozen=True)
class Verdict:
    """The first part of what the command reports."""

    net: TemporalNetwork
    ladder: pd.Series
    memory: Memory
    breaks: pd.DataFrame  # largest first
    nodes: pd.DataFrame
    events: dict[str, Any] | None


def judge(
    net: TemporalNetwork,
    events: list[int] | None = None,
    tolerance: int = 2,
    min_length: int = 14,
    progress: bool = False,
) -> Verdict:
    """Measure the memory, rank the breaks, and score them against any events."""
    if len(net) > 1 and not net.n_links:
        raise ValueError("the network has no links, so there is nothing to analyse")
    look = "The verdict: {desc}, {elapsed}"
    with tqdm(
        bar_format=look, delay=PATIENCE, mininterval=0, leave=False, disable=not progress
    ) as bar:

        def report(stage: str) -> None:
            bar.set_description_str(stage, refresh=False)
            bar.update()

        presence = with_presence(net, report)
        memory = measure(net, None, min_length, presence, report)
    breaks = describe_breaks(net, memory.breaks).assign(size=memory.sizes)
    nodes = memory.nodes.assign(odds_ratio=np.exp(memory.nodes["log_y"]))
    nodes.insert(0, "links", links_per_node(net))
    return Verdict(
        net=net,
        ladder=shares_by_rung(presence),
        memory=memory,
        breaks=breaks.sort_values("size", ascending=False, kind="stable", ignore_index=True),
        nodes=nodes.rename_axis("node").reset_index(),
        events=score(memory.breaks, events, len(net), tolerance),
    )


def describe_breaks(net: TemporalNetwork, breaks: list[int]) -> pd.DataFrame:
    """When each break is, and how busy the network is on either side."""
    edges = np.array([0, *breaks, len(net)])
    mean = np.add.reduceat(net.links_per_snapshot, edges[:-1]) / np.diff(edges)
    return pd.DataFrame(
        {
            "time": net.times[breaks],
            "snapshot": edges[1:-1],
            "mean_links_before": mean[:-1],
            "mean_links_after": mean[1:],
        }
    )


def links_per_node(net: TemporalNetwork) -> pd.Series:
    """Each node's links, summed over the snapshots."""
    return (diagnostics.degree(net) * len(net)).round().astype(int)


def score(
    breaks: list[int], events: list[int] | None, n_snapshots: int, tolerance: int
) -> dict[str, Any] | None:
    """The breaks against the events, if there are any."""
    if events is None:
        return None
    found = score_events(breaks, events, n_snapshots, tolerance)
    return {"snapshots": events, "tolerance": tolerance, **asdict(found)}
