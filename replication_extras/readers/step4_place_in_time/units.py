"""What parsed times mean: dates, durations, snapshot numbers, or counts of some unit."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import tzinfo
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from replication_extras.readers import limits
from replication_extras.readers.account import Notes
from replication_extras.readers.errors import Problem, option, quote, refuse
from replication_extras.readers.options import Options
from replication_extras.readers.spelling import headers, times
from replication_extras.readers.spelling.periods import period_dates, possible_periods
from replication_extras.readers.step4_place_in_time import spacing, windows
from replication_extras.readers.step4_place_in_time.windows import SECOND, UNITS, Window, localise

# For numbers such as 1990 or 202111: the unit in a header that means them, and their own window.
PERIODS = {
    "years": ("year", "1Y"),
    "quarters": ("quarter", "3month"),
    "months": ("month", "1month"),
    "ISO weeks": ("W", "1W"),
}
_MANY_SNAPSHOTS = 50_000  # past which an analysis takes minutes
_CHOOSE_UNIT = (
    f"say what they count, as in {option('time_unit', 's')} for seconds, "
    "or ms, us, ns, min, h, D, W or snapshot"
)


@dataclass(frozen=True)
class Times:
    """Dates, durations or snapshot numbers, and what they were made from."""

    values: pd.Index
    unit: str | None  # "snapshot", or a key of UNITS or PERIODS, if they were numbers
    meaning: str  # in words
    check_steps: bool = True  # not if the unit is in doubt, or the caller vouches for snapshots

    @property
    def whole(self) -> str | None:
        """``snapshot``, ``year`` or ``day``, if each time names a whole one and not an instant."""
        if self.unit == "snapshot":
            return "snapshot"
        if self.unit == "years":
            return "year" if self.values.is_normalized and self.values.is_year_start.all() else None
        return "day" if self.meaning in ("dates", *PERIODS) and self.values.is_normalized else None


def interpret(
    values: pd.Index, name: str, options: Options, notes: Notes, lengths: pd.Index | None = None
) -> Times:
    """Give parsed times their meaning. Where they have their own, ``time_unit`` is the lengths'."""
    unit = options.time_unit
    plain_lengths = lengths is not None and lengths.dtype.kind != "m"
    if values.dtype.kind in "if" and (unit is None or plain_lengths):
        dates = times.compact_dates(values.to_numpy())
        values = values if dates is None else dates
    if isinstance(values, pd.DatetimeIndex):
        if options.start is not None or (unit and not (plain_lengths and unit in UNITS)):
            raise Problem("the times are dates, so leave out time_unit and start")
        return Times(values, unit, "dates")
    if isinstance(values, pd.TimedeltaIndex):
        values = values if options.start is None else start_of(options) + values
        return Times(values, unit if unit in UNITS else None, "durations")
    numbers, n_notes = values.to_numpy(), len(notes.all)
    unit = unit or _Numbers(numbers, name, options).unit(lengths, notes)
    if unit in PERIODS:
        return Times(period_dates(numbers, unit), unit, unit)
    check_steps = len(notes.all) == n_notes and options.time_unit != "snapshot"
    if unit == "snapshot":
        return Times(values.rename(name), unit, "snapshot numbers", check_steps)
    values, meaning = from_numbers(numbers, unit, options)
    return Times(values, unit, meaning, check_steps)


def from_numbers(numbers: NDArray[Any], unit: str, options: Options) -> tuple[pd.Index, str]:
    """Numbers of a unit as dates or durations, and that meaning in words."""
    (scale, name, _), elapsed = UNITS[unit], elapsed_time(numbers, unit)
    if options.start is not None:
        start = start_of(options)
        if scale >= windows.DAY:  # days follow the calendar across a change of clocks
            return localise(start.tz_localize(None) + elapsed, start.tz), f"{name} since {start}"
        return start + elapsed, f"{name} since {start}"
    if scale <= SECOND and float(numbers.max()) * scale >= times.UNIX_SECONDS[0] * SECOND:
        dates = pd.DatetimeIndex(elapsed.asi8.view("M8[us]"), copy=False)
        return dates.tz_localize("UTC") if options.timezone else dates, f"Unix {name}"
    return elapsed, f"relative {name}"


def elapsed_time(numbers: NDArray[Any], unit: str | None) -> pd.TimedeltaIndex:
    """Numbers of a unit as durations."""
    scale, name, _ = UNITS[unit]
    bad = (numbers < windows.EARLIEST / scale) | (numbers > windows.LONGEST / scale)
    refuse(bad, f"{{}} {name} is centuries; correct the row, or {_CHOOSE_UNIT}", numbers)
    if numbers.dtype.kind == "i":
        numbers = numbers.astype(np.int64, copy=False)
        ticks = numbers * int(scale) if scale >= 1 else numbers // 1000
    else:  # a fraction of a day cannot hold 10:00 exactly, and must not fall just short of it
        ticks = np.round(numbers * scale, -3 if scale > SECOND else 0).astype(np.int64)
    return pd.TimedeltaIndex(ticks.view("m8[us]"), copy=False)


class _Numbers:
    """Times that are plain numbers, and the evidence for what they count."""

    def __init__(self, values: NDArray[Any], name: str, options: Options) -> None:
        self.values, self.low, self.high = values, float(values.min()), float(values.max())
        self.window = None if options.window is None else Window.parse(options.window)
        self.dated = options.start is not None
        self.header = headers.unit_in(name)
        periods = possible_periods(values)
        self.named = [period for period in periods if PERIODS[period][0] == self.header]
        self.periods = self.named or periods
        self.serial = 30_000 < self.low <= self.high < 60_000  # a spreadsheet's days, 1982 to 2064
        self.said = f"the times run from {self.low:.15g} to {self.high:.15g}"

    def unit(self, lengths: pd.Index | None, notes: Notes) -> str:
        """The first that fits: the header's unit, Unix time, snapshots, a period, or seconds."""
        unix = times.unix_unit(self.low, self.high)
        if self.header and self.header != unix and self._header_fits():
            return self.header
        if unix and self.dated:
            raise Problem(f"{self.said}, like Unix times; leave out start, or {_CHOOSE_UNIT}")
        if unix:
            return unix
        if self.high >= times.UNIX_SECONDS[0]:
            stray = np.abs(self.values - np.median(self.values)).argmax()
            message = f"{self.said}, which fits no one unit; correct this row, or {_CHOOSE_UNIT}"
            raise Problem(message, row=int(stray))
        if self.window is None:
            return self._as_snapshots(notes)
        for period in self.periods:
            if Window.parse(PERIODS[period][1]).length <= self.window.length:
                if self.dated:
                    raise Problem(self._other_readings("which is odd for a time since start"))
                return period
        return self._as_seconds(self.window, lengths, notes)

    def _header_fits(self) -> bool:
        scale = UNITS[self.header][0] if self.header in UNITS else np.inf
        if not abs(self.high) * scale < times.UNIX_SECONDS[1] * SECOND:
            return False  # as with Unix times under the name "day"
        if self.values.dtype.kind == "f":
            return True
        # With no window, days 1, 2, 3 are snapshot numbers.
        return self.window.length >= scale if self.window else self.high >= limits.MAX_SNAPSHOTS

    def _as_snapshots(self, notes: Notes) -> str:
        span = self.high - self.low
        step = np.gcd.reduce((self.values - self.low).clip(0, 2**53).astype(np.int64))
        odd = f"in steps of {step}, which is odd for snapshot numbers"
        like_a_sensor = step >= 10 and span >= 50 * step and self.header != "year"
        new_year = str(self.low)[:4] != str(self.high)[:4]  # where months jump: 202112, 202201
        if like_a_sensor or (self.dated and self.named):
            raise Problem(self._other_readings(odd))
        if span >= _MANY_SNAPSHOTS:
            notes.doubt(self._other_readings(f"and {span + 1:,.0f} snapshots are slow to analyse"))
        elif self.periods and (self.dated or (new_year and self.periods != ["years"])):
            notes.doubt(self._other_readings(odd))
        return "snapshot"

    def _as_seconds(self, window: Window, lengths: pd.Index | None, notes: Notes) -> str:
        longest = 0 if lengths is None else lengths.max()
        longest = longest.total_seconds() if isinstance(longest, pd.Timedelta) else longest
        short = (self.high - self.low + longest) * SECOND < window.length
        odd = "which in seconds is less than one window" if short else "which is odd for seconds"
        needs_calendar = self.dated or window.months
        if ((short or self.named) and needs_calendar) or (short and self.serial):
            raise Problem(self._other_readings(odd))
        if short or self.named or self.header in UNITS.keys() - {"s"}:
            notes.doubt(self._other_readings(odd))
        return "s"

    def _other_readings(self, fault: str) -> str:
        """The fault, and what else the numbers could be, each with the options that say so."""
        undated = "leave out start (--start) and " if self.dated else ""
        ways = {p: f"{undated}pass {option('window', PERIODS[p][1])}" for p in self.periods}
        if self.serial:
            days = f"pass {option('time_unit', 'D')} and {option('start', '1899-12-30')}"
            ways["a spreadsheet's serial dates"] = days
        if self.window is None:
            scale, name, _ = UNITS.get(self.header, UNITS["s"])
            ways[name] = spacing.ask_for_window(self.values * (scale / SECOND))
        bare = "leave out window (--window) and " if self.window and not self.dated else ""
        ways["snapshot numbers"] = f"{bare}pass {option('time_unit', 'snapshot')}"
        advice = [f"if they are {kind}, {way}" for kind, way in ways.items()]
        otherwise = [f"otherwise {_CHOOSE_UNIT}"] if self.window else []
        return "; ".join([f"{self.said}, {fault}", *advice, *otherwise])


def check_unit(unit: str) -> None:
    """Refuse an option ``time_unit`` that is unknown."""
    if unit not in ("snapshot", *UNITS):
        raise Problem(
            f"unknown time unit {quote(unit)}; years and months need only a window, as in "
            f"{option('window', '1Y')}, and for other times {_CHOOSE_UNIT}"
        )


def zone_named(zone: str | tzinfo) -> tzinfo:
    """The option ``timezone``."""
    try:
        return zone if isinstance(zone, tzinfo) else ZoneInfo(zone)
    except (KeyError, ValueError, OSError):
        example = option("timezone", "Europe/Paris")
        raise Problem(f"unknown time zone {quote(zone)}; pass a name like {example}") from None


def in_zone(values: pd.Index, options: Options) -> pd.Index:
    """Dates in the chosen zone, if any. Other times stay as they are."""
    if not isinstance(values, pd.DatetimeIndex) or options.timezone is None:
        return values
    zone = zone_named(options.timezone)
    return values.tz_convert(zone) if values.tz else localise(values, zone)


def start_of(options: Options) -> pd.Timestamp:
    """The option ``start``, in the chosen zone."""
    try:
        start = times.parse_times(pd.Series([str(options.start)]), options, Notes())
    except Problem:
        start = None
    if not isinstance(start, pd.DatetimeIndex) or not 1000 < start[0].year < 2900:
        raise Problem(
            f"start {quote(options.start)} is not a clear date; "
            f"write it as in {option('start', '2024-01-31')}"
        )
    return in_zone(start, options).as_unit("us")[0]
