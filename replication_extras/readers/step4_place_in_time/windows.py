"""Windows of time, aligned to the calendar. Instants are microseconds since 1970, in UTC."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import timedelta, tzinfo
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from replication_extras.readers.errors import Problem, option, quote

SECOND = 1_000_000
HOUR = 3600 * SECOND
DAY = 24 * HOUR
MONTH = round(30.4375 * DAY)  # on average
EARLIEST = -900 * 365 * DAY
LONGEST = 7000 * 365 * DAY  # keeps every instant within the years that Python can name

# Each unit's length, its name, and how a window may spell it.
UNITS: dict[str | None, tuple[float, str, str]] = {
    "W": (7 * DAY, "weeks", "w|weeks?|weekly"),
    "D": (DAY, "days", "d|days?|daily"),
    "h": (HOUR, "hours", "h|hrs?|hours?|hourly"),
    "min": (60 * SECOND, "minutes", "t|mins?|minutes?"),
    "s": (SECOND, "seconds", "s?|secs?|seconds?"),
    "ms": (1000, "milliseconds", "(?-i:ms)"),
    "us": (1, "microseconds", "us"),
    "ns": (0.001, "nanoseconds", "ns"),
}
_MONTHS = {1: "(?-i:M|MS|ME)|mo|months?|monthly", 3: "q|quarters?", 12: "y|years?|yearly"}


@dataclass(frozen=True)
class Window:
    """A fixed length in microseconds, or a number of calendar months and their mean length."""

    length: int
    months: int = 0
    shift: int = 0  # the months after January 1970 at which one such window starts

    @classmethod
    def parse(cls, window: Any) -> Window:
        """From text such as ``10min``, a duration, or a number of seconds."""
        length, months = 0.0, 0.0
        with suppress(ValueError, OverflowError):
            if isinstance(window, timedelta | np.timedelta64):
                length = pd.Timedelta(window) / pd.Timedelta(1, "us")
            elif isinstance(window, Real):
                length = float(window) * SECOND
            elif match := re.fullmatch(r"(\d*\.?\d*) *([a-z]*)", str(window).strip(), re.I):
                count, unit = float(match[1] or bool(match[2])), match[2]
                months = count * sum(n for n, p in _MONTHS.items() if re.fullmatch(p, unit, re.I))
                length = count * sum(n for n, _, p in UNITS.values() if re.fullmatch(p, unit, re.I))
                length += months * MONTH
        if not 1 <= length <= 100 * 366 * DAY or months % 1:
            raise Problem(
                f"{quote(window)} is not a window; pass a length such as 20s, 10min, 1h, 1D, 1W "
                f"or 1month, up to a century, as in {option('window', '1D')}"
            )
        return cls(round(length), int(months))

    def __str__(self) -> str:
        if self.months:
            return f"{self.months}month"
        return next(f"{self.length // n}{u}" for u, (n, *_) in UNITS.items() if not self.length % n)

    @property
    def short(self) -> str:
        """The length as advice gives it, with years as years."""
        return f"{self.months // 12}Y" if self.months and not self.months % 12 else str(self)

    def covering(self, first: int, last: int, zone: tzinfo | None, dated: bool) -> pd.Index:
        """The start of every window, from that of the first instant to that of the last."""
        if not dated:
            return pd.TimedeltaIndex(self._starts(first, last, 0).view("m8[us]"))
        ends = as_dates(np.array([first, last], np.int64), zone)
        local = ends.tz_localize(None).asi8.tolist()
        if self.length <= HOUR and not self.months:  # the hour that clocks repeat counts twice
            return as_dates(self._starts(first, last, first - local[0]), zone)
        if self.months:
            months = np.array(local, "M8[us]").astype("M8[M]").astype(int)
            a, b = (months - self.shift) // self.months
            months = np.arange(a, b + 2) * self.months + self.shift
            starts = months.astype("M8[M]").astype("M8[us]")
        else:
            monday = 4 * DAY if self.length % (7 * DAY) == 0 else 0
            starts = self._starts(local[0], local[1] + self.length, monday)
        dates = localise(as_dates(starts, None), zone).unique()
        return dates[dates <= ends[1]]

    def after(self, start: pd.Timestamp, steps: NDArray[np.int64]) -> pd.DatetimeIndex:
        """The dates that lie so many windows after ``start``, by the calendar."""
        if np.abs(steps).max() > LONGEST / 10 / self.length:
            raise Problem(
                f"the snapshots lie centuries from start, in windows of {self}; start is the date "
                "of snapshot 0, so if the times are years, leave out start and time_unit"
            )
        if self.months:
            return pd.DatetimeIndex([start + pd.DateOffset(months=self.months * k) for k in steps])
        elapsed = pd.TimedeltaIndex((steps.astype(np.int64) * self.length).view("m8[us]"))
        if self.length <= HOUR:
            return start + elapsed
        return localise(start.tz_localize(None) + elapsed, start.tz)

    def _starts(self, first: int, last: int, origin: int) -> NDArray[np.int64]:
        a, b = (first - origin) // self.length, (last - origin) // self.length
        return np.arange(a, b + 1, dtype=np.int64) * self.length + origin


def as_dates(instants: NDArray[Any], zone: tzinfo | None) -> pd.DatetimeIndex:
    """Instants as dates in a zone, or naive ones that mean UTC."""
    dates = pd.DatetimeIndex(instants.view("M8[us]"))
    return dates if zone is None else dates.tz_localize("UTC").tz_convert(zone)


def localise(dates: pd.DatetimeIndex, zone: tzinfo | None) -> pd.DatetimeIndex:
    """Clock readings in a zone. A repeated one is the earlier, and a skipped one moves forward."""
    if zone is None:
        return dates
    return dates.tz_localize(zone, ambiguous=np.ones(len(dates), bool), nonexistent="shift_forward")
