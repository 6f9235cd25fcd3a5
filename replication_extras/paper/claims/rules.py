"""What a rule gives back, and the verdicts that follow from it."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from math import nan
from typing import NamedTuple

from replication_extras.paper.results import Results

REPRODUCED, SAME, NO_EVIDENCE, DIFFERS = "reproduced", "same conclusion", "no evidence", "differs"
UNTESTABLE, UNJUDGED = "not testable on public data", "not judged"
VERDICTS = (REPRODUCED, SAME, NO_EVIDENCE, DIFFERS, UNTESTABLE, UNJUDGED)

# Formulas and recounts need no data. Only empirical claims say something about a network.
FORMULA, RECOUNT, EMPIRICAL = "formula", "recount", "empirical"


class Outcome(NamedTuple):
    """What a rule found. Its words are worked out from the same numbers as its answer."""

    published: str
    ours: str
    holds: bool | None  # None if this data cannot tell
    cause: str = ""  # sentences that can stand alone, since the report prints them in a row
    value: float = nan  # the statistic to set against a control: the larger, the better the claim


class UntestableError(Exception):
    """The data does not cover the dates that a claim is about."""


Rules = dict[str, Callable[[Results], Outcome]]  # by their keys in wording.csv


def in_words(items: Iterable[object]) -> str:
    """A list as in a sentence: "a, b and c"."""
    *first, last = map(str, items)
    return f"{', '.join(first)} and {last}" if first else last
