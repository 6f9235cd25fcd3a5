"""The recorded breaks against both lists of events, under two kinds of chance."""

from __future__ import annotations

import json

import pandas as pd

from replication_extras.events import score_events
from replication_extras.paper import published, recorded


def break_lists() -> dict[tuple[str, str], tuple[pd.DatetimeIndex, list[int]]]:
    """H2's calendar and breaks, by the days used and by who or what found them."""
    days = pd.DatetimeIndex(recorded.read("days")["date"])
    calendars = {"1D": ("all days", days), "weekdays": ("weekdays", days[days.day_of_week < 5])}
    found = {("all days", "authors"): (published.DAYS, published.breaks(published.DAYS))}
    rows = recorded.read("choices").query("penalty == 'aic' and count_silent and min_length == 2")
    for row in rows.dropna().sort_values("method", ascending=False, kind="stable").itertuples():
        name, times = calendars[row.series]
        found[name, f"{row.method} search"] = times, json.loads(row.breaks)
    return found


def scores() -> pd.DataFrame:
    """One row for each list of breaks and list of events."""
    rows = {}
    for (days, finder), (times, breaks) in break_lists().items():
        for source in published.EVENT_LISTS:
            events, week = published.events(times, source), 5 if days == "weekdays" else 7
            random, shifted = (
                score_events(breaks, events, len(times), period=p) for p in (None, week)
            )
            rows[days, finder, source] = {
                "breaks": len(breaks),
                "events": len(events),
                **vars(random),
                "expected_shifted": shifted.expected,
                "p_shifted": shifted.p_value,
            }
    return pd.DataFrame.from_dict(rows, "index").rename_axis(["days", "found by", "events from"])
