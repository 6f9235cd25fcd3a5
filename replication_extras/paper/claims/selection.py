"""Claims about which model is best, and about the best model's breaks."""

from __future__ import annotations

import numpy as np
import pandas as pd

from replication_extras.events import score_events
from replication_extras.paper import published
from replication_extras.paper.claims.rules import Outcome, Rule, same_if, untestable
from replication_extras.paper.results import Results

LEAST_AIC = "Same conclusion if the same model has the least AIC."
NO_DATES = "The data covers none of the authors' dates."
IN_SEGMENTS = "days shuffled between the authors' breaks"


def _lead(aic: pd.Series) -> str:
    best = aic.nsmallest(2)
    return f"{best.index[0]} wins, {np.ptp(best):,.0f} ahead of {best.index[1]}"


def _winner(table: pd.DataFrame, column: str, cause: str) -> Outcome:
    theirs, ours = table["published"], table[column]
    return Outcome(_lead(theirs), _lead(ours), same_if(ours.idxmin() == theirs.idxmin()), cause)


def _per_day(results: Results) -> Outcome:
    table = results["table_1"].set_index("model")
    extra = 2 * (len(results["nodes"]) - 1)
    gain = table["authors_convention"]["H3nm"] - table["authors_convention"]["H2nm"] + extra
    cause = f"On this scale H2nm fits {gain:,.0f} better than H3nm, at a price of {extra:,}."
    return _winner(table, "authors_convention", cause)


def _memoryless(results: Results) -> Outcome:
    table = results["table_1"].set_index("model")
    cause = (
        f"Without breaks, {table['consistent'].idxmin()} wins. The paper's lead is per day, so the "
        "two leads are on different scales."
    )
    return _winner(table, "consistent_own_breaks", cause)


def _memory_helps(results: Results) -> Outcome:
    table = results["table_2"].set_index("model")
    gain = table.loc["H2nm"] - table.loc[["H1", "H2", "H3"]].min()
    given, own = gain["consistent"], gain["consistent_own_breaks"]
    return Outcome(
        f"memory gains {gain['published']:,.0f} in AIC",
        f"it gains {given:,.0f} on the authors' breaks, and {own:,.0f} on each model's own",
        same_if(min(given, own) > 0),
        "This row judges only the paper's test, and chapter 11 has another. The published gain is "
        "inflated, because H2nm was scored away from its best fit.",
    )


def _on_their_breaks(results: Results) -> Outcome:
    if not published.breaks(_days(results)):
        return untestable(NO_DATES)
    table = results["table_2"].set_index("model")
    return _winner(table, "consistent", "The authors chose those breaks with H2.")


def _on_own_breaks(results: Results) -> Outcome:
    table = results["table_2"].set_index("model")
    counts = table["n_own_breaks"]
    cause = f"H2 takes {counts['H2']} breaks. H3, whose breaks are cheaper, takes {counts['H3']}."
    return _winner(table, "consistent_own_breaks", cause)


def _days(results: Results) -> pd.DatetimeIndex:
    return pd.DatetimeIndex(results["days"]["date"])


def _events(results: Results) -> Outcome:
    days, breaks = _days(results), np.flatnonzero(results["days"]["our_break"])
    if not (events := published.events(days)):
        return untestable(NO_DATES)
    score, listed = score_events(breaks, events, len(days)), len(published.events(published.DAYS))
    return Outcome(
        f"{published.N_HITS} of {listed} events, with {published.N_BREAKS} breaks",
        f"{score.hits} of {len(events)} events, with {len(breaks)} breaks",
        same_if(score.recall >= published.N_HITS / listed),
        f"The same number of random days finds {score.expected:.1f} events on average.",
    )


RULES = [
    Rule(
        "per_day",
        "Table I",
        "H2nm is the best memoryless model, with the likelihood per day as the authors had it",
        LEAST_AIC,
        _per_day,
        "people's names shuffled each day",
    ),
    Rule(
        "memoryless",
        "Table I",
        "H2nm is the best memoryless model, with the full likelihood and each model's own breaks",
        LEAST_AIC,
        _memoryless,
        "people's names shuffled each day",
    ),
    Rule(
        "memory_helps",
        "Table II",
        "Memory beats no memory",
        "Same conclusion if the best model with memory has a lower AIC than H2nm on both sets of "
        "breaks.",
        _memory_helps,
        IN_SEGMENTS,
    ),
    Rule(
        "their_breaks",
        "Table II",
        "Memory per person (H2) is best, on the authors' breaks",
        LEAST_AIC,
        _on_their_breaks,
        IN_SEGMENTS,
    ),
    Rule(
        "own_breaks",
        "Table II",
        "Memory per person (H2) is best, when each model finds its own breaks",
        LEAST_AIC,
        _on_own_breaks,
        IN_SEGMENTS,
    ),
    Rule(
        "events",
        "Figure 3",
        "H2's breaks find about half of the known events",
        "Same conclusion if our breaks find at least the published share of the events.",
        _events,
        "breaks on random days",
    ),
]
