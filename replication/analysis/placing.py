"""Putting a user's events on the time axis of their contacts."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd


def event_positions(events: list[Any], times: pd.Index, notes: list[str]) -> list[int]:
    """The snapshot that holds each event."""
    dated = isinstance(times, pd.DatetimeIndex)
    if dated != isinstance(events[0], pd.Timestamp):
        need = "dates" if dated else "numbers (or date the contacts with --start)"
        raise ValueError(f"the events must be {need}, like the contacts' times; got {events[0]}")
    when = pd.Index(events)
    if dated:  # an event without a zone is on the contacts' clock
        when = (when if when.tz is None else when.tz_convert(times.tz)).tz_localize(None)
        when = when.tz_localize(
            times.tz, ambiguous=np.ones(len(when), bool), nonexistent="shift_forward"
        )
    elif isinstance(times, pd.TimedeltaIndex):
        when = pd.to_timedelta(when, unit="s")
    inside = (when >= times[0]) & (when < _end(times))
    if not inside.any():
        raise ValueError(f"none of the events falls within the contacts, {times[0]} to {times[-1]}")
    if not inside.all():
        notes.append(f"Events outside the contacts' times were left out: {(~inside).sum()}.")
    return [int((times <= moment).sum()) - 1 for moment in when[inside]]


def _end(times: pd.Index) -> Any:
    """When the last window closes. Windows may be calendar months, or days of 23 or 25 hours."""
    if not isinstance(times, pd.DatetimeIndex):
        return times[-1] + (times[-1] - times[-2])
    before, last = times[-2:].tz_localize(None)
    if before.day == last.day == 1 and before.month != last.month:
        months = 12 * (last.year - before.year) + last.month - before.month
        return times[-1] + pd.DateOffset(months=months)
    days = (last - before).days
    return times[-1] + (pd.DateOffset(days=days) if days else times[-1] - times[-2])
