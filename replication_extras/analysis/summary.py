"""The paper's method in a few lines, for people, and everything as plain values, for scripts."""

from __future__ import annotations

import json
from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd

from replication.models import MODELS
from replication_extras.analysis.comparison import differences
from replication_extras.analysis.paper_method import Analysis
from replication_extras.analysis.verdict import Verdict
from replication_extras.analysis.wording import on_events, verdict_lines
from replication_extras.readers import Reading

LEVELS = {"global": "global", "node": "node-specific", "pair": "pair-specific"}
DECISIVE = 10  # a smaller difference in AIC is a common accident


def findings(verdict: Verdict, analysis: Analysis) -> list[str]:
    """Whether there is memory, at which level, where it changes and how fast it fades."""
    found, models = analysis.found, analysis.models
    level, gain = MODELS[found.model].memory, _memory_gain(analysis)
    memory = "none needed" if level == "none" else f"yes, {LEVELS[level]}"
    doubt = ", which is too little to be sure" if abs(gain) < DECISIVE else ""
    lead, second = models["cost"][1] - models["cost"][0], models["model"][1]
    dates = list(found.times.astype(str)[found.breaks])
    listed = ", ".join(dates[:8]) + (f" and {len(dates) - 8} more" if len(dates) > 8 else "")
    lines = [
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
    if analysis.events:
        lines.append(f"Events: {on_events(analysis.events, 'break')}")
    lines += [f"Note: {note}" for note in _notes(analysis)]
    return lines + [f"Why it differs: {reason}" for reason in differences(verdict, analysis)]


def as_json(verdict: Verdict, analysis: Analysis | None, reading: Reading) -> str:
    """Strict JSON, with everything but the nodes."""
    document: dict[str, Any] = {
        "input": asdict(reading),
        "n_nodes": verdict.net.n_nodes,
        "n_snapshots": verdict.net.n_snapshots,
        "n_links": verdict.net.n_links,
        "verdict": _verdict_values(verdict),
    }
    if analysis is not None:
        document |= _paper_values(analysis) | {"differences": differences(verdict, analysis)}
    return json.dumps(document, indent=2, allow_nan=False)


def _verdict_values(verdict: Verdict) -> dict[str, Any]:
    memory = verdict.memory
    return {
        "outcome": memory.outcome,
        "excess": {
            "lag": memory.excess.index.tolist(),
            **{name: list(map(_number, column)) for name, column in memory.excess.items()},
        },
        "open_share": _number(memory.open_share),
        "level": memory.level,
        "cannot_tell": memory.cannot_tell,
        "ladder": {rung: _number(share) for rung, share in verdict.ladder.items()},
        "believed": {name: _number(value) for name, value in memory.believed._asdict().items()},
        "basis": memory.basis,
        "absences": memory.absences,
        "drifts": memory.drifts,
        "odds_ratio": _number(np.exp(memory.log_y)),
        **{name: _number(getattr(memory, name)) for name in memory.strict._fields},
        "node_p_value": memory.node_p_value,
        "strict": {name: _number(value) for name, value in memory.strict._asdict().items()},
        "breaks": memory.breaks,
        "break_times": _plain(memory.times)[memory.breaks].tolist(),
        "break_sizes": [_number(size) for size in memory.sizes],
        "events": verdict.events,
        "converged": memory.converged,
        "notes": memory.notes,
        "text": verdict_lines(verdict),
    }


def _paper_values(analysis: Analysis) -> dict[str, Any]:
    found = analysis.found
    return {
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


def _number(value: float) -> float | None:
    return float(value) if np.isfinite(value) else None
