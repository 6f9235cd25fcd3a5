"""The outcome in words: how large the excess persistence is, how long it lasts, and its cycle."""

from __future__ import annotations

import numpy as np
import pandas as pd

from replication_extras.memory import Memory
from replication_extras.memory.notes import cannot_tell
from replication_extras.memory.result import MIN_OPEN_SHARE
from replication_extras.memory.rules import NEAR_LAGS, Z_LATER, lags_in_excess, standard_error

RIVALS = "friendship, rhythm and presence"


def in_words(memory: Memory, unit: str) -> str:
    """The verdict's main sentences. A snapshot is called a ``unit``."""
    curve = memory.excess
    within = "Between the sudden changes, links" if memory.breaks else "Links"
    if len(curve) and curve["excess"][1] < -Z_LATER * standard_error(curve)[1]:
        fewer = (
            f"{within} persist less than {RIVALS} would have them. Of 100 links, "
            f"{_of_100(-curve['excess'][1])} fewer are there one {unit} later. Pairs that take "
            "turns give this, and so do friends of friends who meet."
        )
        again = (
            f" Then they come back. {_excess(memory, unit)}" if memory.outcome == "excess" else ""
        )
        return fewer + again
    if memory.outcome == "excess":
        return f"{within} persist beyond {RIVALS}. {_excess(memory, unit)}"
    if memory.outcome == "cannot tell":
        return cannot_tell(memory)
    margin = curve.loc[:NEAR_LAGS, ["low", "high"]].abs().max(axis=None)
    return (
        f"{within} persist as much as {RIVALS} explain, to within {_of_100(margin)} of 100 links "
        f"at lags of 1 to {NEAR_LAGS} {unit}s."
    )


def cycle(curve: pd.DataFrame) -> int | None:
    """The period with which an excess returns, if it does.

    A period's multiples are compared with the half period before each. An excess that only fades is
    higher there, so it has no cycle. Of the periods that pass, the clearest is taken.
    """
    # A lag's error grows with its excess, so the noise is the median error.
    excess, error, clearness = curve["excess"].fillna(0), standard_error(curve).median(), {}
    for period in lags_in_excess(curve).drop(1, errors="ignore"):
        phase, last_peak = curve.index % period, len(curve) // period * period
        peaks, troughs = phase == 0, (phase >= period / 2) & (curve.index < last_peak)
        contrast = peaks / peaks.sum() - troughs / troughs.sum()
        clearness[period] = contrast @ excess / np.linalg.norm(contrast) / error
    best = max(clearness, key=clearness.__getitem__, default=None)
    return int(best) if best and clearness[best] > Z_LATER else None


def _excess(memory: Memory, unit: str) -> str:
    curve, shown = memory.excess, lags_in_excess(memory.excess)
    first = shown[0]
    size, low, high = curve.loc[first]
    # It lasts until it first falls below half of that size.
    lasts = first + int((curve["excess"].loc[first + 1 :] > size / 2).cumprod().sum())
    sentences = [
        f"Of 100 links, {_of_100(size)} more are there {_span(first, unit)} later (95% interval "
        f"{_of_100(low)} to {_of_100(high)})."
    ]
    if lasts == len(curve):
        sentences.append(f"Most of it is still there at the longest lag, {_span(lasts, unit)}.")
    elif shown[-1] > lasts:
        sentences.append(
            f"Most of it lasts {_span(lasts, unit)}, and some is still seen after {shown[-1]}."
        )
    else:
        sentences.append(f"It lasts about {_span(lasts, unit)}.")
    if period := cycle(curve):
        sentences.append(f"It returns in a cycle of {period} {unit}s.")
    if memory.open_share <= MIN_OPEN_SHARE:
        sentences.append(
            f"This rests on {memory.open_share:.0%} of the links that persist, since the others "
            "follow from who is around."
        )
    sentences.append(
        "The data does not name the cause: memory, changing friendships and people who keep to one "
        "setting can all do this."
    )
    return " ".join(sentences)


def _span(length: int, unit: str) -> str:
    return f"one {unit}" if length == 1 else f"{length} {unit}s"


def _of_100(share: float) -> str:
    """Two significant digits."""
    return np.format_float_positional(100 * share, 2, fractional=False, trim="-")
