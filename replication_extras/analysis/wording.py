"""The verdict in everyday words. Each line is a subject, a colon and a sentence or two."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from replication.network import TemporalNetwork
from replication_extras.analysis.verdict import Verdict
from replication_extras.memory import Memory
from replication_extras.memory.cautions import cannot_tell, is_inflated
from replication_extras.memory.result import Estimate

NAMED = 5  # breaks that are named in the summary


def verdict_lines(verdict: Verdict) -> list[str]:
    """Whether there is memory and how strong, whether nodes differ, and where things change."""
    memory = verdict.memory
    lines = [f"Verdict: {_headline(memory)}"]
    if np.isfinite(memory.log_y) and not cannot_tell(memory):
        lines.append(f"Strength: {_strength(memory)}")
    if memory.level != "none":
        lines.append(f"Between nodes: {_between_nodes(memory)}")
    lines.append(f"Changes: {_changes(verdict)}")
    if verdict.events:
        lines.append(f"Known events: {on_events(verdict.events, 'change')}.")
    return lines + [f"Caution: {note}" for note in memory.notes]


def network_line(net: TemporalNetwork) -> str:
    """The size and the span of the network."""
    first, last = net.times.astype(str)[[0, -1]]
    return (
        f"Network: {net.n_nodes:,} nodes, {len(net):,} snapshots ({first} to {last}), "
        f"{net.n_links:,} links"
    )


def on_events(score: dict[str, Any], noun: str) -> str:
    """How many events were found, beside chance."""
    return (
        f"{score['hits']} of {len(score['snapshots'])} within {score['tolerance']} snapshots of a "
        f"{noun}; chance gives {score['expected']:.1f} (p = {score['p_value']:.2g})"
    )


def _headline(memory: Memory) -> str:
    beyond = "beyond who is friends with whom and when everyone is busy"
    if cannot_tell(memory):
        return "The data cannot tell whether there is memory."
    if memory.level == "none":
        return f"No memory is shown, {beyond}."
    kind = "memory" if memory.low > 0 or memory.high > 0 else "a tendency to alternate"
    return f"There is {kind}, {beyond}."


def _strength(memory: Memory) -> str:
    times = memory.times
    if isinstance(times, pd.DatetimeIndex):
        times = times.tz_localize(None)  # a day on which the clocks change is still a day
    dated = isinstance(times, pd.DatetimeIndex | pd.TimedeltaIndex)
    daily = dated and (times[1:] - times[:-1] == pd.Timedelta("1D")).all()
    now, then = ("today", "tomorrow") if daily else ("in one snapshot", "in the next")
    verb = "seems to multiply" if memory.level == "none" else "multiplies"
    text = f"A link {now} {verb} the odds of one {then} by {_factor(memory, '95% interval ')}."
    if memory.level == "none" and memory.low <= 0 <= memory.high:
        return f"{text} A factor of 1 is no memory."
    if is_inflated(memory) or (memory.level == "none" and np.isfinite(memory.strict.log_y)):
        text += (
            " A strict check, which also allows for drifting friendships and absences, gives "
            f"{_factor(memory.strict)}."
        )
    return text


def _between_nodes(memory: Memory) -> str:
    chance = "p < 0.001" if memory.node_p_value < 0.001 else f"p = {memory.node_p_value:.2g}"
    if memory.level != "node":
        return f"No difference in memory is shown ({chance})."
    bounded = memory.nodes[np.isfinite(memory.nodes).all(axis=1)]
    if len(bounded) < 4:
        return f"Memory differs ({chance})."
    low, high = (_odds(each) for each in bounded["log_y"].quantile([0.25, 0.75]))
    return f"Memory differs ({chance}). Half of the nodes' factors lie between {low} and {high}."


def _changes(verdict: Verdict) -> str:
    breaks, labels = verdict.breaks, verdict.net.times.astype(str)
    if breaks.empty:
        return "None was found in who meets whom."
    (t, size), *others = breaks[["snapshot", "size"]][:NAMED].itertuples(index=False)
    largest = f"at {labels[t]}, and replaces {size:.0%} of the pattern."
    if not others:
        return f"There is one change in who meets whom. It is {largest}"
    rest = ", ".join(f"{labels[t]} ({size:.0%})" for t, size in others)
    return (
        f"There are {len(breaks)} changes in who meets whom. The largest is {largest} Next: {rest}."
    )


def _factor(estimate: Memory | Estimate, label: str = "") -> str:
    return f"{_odds(estimate.log_y)} ({label}{_odds(estimate.low)} to {_odds(estimate.high)})"


def _odds(log_y: float) -> str:
    if log_y > 30:
        return "any number"
    return f"{np.exp(log_y):,.{2 if log_y < np.log(2) else 1 if log_y < np.log(20) else 0}f}"
