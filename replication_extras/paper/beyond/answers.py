"""Each question beyond the paper, answered in a sentence from the recorded studies."""

from __future__ import annotations

import pandas as pd

from replication_extras.paper import recorded
from replication_extras.paper.beyond import chance
from replication_extras.paper.beyond.designs import winners


def answers() -> pd.DataFrame:
    """The questions and their answers. The chapters check the wording against the numbers."""
    parts = {
        "Are the breaks better than chance?": _chance,
        "Are they just weekends?": _weekends,
        "Does H2 really win?": _choices,
        "Does H2 predict?": _forecasts,
        "How uncertain are the estimates?": _uncertainty,
        "Does the paper's method give the same elsewhere?": _elsewhere,
    }
    return pd.DataFrame({"question": list(parts), "answer": [part() for part in parts.values()]})


def _chance() -> str:
    scores = chance.scores()
    theirs, best = (scores.loc["all days", who, "authors"] for who in ("authors", "optimal search"))
    return (
        f"Not that we can show. The authors' breaks find {theirs.hits:.0f} of {theirs.events:.0f} "
        f"events, and random days {theirs.expected:.1f} (p = {theirs.p_value:.2f}). The optimal "
        f"search finds {best.hits:.0f} of the {best.events:.0f} in our shorter year, against "
        f"{best.expected:.1f}. But breaks and events both favour Mondays. Of the "
        f"{len(scores)} tests that allow for this, only {(scores['p_shifted'] < 0.05).sum()} has "
        "p below 0.05, which luck could explain."
    )


def _weekends() -> str:
    lists = chance.break_lists()
    times, breaks = lists["all days", "optimal search"]
    edges = times[breaks].day_of_week.isin([0, 5]).sum()
    return (
        f"Many are, since {edges} of the optimal search's {len(breaks)} fall on a Saturday or "
        f"Monday, yet {len(lists['weekdays', 'optimal search'][1])} breaks remain on weekdays "
        "alone."
    )


def _choices() -> str:
    best = winners(recorded.read("choices"))
    aic, bic = (best.xs(penalty, level="penalty") for penalty in ("aic", "bic"))
    return (
        f"It depends on the analyst. Under the paper's AIC, H2 wins {(aic == 'H2').sum()} of "
        f"{len(aic)} reasonable analyses and H3 {(aic == 'H3').sum()}. The BIC picks H3 in "
        f"{(bic == 'H3').sum()} of {len(bic)}, but it does so on a synthetic year drawn from H2 "
        "too."
    )


def _forecasts() -> str:
    rows = recorded.read("forecasts").query("smoothing == 1")
    best = rows.groupby("model")["loss"].min()
    gain = 1 - best / best["yesterday"]
    return (
        "Yes, but no better than its rivals. With its best length of history, H2's log loss is "
        f'{gain["H2"]:.1%} below that of "like today". H3 reaches {gain["H3"]:.1%}, and the '
        f"memoryless H1nm {gain['H1nm']:.1%}."
    )


def _uncertainty() -> str:
    table = recorded.read("coverage").set_index(["drawn", "length", "quantity"]).sort_index()
    ring, short = table.loc["ring"].loc[9:, "coverage"], table.loc["cut", 9, "mean_time"]
    return (
        "On synthetic data from the model itself, 95% intervals hold the truth about "
        f"{ring.mean():.0%} of the time. They do worse on short stretches of a longer history, and "
        f"9 such days understate mean relaxation times by {1 - short.median_ratio:.0%}."
    )


def _elsewhere() -> str:
    rows = recorded.read("workplace_models").query("window == '1h' and count_silent")
    aic = rows.set_index("model")
    lead = {name: aic[name].nsmallest(2).diff().iloc[1] for name in ("no_breaks", "cost")}
    return (
        f"In an office's hourly contacts, {aic['no_breaks'].idxmin()} wins by "
        f"{lead['no_breaks']:,.0f} without breaks, and {aic['cost'].idxmin()} by "
        f"{lead['cost']:,.0f} when each model finds its own."
    )
