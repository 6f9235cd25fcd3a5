"""What parsed times mean: dates, durations, snapshot numbers, or counts of some unit."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import tzinfo
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from replication_extras.readers.account import Notes
from replication_extras.readers.errors import Problem, option, quote, refuse
from replication_extras.readers.options import Options
from replication_extras.readers.spelling.headers import unit_in
from replication_extras.readers.spelling.periods import period_dates, possible_periods
from replication_extras.readers.spelling.times import (
    UNIX_SECONDS,
    compact_dates,
    parse_times,
    unix_unit,
)
from replication_extras.readers.step4_place_in_time.spacing import ask_for_window
from replication_extras.readers.step4_place_in_time.windows import (
    DAY,
    EARLIEST,
    HOUR,
    LONGEST,
    SECOND,
    Window,
    localise,
)

UNITS: dict[str | None, tuple[float, str]] = {
    "s": (SECOND, "seconds"),
    "ms": (1000, "milliseconds"),
    "us": (1, "microseconds"),
    "ns": (0.001, "nanoseconds"),
    "min": (60 * SECOND, "minutes"),
    "h": (HOUR, "hours"),
    "D": (DAY, "days"),
    "W": (7 * DAY, "weeks"),
}
# For numbers such as 1990 or 202111: the unit in a header that means them, and their own window.
PERIODS = {
    "years": ("year", "1Y"),
    "quarters": ("quarter", "3month"),
    "months": ("month", "1month"),
    "ISO weeks": ("W", "1W"),
}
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
        if self.meaning in ("snapshot numbers", "years"):
            return "snapshot" if self.unit == "snapshot" else "year"
        return "day" if self.meaning in ("dates", *PERIODS) and self.values.is_normalized else None


def interpret(
    values: pd.Index, name: str, options: Options, notes: Notes, lengths: pd.Index | None = None
) -> Times:
    """Give parsed times their meaning. Where they have their own, ``time_unit`` is the lengths'."""
    unit = options.time_unit
    if unit not in (None, "snapshot", *UNITS):
        raise Problem(
            f"unknown time unit {quote(unit)}; years and months need only a window, as in "
            f"{option('window', '1Y')}, and for other times {_CHOOSE_UNIT}"
        )
    plain_lengths = lengths is not None and lengths.dtype.kind != "m"
    if values.dtype.kind in "if" and (unit is None or plain_lengths):
        dates = compact_dates(values.to_numpy())
        values = values if dates is None else dates
    if isinstance(values, pd.DatetimeIndex):
        if options.start is not None or (unit and not (plain_lengths and unit in UNITS)):
            raise Problem("the times are dates, so leave out time_unit and start")
        return Times(values, unit, "dates")
    if isinstance(values, pd.TimedeltaIndex):
        values = values if options.start is None else start_of(options) + values
        return Times(values, unit if unit in UNITS else None, "durations")
    numbers, n_doubts = values.to_numpy(), len(notes.doubts)
    if unit is None:
        period = _period(numbers, name, options, notes)
        if period is not None:
            return Times(period_dates(numbers, period), period, period)
        reach = 0.0 if lengths is None else _longest(lengths)
        spoken = len(notes.doubts) > n_doubts  # one doubt about the unit is enough
        unit = _infer_unit(numbers, name, reach, options, Notes() if spoken else notes)
    check_steps = len(notes.doubts) == n_doubts and options.time_unit != "snapshot"
    if unit == "snapshot":
        return Times(values, unit, "snapshot numbers", check_steps)
    values, meaning = from_numbers(numbers, unit, options)
    return Times(values, unit, meaning, check_steps)


def from_numbers(numbers: NDArray[Any], unit: str, options: Options) -> tuple[pd.Index, str]:
    """Numbers of a unit as dates or durations, and that meaning in words."""
    (scale, name), elapsed = UNITS[unit], elapsed_time(numbers, unit)
    if options.start is not None:
        start = start_of(options)
        if scale >= DAY:  # days follow the calendar across a change of clocks
            return localise(start.tz_localize(None) + elapsed, start.tz), f"{name} since {start}"
        return start + elapsed, f"{name} since {start}"
    if scale <= SECOND and float(numbers.max()) * scale >= UNIX_SECONDS[0] * SECOND:
        dates = pd.DatetimeIndex(elapsed.asi8.view("M8[us]"), copy=False)
        return dates.tz_localize("UTC") if options.timezone else dates, f"Unix {name}"
    return elapsed, f"relative {name}"


def elapsed_time(numbers: NDArray[Any], unit: str | None) -> pd.TimedeltaIndex:
    """Numbers of a unit as durations."""
    scale, name = UNITS[unit]
    if float(numbers.min()) * scale < EARLIEST or float(numbers.max()) * scale > LONGEST:
        bad = (numbers < EARLIEST / scale) | (numbers > LONGEST / scale)
        refuse(bad, f"{{}} {name} is centuries; correct the row, or {_CHOOSE_UNIT}", numbers)
    if numbers.dtype.kind == "i":
        numbers = numbers.astype(np.int64, copy=False)
        ticks = numbers * int(scale) if scale >= 1 else numbers // 1000
    else:  # a fraction of a day cannot hold 10:00 exactly, and must not fall just short of it
        ticks = np.round(numbers * scale, -3 if scale > SECOND else 0).astype(np.int64)
    return pd.TimedeltaIndex(ticks.view("m8[us]"), copy=False)


def _period(numbers: NDArray[Any], name: str, options: Options, notes: Notes) -> str | None:
    """Whether numbers such as 1990 or 202111 are periods, as they are if the window fits one."""
    possible = possible_periods(numbers)
    named = [period for period in possible if PERIODS[period][0] == unit_in(name)]
    possible = named or possible
    if not possible:
        return None
    window = None if options.window is None else Window.parse(options.window)
    fitting = [
        p for p in possible if window and window.length >= Window.parse(PERIODS[p][1]).length
    ]
    period = (fitting or possible)[0]
    own_window = option("window", PERIODS[period][1])
    if options.start is not None:
        doubt = (
            f"the times look like {period}; if they are, leave out start (--start) and pass "
            f"{own_window}, and if they count from start, {_CHOOSE_UNIT}"
        )
        if named or fitting:
            raise Problem(doubt)
        if window is None:
            notes.doubt(doubt)
        return None
    if fitting:
        return period
    span = float(numbers.max() - numbers.min())
    if window is None:  # as snapshot numbers, they go wrong only where a year ends
        one_year = str(numbers.min())[:4] == str(numbers.max())[:4]
        read_as, wrong = "snapshot numbers", period != "years" and not one_year
    else:
        read_as, wrong = "seconds", bool(named) or span * SECOND < window.length
    if wrong:
        ways = [f"if they are {p}, pass {option('window', PERIODS[p][1])}" for p in possible]
        if window and window.months:  # as seconds they would have no calendar
            raise Problem(f"times such as {numbers[0]} need a longer window; {'; '.join(ways)}")
        notes.doubt(f"times such as {numbers[0]} were read as {read_as}; {'; '.join(ways)}")
    return None


def _longest(lengths: pd.Index) -> float:
    longest = lengths.max()
    return longest.total_seconds() if lengths.dtype.kind == "m" else float(longest)


def _infer_unit(
    numbers: NDArray[Any], name: str, reach: float, options: Options, notes: Notes
) -> str:
    """Unix times by their size; other numbers are seconds if there is a window, or snapshots."""
    low, high = float(numbers.min()), float(numbers.max())
    doubt = f"the times run from {low:.15g} to {high:.15g}"
    if unit := unix_unit(low, high):
        if options.start is not None:
            raise Problem(f"{doubt}, like Unix times; leave out start, or {_CHOOSE_UNIT}")
        return unit
    if high >= UNIX_SECONDS[0]:
        stray = numbers.argmin() if np.median(numbers) >= UNIX_SECONDS[0] else numbers.argmax()
        message = f"{doubt}, which fits no one unit; correct this row, or {_CHOOSE_UNIT}"
        raise Problem(message, row=int(stray))
    as_snapshots = option("time_unit", "snapshot")
    if options.window is None:
        step = np.gcd.reduce((numbers - low).clip(0, 2**53).astype(np.int64))
        if step >= 10 and high - low >= 50 * step and unit_in(name) != "year":
            raise Problem(
                f"{doubt} in steps of {step}; if they are seconds, {ask_for_window(numbers)}, "
                f"and if they number the snapshots, pass {as_snapshots}"
            )
        return "snapshot"
    window, own = Window.parse(options.window), unit_in(name)
    by_name = ""
    if own and own in UNITS and own != "s":
        by_name = f"if {quote(name)} counts {UNITS[own][1]}, pass {option('time_unit', own)}"
    if (high + reach - low) * SECOND < window.length:
        doubt += ", less than one window if they are seconds"
        if options.start is not None:
            by_number = f"if they count windows since start, pass {as_snapshots}"
            raise Problem(f"{doubt}; {by_name or by_number}, and if not, {_CHOOSE_UNIT}")
        if 30_000 < low <= high < 60_000:
            raise Problem(
                f"{doubt}; for a spreadsheet's serial dates pass {option('time_unit', 'D')} and "
                f"{option('start', '1899-12-30')}, and for seconds {option('time_unit', 's')}"
            )
        by_number = "if they number the snapshots, leave out window (--window)"
        if window.months:
            raise Problem(f"{doubt}; {by_number}, and if not, {_CHOOSE_UNIT}")
        notes.doubt(f"{doubt}; {by_name or by_number}")
    elif by_name:
        notes.doubt(f"the times were read as seconds; {by_name}")
    return "s"


def zone_of(options: Options) -> tzinfo | None:
    """The option ``timezone``."""
    if options.timezone is None or isinstance(options.timezone, tzinfo):
        return options.timezone
    try:
        return ZoneInfo(options.timezone)
    except (KeyError, ValueError, OSError):
        raise Problem(
            f"unknown time zone {quote(options.timezone)}; "
            f"pass a name like {option('timezone', 'Europe/Paris')}"
        ) from None


def start_of(options: Options) -> pd.Timestamp:
    """The option ``start``, in the chosen zone."""
    try:
        start = parse_times(pd.Series([str(options.start)]), options, Notes())
    except Problem:
        start = None
    if not isinstance(start, pd.DatetimeIndex) or not 1000 < start[0].year < 2900:
        raise Problem(
            f"start {quote(options.start)} is not a clear date; "
            f"write it as in {option('start', '2024-01-31')}"
        )
    if zone := zone_of(options):
        start = start.tz_convert(zone) if start.tz else localise(start, zone)
    return start.as_unit("us")[0]
