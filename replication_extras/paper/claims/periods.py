"""Claims about the paper's three periods: Table III, and Figures 4 and 5."""

from __future__ import annotations

from functools import partial

import pandas as pd

from replication_extras.paper.claims.rules import Outcome, Rules, UntestableError, in_words
from replication_extras.paper.results import Results


def _errors(results: Results, column: str) -> pd.DataFrame:
    if results["table_3"].empty:
        raise UntestableError
    return results["table_3"].pivot(index=["lag", "period"], columns="model", values=column)


def _least_error(column: str, how: str, results: Results) -> Outcome:
    theirs, ours = _errors(results, "published"), _errors(results, column)
    best = ours.idxmin(axis=1)
    cases = [f"in {(t.idxmin(axis=1) == 'H2').sum()} of {len(t)} cases" for t in (theirs, ours)]
    rivals = sorted(set(best) - {"H2"})
    rest = f", and {in_words(rivals)} in the rest" if rivals else ""
    lead = 100 * (1 - ours["H2"] / ours.drop(columns="H2").min(axis=1)).median()
    cause = f"{how}, H2 has the least error {cases[1]}{rest}."
    return Outcome(cases[0], cases[1], not rivals, cause, lead)


def _who_falls(fall: pd.DataFrame) -> str:
    cases = [f"{m} in {in_words(fall.index[fall[m] > 0])}" for m in fall if fall[m].max() > 0]
    return "it falls for " + ("; for ".join(cases) or "no model")


def _only_memoryless(results: Results) -> Outcome:
    errors = (_errors(results, column) for column in ("published", "consistent"))
    theirs, ours = (100 * (1 - each.loc[3] / each.loc[2]) for each in errors)
    falls = ours["H2nm"] > 0
    cause = f"From lag 2 to lag 3, H2nm's error falls in {falls.sum()} of {len(falls)} periods."
    holds = falls.all() and not (ours.drop(columns="H2nm") > 0).any(axis=None)
    return Outcome(_who_falls(theirs), _who_falls(ours), holds, cause, ours["H2nm"].mean())


def _spread(of_pairs: bool, results: Results) -> Outcome:
    if results["pair_eigenvalues"].empty:
        raise UntestableError
    groups = results["node_eigenvalues"].query("active").groupby("period")["mean"]
    if of_pairs:
        groups = results["pair_eigenvalues"].groupby(["period", "node"])["eigenvalue"]
    width, medians = (groups.quantile(0.75) - groups.quantile(0.25)).median(), groups.median()
    ours = f"the interquartile range is typically {width:.3f}"
    cause = (
        f"Among people with links, our medians run from {medians.min():z.2f} to "
        f"{medians.max():.2f}, and {ours}."
    )
    return Outcome("shown in the figure", ours, width > 0, cause, width)


RULES: Rules = {
    "least_error_theirs": partial(_least_error, "authors_convention", "Fitted in the authors' way"),
    "least_error": partial(_least_error, "consistent", "With all models fitted to the period"),
    "only_memoryless": _only_memoryless,
    "node_spread": partial(_spread, False),
    "pair_spread": partial(_spread, True),
}
