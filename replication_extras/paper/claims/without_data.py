"""Claims that need no download: formulas, and recounts of what the authors published."""

from __future__ import annotations

from functools import partial
from itertools import product

import numpy as np
import pandas as pd

from replication import Chain
from replication_extras.events import score_events
from replication_extras.paper import authors, published
from replication_extras.paper.claims.rules import Outcome, Rules, in_words
from replication_extras.paper.results import Results

X, Y, T = 0.05, 15.0, 9  # where the formulas are tried


def _formula(name: str, _: Results) -> Outcome:
    a = np.array(list(product((0, 1), repeat=T)))
    weight = X ** a.sum(axis=1) * Y ** (a * np.roll(a, 1, axis=1)).sum(axis=1)
    exact = np.average({"p": a[:, 0], "q": a[:, 0] * a[:, 1]}[name], weights=weight)

    r = float(Chain.from_weights(X, Y).second_eigenvalue())
    p = 0.5 + (X * Y - 1) / (2 * np.sqrt(4 * X + (X * Y - 1) ** 2)) * (1 - r**T) / (1 + r**T)
    printed = {"p": p, "q": p**2 + p * (1 - p) * (r + r ** (T - 1)) / (1 + r**T)}[name]
    values = (
        f"its formula gives {printed:.6f} for x = {X}, y = {Y:g} and {T} days",
        f"{exact:.6f}, by summing over all {len(a)} possible histories",
    )
    holds = abs(printed - exact) < 1e-12
    cause = "The error fades on long series. The journal version may have mended it."
    return Outcome(*values, holds, "" if holds else cause)


def _table_1(model: str, _: Results) -> Outcome:
    row = authors.table_1().set_index("model").loc[model]
    gap = abs(row["ours"] - row["published"])
    return Outcome(
        f"{row['published']:.2f}",
        f"{row['ours']:.2f}, give or take {row['error']:.1f}",
        gap <= 2 * row["error"],
        "Computed from the degrees in the authors' Figure 2. The error comes from reading pixels.",
    )


def _events_found(_: Results) -> Outcome:
    days = published.DAYS
    events = published.events(days)
    score = score_events(published.breaks(days), events, len(days))
    return Outcome(
        f"{published.N_HITS} of {len(events)} events",
        f"{score.hits} of {len(events)} events",
        score.hits == published.N_HITS,
        f"The authors' breaks find {score.hits} of {len(events)} events. As many random days find "
        f"{score.expected:.1f} on average, and do as well {score.p_value:.0%} of the time.",
    )


def _longest_periods(_: Results) -> Outcome:
    days = published.DAYS
    breaks = published.breaks(days)
    lengths = pd.Series(np.diff([0, *breaks, len(days)]), days[[0, *breaks]])
    starts = pd.DatetimeIndex(published.table("periods")["start"])
    ranks = lengths.rank(method="min", ascending=False)[starts].astype(int)
    ours = f"by length they rank {in_words(ranks)} among {len(lengths)} segments"
    holds = (ranks <= len(lengths) / 3).all()
    return Outcome("three of the longest", ours, holds, "No result rests on this.")


FORMULAS: Rules = {name: partial(_formula, name) for name in ("p", "q")}
RECOUNTS: Rules = {
    **{f"table_1_{model}": partial(_table_1, model) for model in ("H2nm", "H3nm")},
    "authors_hits": _events_found,
    "longest": _longest_periods,
}
