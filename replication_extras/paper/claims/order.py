"""Claims that the order of the days matters."""

from __future__ import annotations

from functools import partial

import pandas as pd

from replication_extras.paper import published
from replication_extras.paper.claims.rules import Outcome, Rules, UntestableError, in_words
from replication_extras.paper.results import Results


def _decay(results: Results) -> Outcome:
    first, third = results["nodes"]["autocovariance_1"], results["nodes"]["autocovariance_3"]
    share, fall = ((third > 0) & (third < first)).mean(), (first - third).median()
    cause = (
        f"For the median person it goes from {first.median():.2f} at lag 1 to "
        f"{third.median():.2f} at lag 3."
    )
    return Outcome("shown for a few people", f"{share:.0%} of people", share > 0.5, cause, fall)


def _lowered(results: Results) -> Outcome:
    real, shuffled = results["nodes"]["persisting_degree"], results["nodes"]["shuffled"]
    share = (shuffled < real).mean()
    lost = 100 * (1 - shuffled.sum() / real.sum()) if real.any() else 0.0
    cause = (
        f"Shuffling the days removes {lost:.0f}% of our persisting links. That tests the order of "
        "the days, which weekends and terms affect as well as memory."
    )
    return Outcome("shown in the figure", f"{share:.0%} of people", share > 0.5, cause, lost)


def _by_lag(shares: pd.Series) -> str:
    return in_words(f"{share:.0f}% at lag {lag}" for lag, share in shares.items())


def _shares(period: str, results: Results) -> Outcome:
    rows = results["shuffle_test"].dropna(subset="published")
    rows = rows[rows["period"] == period].set_index("lag")
    if rows.empty:
        raise UntestableError
    first, third = rows["ours"][[1, 3]]
    words = _by_lag(rows["published"]), _by_lag(rows["ours"])
    if period == "all":
        cause = f"At lag 3 we find {third:.0f}%, where chance would give about 2.5%."
        return Outcome(*words, third >= first > 50, cause, third)
    nearly_0 = published.table("shuffle").query("period != 'all' and lag == 3")["published"].max()
    cause = (
        f"Stretches as long as {period} that ignore the breaks give {_by_lag(rows['any_window'])}."
    )
    return Outcome(*words, first > nearly_0 >= third, cause, first - third)


RULES: Rules = {
    "decay": _decay,
    "lowered": _lowered,
    "constant_share": partial(_shares, "all"),
    **{f"falling_share_{period}": partial(_shares, period) for period in ("T1", "T2", "T3")},
}
