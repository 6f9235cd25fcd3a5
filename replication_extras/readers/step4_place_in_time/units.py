"""What parsed times mean: dates, durations, snapshot numbers, or counts of some unit."""

from __future__ import annotations

from collections.abc import Iterator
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
_SERIAL_DATES = (30_000, 60_000)  # a spreadsheet's count of days, from 1982 to 2064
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
    unit = unit or _infer_unit(numbers, name, lengths, options, notes)
    if unit in PERIODS:
        return Times(period_dates(numbers, unit), unit, unit)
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


def _infer_unit(
    numbers: NDArray[Any], name: str, lengths: pd.Index | None, options: Options, notes: Notes
) -> str:
    """Unix times go by their size, and years or months by a window that fits them.

    Other numbers are seconds if there is a window, and snapshots if not. Where that looks wrong,
    every other reading is offered: with a refusal if nothing could come of it, or else a doubt.
    """
    low, high, dated = float(numbers.min()), float(numbers.max()), options.start is not None
    said = f"the times run from {low:.15g} to {high:.15g}"
    if unit := unix_unit(low, high):
        if dated:
            raise Problem(f"{said}, like Unix times; leave out start, or {_CHOOSE_UNIT}")
        return unit
    if high >= UNIX_SECONDS[0]:
        stray = numbers.argmin() if np.median(numbers) >= UNIX_SECONDS[0] else numbers.argmax()
        message = f"{said}, which fits no one unit; correct this row, or {_CHOOSE_UNIT}"
        raise Problem(message, row=int(stray))
    own, periods = unit_in(name), possible_periods(numbers)
    named = [period for period in periods if PERIODS[period][0] == own]
    periods = named or periods
    if options.window is None:
        step = np.gcd.reduce((numbers - low).clip(0, 2**53).astype(np.int64))
        unit, said = "snapshot", f"{said} in steps of {step}, which is odd for snapshot numbers"
        hopeless = step >= 10 and high - low >= 50 * step and own != "year"
        hopeless = bool(hopeless or (named and dated))
        one_year = periods == ["years"] or str(low)[:4] == str(high)[:4]  # months jump at its end
        odd = bool(periods) and (dated or not one_year)
    else:
        unit, said, window = "s", f"{said}, which is odd for seconds", Window.parse(options.window)
        fitting = [p for p in periods if window.length >= Window.parse(PERIODS[p][1]).length]
        if fitting and not dated:
            return fitting[0]
        reach = 0 if lengths is None else lengths.max()
        reach = reach.total_seconds() if isinstance(reach, pd.Timedelta) else reach
        short = (high + reach - low) * SECOND < window.length
        said += ", and less than one window" * bool(short)
        odd = bool(short or named or fitting or own in UNITS.keys() - {"s"})
        hopeless = bool((short or named or fitting) and (dated or window.months))
        hopeless = hopeless or (short and _SERIAL_DATES[0] < low <= high < _SERIAL_DATES[1])
    if hopeless or odd:
        said = "; ".join([said, *_other_readings(numbers, name, periods, options)])
        if hopeless:
            raise Problem(said)
        notes.doubt(said)
    return unit


def _other_readings(
    numbers: NDArray[Any], name: str, periods: list[str], options: Options
) -> Iterator[str]:
    """What else plain numbers could be, each with the options that say so."""
    undated = "" if options.start is None else "leave out start (--start) and "
    for period in periods:
        yield f"if they are {period}, {undated}pass {option('window', PERIODS[period][1])}"
    if (own := unit_in(name)) and own in UNITS and options.window is not None:
        yield f"if {quote(name)} counts {UNITS[own][1]}, pass {option('time_unit', own)}"
    if _SERIAL_DATES[0] < numbers.min() <= numbers.max() < _SERIAL_DATES[1]:
        origin = option("start", "1899-12-30")
        yield f"for a spreadsheet's serial dates pass {option('time_unit', 'D')} and {origin}"
    if options.window is None:
        yield f"if they are seconds, {ask_for_window(numbers)}"
    unwindowed = "" if options.window is None or undated else "leave out window (--window) and "
    yield f"if they number the snapshots, {unwindowed}pass {option('time_unit', 'snapshot')}"
    if options.window is not None:
        yield f"otherwise {_CHOOSE_UNIT}"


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
        start = parse_times(pd.Series([str(options.start)]), options, Notes())
    except Problem:
        start = None
    if not isinstance(start, pd.DatetimeIndex) or not 1000 < start[0].year < 2900:
        raise Problem(
            f"start {quote(options.start)} is not a clear date; "
            f"write it as in {option('start', '2024-01-31')}"
        )
    return in_zone(start, options).as_unit("us")[0]
