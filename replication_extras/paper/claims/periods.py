"""Claims about the paper's three periods: Table III, and Figures 4 and 5."""

from __future__ import annotations

from functools import partial

import numpy as np
import pandas as pd

from replication_extras.paper.claims.order import NO_PERIOD
from replication_extras.paper.claims.rules import Outcome, Rule, in_words, same_if, untestable
from replication_extras.paper.claims.selection import IN_SEGMENTS
from replication_extras.paper.results import Results


def _errors(results: Results, column: str) -> pd.Series:
    return results["table_3"].set_index(["period", "lag", "model"])[column]


def _least_error(column: str, results: Results) -> Outcome:
    if results["table_3"].empty:
        return untestable(NO_PERIOD)
    theirs, ours = (_errors(results, c).unstack().idxmin(axis=1) for c in ("published", column))
    losses = [f"{model} in {period} at lag {lag}" for (period, lag), model in ours.items()]
    losses = [loss for loss, model in zip(losses, ours, strict=True) if model != "H2"]
    return Outcome(
        f"in {(theirs == 'H2').sum()} of {len(theirs)} cases",
        f"in {(ours == 'H2').sum()} of {len(ours)} cases",
        same_if(not losses),
        f"It loses to {in_words(losses)}." if losses else "",
    )


def _falling(errors: pd.Series) -> pd.DataFrame:
    """For each period and model, whether the error is less at lag 3 than at lag 2."""
    return (errors.xs(3, level="lag") < errors.xs(2, level="lag")).unstack()


def _who_falls(falls: pd.DataFrame) -> str:
    cases = [f"{m} in {in_words(falls.index[falls[m]])}" for m in falls if falls[m].any()]
    return "it falls for " + ("; for ".join(cases) or "no model")


def _only_memoryless(results: Results) -> Outcome:
    if results["table_3"].empty:
        return untestable(NO_PERIOD)
    theirs, ours = (_falling(_errors(results, c)) for c in ("published", "consistent"))
    holds = ours["H2nm"].all() and not ours.drop(columns="H2nm").any(axis=None)
    exception = theirs.drop(columns="H2nm").any(axis=None)
    cause = "The paper's own table has an exception." if exception else ""
    return Outcome(_who_falls(theirs), _who_falls(ours), same_if(holds), cause)


def _spread(of_pairs: bool, results: Results) -> Outcome:
    if results["pair_eigenvalues"].empty:
        return untestable(NO_PERIOD)
    groups = results["node_eigenvalues"].query("active").groupby("period")["mean"]
    if of_pairs:
        groups = results["pair_eigenvalues"].groupby(["period", "node"])["eigenvalue"]
    width, medians = (groups.quantile(0.75) - groups.quantile(0.25)).median(), groups.median()
    return Outcome(
        "shown in the figure",
        f"among people with links, the middle half of the values typically spans {width:.2f}, "
        f"and the medians run from {medians.min():z.2f} to {medians.max():.2f}",
        same_if(width > 0.05 and np.ptp(medians) > 0.05),
    )


_EVERY_CASE = "Same conclusion if it does in every period, at both lags."
_SPREAD = (
    "We measure the width of the middle half of the values in each panel or box. Same conclusion "
    "if the median width exceeds 0.05, and the highest and lowest medians differ by over 0.05."
)
RULES = [
    Rule(
        "least_error_theirs",
        "Table III",
        "H2 best matches lags 2 and 3, with H1 and H2nm fitted on other days as the authors did",
        _EVERY_CASE,
        partial(_least_error, "authors_convention"),
        IN_SEGMENTS,
    ),
    Rule(
        "least_error",
        "Table III",
        "H2 best matches lags 2 and 3, with every model fitted on the period",
        _EVERY_CASE,
        partial(_least_error, "consistent"),
        IN_SEGMENTS,
    ),
    Rule(
        "only_memoryless",
        "Table III",
        "Only the memoryless model's error falls from lag 2 to lag 3",
        "Same conclusion if H2nm's falls in every period, and no other model's in any.",
        _only_memoryless,
        IN_SEGMENTS,
    ),
    Rule(
        "node_spread",
        "Figure 4",
        "Mean eigenvalues differ between people and between periods",
        _SPREAD,
        partial(_spread, False),
        "synthetic, identical people",
    ),
    Rule(
        "pair_spread",
        "Figure 5",
        "One person's eigenvalues are widely spread, and differ by person and period",
        _SPREAD,
        partial(_spread, True),
        "synthetic, identical people",
    ),
]
