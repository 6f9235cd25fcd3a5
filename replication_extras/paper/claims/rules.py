"""What a rule is, and the verdicts that it can give."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple

from replication_extras.paper.results import Results

REPRODUCED, SAME, NO_EVIDENCE, DIFFERS = "reproduced", "same conclusion", "no evidence", "differs"
UNTESTABLE, UNJUDGED = "not testable on public data", "not judged"
VERDICTS = (REPRODUCED, SAME, NO_EVIDENCE, DIFFERS, UNTESTABLE, UNJUDGED)

# Formulas and recounts need no data. Only empirical claims say something about a network.
FORMULA, RECOUNT, EMPIRICAL = "formula", "recount", "empirical"


class Outcome(NamedTuple):
    """What a rule found. The cause is worked out from the same numbers as the verdict."""

    published: str
    ours: str
    verdict: str
    cause: str = ""


class Rule(NamedTuple):
    """One row of the replication report."""

    key: str  # its name in the recorded controls
    where: str
    claim: str
    wording: str
    apply: Callable[[Results], Outcome]
    control: str = ""  # the data on which it ought to fail: a name in ``controls.CONTROLS``


def same_if(holds: object) -> str:
    """The verdict on a qualitative claim."""
    return SAME if holds else DIFFERS


def untestable(cause: str) -> Outcome:
    """The outcome when the data cannot speak to a claim."""
    return Outcome("", "", UNTESTABLE, cause)


def in_words(items: Iterable[object]) -> str:
    """A list as in a sentence: "a, b and c"."""
    *first, last = map(str, items)
    return f"{', '.join(first)} and {last}" if first else last
