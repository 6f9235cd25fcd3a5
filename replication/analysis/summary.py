"""An analysis in a few lines, for people, and as plain values, for scripts."""

from __future__ import annotations

import json
from dataclasses import asdict
from typing import Any

import numpy as np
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
    lead, second = models["cost"][1] - models["cost"][0], models["model"][1]
    dates = list(found.times.astype(str)[found.breaks])
    listed = ", ".join(dates[:8]) + (f" and {len(dates) - 8} more" if len(dates) > 8 else "")
    first, last = net.times.astype(str)[[0, -1]]
    lines = [
        f"Network: {net.n_nodes:,} nodes, {len(net):,} snapshots ({first} to {last}), "
        f"{net.n_links:,} links",
        f"Memory: {memory}; it {'lowers' if gain > 0 else 'raises'} the cost by {abs(gain):,.1f}"
        + doubt,
        f"Best model: {found.model}, "
        + (
            f"whose cost is {lead:,.1f} below {second}'s" if lead >= 0.05 else f"tied with {second}"
        ),
        f"Shuffle test: links persist more than in random order for {analysis.beats_shuffle:.0%} "
        f"of active nodes, and less for {analysis.trails_shuffle:.0%}",
        f"Breaks: {len(dates)}, at {listed}" if dates else "Breaks: none",
    ]
    if level != "none" and len(times := analysis.nodes.query("not boundary")["mean_time"]):
        lines.append(
            f"Relaxation time: median {times.median():.2f} snapshots, from {times.min():.2f} to "
            f"{times.max():.2f} (nodes off the boundary: {len(times):,})"
        )
    if score := analysis.events:
        lines.append(
            f"Events: {score['hits']} of {len(score['snapshots'])} within {score['tolerance']} "
            f"snapshots of a break; chance gives {score['expected']:.1f} "
            f"(p = {score['p_value']:.2g})"
        )
    return lines + [f"Note: {note}" for note in _notes(analysis)]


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
        "trails_shuffle": analysis.trails_shuffle,
        "method": found.method,
        "breaks": found.breaks,
        "break_times": _plain(found.times)[found.breaks].tolist(),
        "models": analysis.models.to_dict("records"),
        "events": analysis.events,
        "notes": _notes(analysis),
    }
    return json.dumps(document, indent=2, allow_nan=False)


def _notes(analysis: Analysis) -> list[str]:
    """What was left out, and what should not be taken at face value."""
    notes, found = list(analysis.notes), analysis.found
    if weak := int((analysis.breaks["aic_gain"] < DECISIVE).sum()):
        notes.append(
            f"Breaks that lower the AIC by less than {DECISIVE} may be noise ({weak} of "
            f"{len(found.breaks)}); --penalty bic is stricter."
        )
    if MODELS[found.model].memory == "none":
        notes.append("The tables' relaxation times assume a memory that the data does not need.")
    elif analysis.beats_shuffle + analysis.trails_shuffle < 0.15:  # chance gives 0.05
        notes.append("Order hardly matters, so this may be lasting friendships and not memory.")
    if np.median([len(part.times) for part in found.fits]) < 10:
        notes.append("The typical segment has under 10 snapshots, so relaxation times are rough.")
    return notes


def _memory_gain(analysis: Analysis) -> float:
    """The least cost without memory, less the least cost with it."""
    cost = analysis.models.set_index("model")["cost"]
    least = cost.groupby(lambda name: MODELS[name].memory == "none").min()
    return float(least[True] - least[False])


def _plain(times: pd.Index) -> pd.Index:
    if isinstance(times, pd.TimedeltaIndex):
        return times.total_seconds()
    return times.astype(str) if isinstance(times, pd.DatetimeIndex) else times
