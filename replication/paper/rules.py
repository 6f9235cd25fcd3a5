"""The verdicts, and the kinds of rule that several claims share."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import pandas as pd

from replication.paper import published
from replication.paper.results import Results

REPRODUCED, SAME, DIFFERS = "reproduced", "same conclusion", "differs"
UNTESTABLE, UNJUDGED = "not testable on public data", "not judged"
VERDICTS = (REPRODUCED, SAME, DIFFERS, UNTESTABLE)
OTHER_DATA = "Other data: the authors' is private."


class Claim(NamedTuple):
    """One row of the replication report."""

    where: str
    claim: str
    published: str
    ours: str
    verdict: str
    cause: str
    rule: str


def conclusion(holds: bool, if_so: str, if_not: str) -> tuple[str, str]:
    """The verdict and cause for a qualitative claim."""
    return (SAME, if_so) if holds else (DIFFERS, if_not)


def exact_values(results: Results, theirs: pd.Series, ours: pd.Series) -> tuple[str, str, str]:
    """The verdict, cause and rule for numbers that depend on the exact network."""
    rule = (
        "Testable only on a network of the authors' size and dates. Then reproduced if every "
        "value, under the authors' convention, is within 1%."
    )
    dates = pd.DatetimeIndex(results["days"]["date"])
    if len(results["nodes"]) != published.N_NODES or not dates.equals(published.DAYS):
        return UNTESTABLE, OTHER_DATA, rule
    if np.allclose(ours, theirs, rtol=0.01):
        return REPRODUCED, "The same data and convention.", rule
    return DIFFERS, "The data has the authors' size, yet the values do not agree.", rule


def listed(values: pd.Series, digits: int = 0, unit: str = "") -> str:
    """Several numbers in one cell."""
    return "; ".join(f"{value:,.{digits}f}{unit}" for value in values)


def winner(where: str, claim: str, theirs: pd.Series, ours: pd.Series, cause: str) -> Claim:
    """The row for a claim that one model has the least AIC."""

    def lead(aic: pd.Series) -> str:
        best = aic.nsmallest(2)
        return f"{best.index[0]}, by {np.ptp(best):,.0f} over {best.index[1]}"

    verdict = SAME if ours.idxmin() == theirs.idxmin() else DIFFERS
    rule = "Same conclusion if the same model has the least AIC."
    return Claim(where, claim, lead(theirs), lead(ours), verdict, cause, rule)
