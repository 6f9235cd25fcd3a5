"""The verdict in everyday words. Each line is a subject, a colon and a sentence or two."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from replication.network import TemporalNetwork
from replication_extras.analysis import outcome
from replication_extras.analysis.verdict import Verdict
from replication_extras.memory import Memory
from replication_extras.memory.result import ALPHA, Estimate

NAMED = 5  # breaks that are named in the summary
LARGEST = np.log(1e6)  # an interval that reaches beyond this factor has no end worth printing
ALLOWS_FOR = {
    "strict": "allows for nodes that come and go",
    "local": "allows for drifting friendships and timetables",
}


def verdict_lines(verdict: Verdict) -> list[str]:
    """How many links persist, what is left unexplained, and whether the network changes."""
    memory = verdict.memory
    said = outcome.in_words(memory, "day" if _is_daily(memory.times) else "snapshot")
    lines = [f"Persistence: {_ladder(verdict)}", f"Verdict: {said}"]
    if memory.outcome == "excess" or memory.level != "none":
        lines.append(f"One-step memory: {_one_step(memory)}")
    if memory.level == "node":  # the test is too weak for its silence to mean much
        lines.append(f"Between nodes: {_between_nodes(memory)}")
    lines.append(f"Changes: {_changes(verdict)}")
    if verdict.events:
        lines.append(f"Known events: {on_events(verdict.events, 'change')}.")
    return lines + [f"Caution: {note}" for note in memory.notes if note != said]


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


def _is_daily(times: pd.Index) -> bool:
    if isinstance(times, pd.DatetimeIndex):
        times = times.tz_localize(None)  # a day on which the clocks change is still a day
    dated = isinstance(times, pd.DatetimeIndex | pd.TimedeltaIndex)
    return dated and bool((times[1:] - times[:-1] == pd.Timedelta("1D")).all())


def _ladder(verdict: Verdict) -> str:
    if verdict.ladder.isna().any():
        return "Only the last snapshot has links, so none could persist."
    base = 100 if verdict.ladder["observed"] >= 0.05 else 1000
    kept = (base * verdict.ladder).round().astype(int)
    later = "the next day" if _is_daily(verdict.net.times) else "in the next snapshot"
    text = (
        f"Of {base:,} links, {kept['observed']} are there {later}. Friendships alone would keep "
        f"{kept['friendship']}; with the common rhythm, {kept['rhythm']}; with presence, which is "
        f"each node's busy and quiet times, {kept['presence']}."
    )
    memory, step = verdict.memory, verdict.ladder["observed"] - verdict.ladder["presence"]
    if memory.outcome == "excess" and base * (memory.excess["excess"][1] - step) > 1:
        return f"{text} That last count runs high where pairs seldom meet. The verdict corrects it."
    return text


def _one_step(memory: Memory) -> str:
    """How much more the last snapshot matters than older ones."""
    now, then = (
        ("today", "tomorrow") if _is_daily(memory.times) else ("now", "in the next snapshot")
    )
    if memory.cannot_tell:
        return f"The data cannot tell whether a link {now} itself makes one {then} more likely."
    text = f"A link {now} multiplies the odds of one {then} by {_factor(memory.believed)}."
    if memory.p_value >= ALPHA:
        return (
            f"None is shown{' on average' if memory.level == 'node' else ''}. {text} A memory "
            "that lasts longer than one step would mostly cancel in that factor."
        )
    if memory.believed.log_y < 0:
        text += " So links tend to alternate."
    if memory.basis != "plain":
        return f"{text} This is the {memory.basis} estimate, which {ALLOWS_FOR[memory.basis]}."
    if memory.absences:
        return f"{text} This is the plain estimate. Absences add to it, but cannot explain it all."
    return f"{text} This is the plain estimate, and there is no sign of absences to explain it."


def _between_nodes(memory: Memory) -> str:
    chance = "p < 0.001" if memory.node_p_value < 0.001 else f"p = {memory.node_p_value:.2g}"
    bounded = memory.nodes[np.isfinite(memory.nodes).all(axis=1)]
    if len(bounded) < 4 or memory.basis != "plain":  # the nodes' own estimates are plain ones
        return f"That factor differs ({chance})."
    low, high = (_odds(each) for each in bounded["log_y"].quantile([0.25, 0.75]))
    return f"That factor differs ({chance}). For half of the nodes it is between {low} and {high}."


def _changes(verdict: Verdict) -> str:
    breaks, labels = verdict.breaks, verdict.net.times.astype(str)
    drift = "Who meets whom also drifts, which has no date." if verdict.memory.drifts else ""
    if verdict.memory.drifts is None:
        return "They were not sought, because the series is too short."
    if breaks.empty and drift:
        return "Who meets whom drifts gradually. No sudden change was found."
    if breaks.empty:
        return "None was found in who meets whom."
    (t, size), *others = breaks[["snapshot", "size"]][:NAMED].itertuples(index=False)
    largest = f"at {labels[t]}, and replaces {size:.0%} of the pattern."
    if not others:
        return f"There is one sudden change in who meets whom. It is {largest} {drift}".strip()
    rest = ", ".join(f"{labels[t]} ({size:.0%})" for t, size in others)
    count = f"There are {len(breaks)} sudden changes in who meets whom."
    return f"{count} The largest is {largest} Next: {rest}. {drift}".strip()


def _factor(estimate: Estimate) -> str:
    """If the interval is open-ended, the estimate means little, so only the bound is given."""
    if estimate.high > LARGEST or estimate.low < -LARGEST:
        return _range(estimate)
    return f"{_odds(estimate.log_y)} (95% interval {_odds(estimate.low)} to {_odds(estimate.high)})"


def _range(estimate: Estimate) -> str:
    low, high = estimate.low, estimate.high
    if high > LARGEST:
        return "anything" if low < -LARGEST else f"at least {_odds(low)}"
    return f"at most {_odds(high)}" if low < -LARGEST else f"from {_odds(low)} to {_odds(high)}"


def _odds(log_y: float) -> str:
    """Two significant digits, or three where two would round to 1 and so hide which side it is."""
    odds = np.exp(np.clip(log_y, -2 * LARGEST, 2 * LARGEST))
    if 0.995 <= odds < 1.05:
        return f"{odds:.2f}"
    return f"{float(f'{odds:.2g}'):,.0f}" if odds >= 9.95 else f"{odds:#.2g}"
