"""Each question beyond the paper, answered in a sentence from the recorded studies."""

from __future__ import annotations

import pandas as pd

from replication.paper import recorded
from replication.paper.beyond import chance
from replication.paper.beyond.choices import winners


def answers() -> pd.DataFrame:
    """The questions and their answers. The chapters check the wording against the numbers."""
    parts = {
        "Are the breaks better than chance?": _chance,
        "Are they just weekends?": _weekends,
        "Does node-specific memory really win?": _choices,
        "Does it predict?": _forecasts,
        "How uncertain are the estimates?": _uncertainty,
        "Does it hold elsewhere?": _elsewhere,
    }
    return pd.DataFrame({"question": list(parts), "answer": [part() for part in parts.values()]})


def _chance() -> str:
    scores = chance.scores()
    theirs, best = (scores.loc["all days", who, "authors"] for who in ("authors", "optimal search"))
    return (
        f"The authors' are not shown to be ({theirs.hits:.0f} events found, {theirs.expected:.1f} "
        f"by chance, p = {theirs.p_value:.2f}), while the optimal search's may be "
        f"({best.hits:.0f} against {best.expected:.1f}, p = {best.p_value:.3f}, or "
        f"{best.p_shifted:.2f} when shifted by whole weeks, the best of several tests)."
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
    wins = winners(recorded.read("choices")).value_counts()
    draws = recorded.read("selection_with_breaks").query("truth == 'H2'")
    return (
        f"Not reliably: across {wins.sum()} reasonable choices H2 wins {wins['H2']} and H3 "
        f"{wins['H3']}, while on synthetic networks drawn from H2 the paper's method picks H2 in "
        f"{(draws['H2'] < draws['H3']).sum()} of {len(draws)}."
    )


def _forecasts() -> str:
    loss = recorded.read("forecasts").query("history == 28 and smoothing == 1").set_index("model")
    gain = 1 - loss["loss"] / loss["loss"]["yesterday"]
    return (
        f'Yes, from four weeks of history H2 has a log loss {gain["H2"]:.1%} below "same as '
        f'yesterday", as do H3 ({gain["H3"]:.1%}) and the memoryless H1nm ({gain["H1nm"]:.1%}).'
    )


def _uncertainty() -> str:
    table = recorded.read("coverage").set_index(["drawn", "length", "quantity"]).sort_index()
    ring, short = table.loc["ring"].loc[9:, "coverage"], table.loc["cut", 9, "mean_time"]
    return (
        f"On synthetic rings of 9 days or more, 95% intervals cover {ring.min():.0%} to "
        f"{ring.max():.0%} of the time, but in our example 9 days cut from a longer history "
        "understate mean "
        f"relaxation times by {1 - short.median_ratio:.0%}, and cover them {short.coverage:.0%} "
        "of the time."
    )


def _elsewhere() -> str:
    rows = recorded.read("workplace_models").query("window == '1h' and count_silent")
    aic = rows.set_index("model")
    return (
        f"Memory does, but in the hourly workplace contacts {aic['no_breaks'].idxmin()} wins only "
        f"without breaks; with them {aic['cost'].idxmin()} wins, as on the MIT data."
    )
