"""Claims that the order of the days matters."""

from __future__ import annotations

from functools import partial

import numpy as np
import pandas as pd

from replication_extras.paper.claims.rules import Outcome, Rule, in_words, same_if, untestable
from replication_extras.paper.results import Results

NO_PERIOD = "The data does not cover the paper's periods."


def _decay(results: Results) -> Outcome:
    first, third = results["nodes"]["autocovariance_1"], results["nodes"]["autocovariance_3"]
    share = ((third > 0) & (third <= 0.8 * first)).mean()
    cause = (
        f"For the median person it goes from {first.median():.2f} at lag 1 to "
        f"{third.median():.2f} at lag 3."
    )
    return Outcome("shown for a few people", f"{share:.0%} of people", same_if(share > 0.5), cause)


def _lowered(results: Results) -> Outcome:
    real, shuffled = results["nodes"]["persisting_degree"], results["nodes"]["shuffled"]
    share = (shuffled < 0.8 * real).mean()
    return Outcome(
        "shown in the figure",
        f"lower by a fifth or more for {share:.0%} of people",
        same_if(share > 0.5),
        "This tests the order of days, which weekends and terms affect as well as memory.",
    )


def _shares(results: Results, period: str) -> pd.DataFrame:
    rows = results["shuffle_test"].dropna(subset="published")
    return rows[rows["period"] == period].set_index("lag")


def _by_lag(shares: pd.Series) -> str:
    return in_words(f"{share:.0f}% at lag {lag}" for lag, share in shares.items())


def _constant_share(results: Results) -> Outcome:
    rows = _shares(results, "all")
    moves = np.ptp(rows["ours"])
    verdict = same_if((rows["ours"] > 50).all() and moves <= 5)
    cause = f"Our share moves by {moves:.1f} points between lags 1 and 3."
    return Outcome(_by_lag(rows["published"]), _by_lag(rows["ours"]), verdict, cause)


def _falling_share(period: str, results: Results) -> Outcome:
    rows = _shares(results, period)
    if rows.empty:
        return untestable(NO_PERIOD)
    return Outcome(
        _by_lag(rows["published"]),
        _by_lag(rows["ours"]),
        same_if(rows["ours"][1] > 5 >= rows["ours"][3]),
        f"Stretches of the same length that ignore the breaks give {_by_lag(rows['any_window'])}.",
    )


RULES = [
    Rule(
        "decay",
        "Figure 1",
        "The autocovariance is positive, and falls with the lag",
        "Same conclusion if, for most people, it is positive at lag 3 and at least a fifth lower "
        "than at lag 1. It is measured against H2nm.",
        _decay,
        "all days shuffled",
    ),
    Rule(
        "lowered",
        "Figure 2",
        "Shuffling the days lowers the persisting degree",
        "Same conclusion if it does so by at least a fifth for most people.",
        _lowered,
        "all days shuffled",
    ),
    Rule(
        "constant_share",
        "Section VII",
        "Over the year, the share of people who beat the shuffle stays constant with the lag",
        "Same conclusion if the three shares exceed half, and lie within 5 points of each other.",
        _constant_share,
        "all days shuffled",
    ),
    *(
        Rule(
            f"falling_share_{period}",
            "Section VII",
            f"Between the breaks around period {period}, that share falls to nearly 0 by lag 3",
            "Same conclusion if it falls from above 5% to at most 5%.",
            partial(_falling_share, period),
            "periods moved at random",
        )
        for period in ("T1", "T2", "T3")
    ),
]
