"""An analysis in a few lines, for people, and as plain values, for scripts."""

from __future__ import annotations

import json
from dataclasses import asdict
from typing import Any

import pandas as pd

from replication.analysis import Analysis
from replication.models import MODELS
from replication.readers import Reading

LEVELS = {"global": "global", "node": "node-specific", "pair": "pair-specific"}
DECISIVE = 10  # a smaller difference in AIC is a common accident


def findings(analysis: Analysis) -> list[str]:
    """Whether there is memory, at which level, where it changes and how fast it fades."""
    net, found, models = analysis.net, analysis.found, analysis.models
    level, gain = MODELS[found.model].memory, _memory_gain(analysis)
    memory = "none needed" if level == "none" else f"yes, {LEVELS[level]}"
    doubt = ", which is too little to be sure" if abs(gain) < DECISIVE else ""
    lead = models["cost"][1] - models["cost"][0]
    dates = list(found.times.astype(str)[found.breaks])
    listed = ", ".join(dates[:8]) + (f" and {len(dates) - 8} more" if len(dates) > 8 else "")
    first, last = net.times.astype(str)[[0, -1]]
    lines = [
        f"Network: {net.n_nodes:,} nodes, {len(net):,} snapshots ({first} to {last}), "
        f"{net.n_links:,} links",
        f"Memory: {memory}; it {'lowers' if gain > 0 else 'raises'} the cost by {abs(gain):,.1f}"
        + doubt,
        f"Best model: {found.model}, whose cost is {lead:,.1f} below {models['model'][1]}'s",
        f"Shuffle test: order matters for {analysis.beats_shuffle:.0%} of active nodes",
        f"Breaks: {len(dates)}, at {listed}" if dates else "Breaks: none",
    ]
    if len(times := analysis.nodes.query("not boundary")["mean_time"]):
        low, middle, high = times.quantile([0.1, 0.5, 0.9])
        lines.append(
            f"Relaxation time: median {middle:.2f} snapshots, {low:.2f} to {high:.2f} for 80% of "
            f"the {len(times):,} nodes off the boundary"
        )
    if score := analysis.events:
        lines.append(
            f"Events: {score['hits']} of {len(score['snapshots'])} within {score['tolerance']} "
            f"snapshots of a break; chance gives {score['expected']:.1f} "
            f"(p = {score['p_value']:.2g})"
        )
    return lines + [f"Note: {note}" for note in analysis.notes]


def as_json(analysis: Analysis, reading: Reading) -> str:
    """Strict JSON, with everything but the nodes."""
    net, found = analysis.net, analysis.found
    document: dict[str, Any] = {
        "input": asdict(reading),
        "n_nodes": net.n_nodes,
        "n_snapshots": net.n_snapshots,
        "n_links": net.n_links,
        "best_model": found.model,
        "memory": MODELS[found.model].memory,
        "memory_gain": _memory_gain(analysis),
        "beats_shuffle": analysis.beats_shuffle,
        "method": found.method,
        "breaks": found.breaks,
        "break_times": _plain(found.times)[found.breaks].tolist(),
        "models": analysis.models.to_dict("records"),
        "events": analysis.events,
        "notes": analysis.notes,
    }
    return json.dumps(document, indent=2, allow_nan=False)


def _memory_gain(analysis: Analysis) -> float:
    """The least cost without memory, less the least cost with it."""
    cost = analysis.models.set_index("model")["cost"]
    least = cost.groupby(lambda name: MODELS[name].memory == "none").min()
    return float(least[True] - least[False])


def _plain(times: pd.Index) -> pd.Index:
    if isinstance(times, pd.TimedeltaIndex):
        return times.total_seconds()
    return times.astype(str) if isinstance(times, pd.DatetimeIndex) else times
