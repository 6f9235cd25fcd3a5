"""Claims about which model is best, and about the best model's breaks."""

from __future__ import annotations

import numpy as np
import pandas as pd

from replication_extras.events import score_events
from replication_extras.paper import published
from replication_extras.paper.claims.rules import Outcome, Rules, UntestableError
from replication_extras.paper.results import Results


def _wins(aic: pd.Series) -> str:
    best = aic.nsmallest(2)
    return f"{best.index[0]} wins, {np.ptp(best):,.0f} ahead of {best.index[1]}"


def _winner(table: pd.DataFrame, column: str, how: str, remark: str = "") -> Outcome:
    """The statistic is the lead that the paper's winner has here over its nearest rival."""
    theirs, ours = (table.set_index("model")[name] for name in ("published", column))
    lead = ours.drop(theirs.idxmin()).min() - ours[theirs.idxmin()]
    return Outcome(_wins(theirs), _wins(ours), lead > 0, f"{how}, {_wins(ours)}{remark}.", lead)


def _memoryless(results: Results) -> Outcome:
    table = results["table_1"]
    how = "With each model's own breaks, as the paper's text describes"
    remark = f". Without breaks, {table.set_index('model')['consistent'].idxmin()} wins"
    return _winner(table, "consistent_own_breaks", how, remark)


def _memory_helps(results: Results) -> Outcome:
    table = results["table_2"].set_index("model")
    gain = table.loc["H2nm"] - table.loc[["H1", "H2", "H3"]].min()
    given, own = gain["consistent"], gain["consistent_own_breaks"]
    ours = f"it gains {given:,.0f} on the authors' breaks, and {own:,.0f} on each model's own"
    cause = f"Memory lowers our AIC by {given:,.0f}. The published H2nm is not at its best fit."
    theirs = f"memory gains {gain['published']:,.0f} in AIC"
    return Outcome(theirs, ours, min(given, own) > 0, cause, given)


def _on_their_breaks(results: Results) -> Outcome:
    if not published.breaks(pd.DatetimeIndex(results["days"]["date"])):
        raise UntestableError
    remark = ". Those breaks were chosen for H2"
    return _winner(results["table_2"], "consistent", "On the authors' breaks", remark)


def _on_own_breaks(results: Results) -> Outcome:
    table = results["table_2"]
    counts = table.set_index("model")["n_own_breaks"]
    remark = f". H2 makes {counts['H2']} breaks, and H3 makes {counts['H3']}"
    return _winner(table, "consistent_own_breaks", "With each model's own breaks", remark)


def _events(results: Results) -> Outcome:
    days = pd.DatetimeIndex(results["days"]["date"])
    if not (events := published.events(days)):
        raise UntestableError
    breaks, listed = np.flatnonzero(results["days"]["our_break"]), published.events(published.DAYS)
    score = score_events(breaks, events, len(days))
    ours = f"{score.hits} of {len(events)} events"
    return Outcome(
        f"{published.N_HITS} of {len(listed)} events, with {published.N_BREAKS} breaks",
        f"{ours}, with {len(breaks)} breaks",
        score.recall >= published.N_HITS / len(listed),
        f"Our {len(breaks)} breaks find {ours}, and as many random days find {score.expected:.1f}.",
        score.hits,
    )


RULES: Rules = {
    "per_day": lambda results: _winner(results["table_1"], "authors_convention", "Scored per day"),
    "memoryless": _memoryless,
    "memory_helps": _memory_helps,
    "their_breaks": _on_their_breaks,
    "own_breaks": _on_own_breaks,
    "events": _events,
}
