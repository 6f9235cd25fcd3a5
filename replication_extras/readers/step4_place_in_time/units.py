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
from replication_extras.readers.spelling import times
from replication_extras.readers.spelling.headers import unit_in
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
    numbers, n_doubts = values.to_numpy(), len(notes.doubts)
    unit = unit or _evident_unit(numbers, name, options)
    if unit is None and options.window is None:
        unit = "snapshot"
        _check_snapshots(numbers, name, options, notes)
    elif unit is None:
        unit = "s"
        _check_seconds(numbers, name, lengths, options, notes)
    if unit in PERIODS:
        return Times(period_dates(numbers, unit), unit, unit)
    check_steps = len(notes.doubts) == n_doubts and options.time_unit != "snapshot"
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


def _evident_unit(numbers: NDArray[Any], name: str, options: Options) -> str | None:
    """The unit that the header names; or else Unix time, by its size; or else years or months."""
    low, high = float(numbers.min()), float(numbers.max())
    own, unix = unit_in(name), times.unix_unit(low, high)
    if own in UNITS and own != unix and _may_count(numbers, UNITS[own][0], options):
        return own
    if unix and options.start is not None:
        raise Problem(f"{_range(numbers)}, like Unix times; leave out start, or {_CHOOSE_UNIT}")
    if not unix and high >= times.UNIX_SECONDS[0]:
        stray = (
            numbers.argmin() if np.median(numbers) >= times.UNIX_SECONDS[0] else numbers.argmax()
        )
        message = f"{_range(numbers)}, which fits no one unit; correct this row, or {_CHOOSE_UNIT}"
        raise Problem(message, row=int(stray))
    if options.window is not None and options.start is None:
        return unix or _fitting_period(numbers, name, Window.parse(options.window))
    return unix


def _may_count(numbers: NDArray[Any], scale: float, options: Options) -> bool:
    """Whether to believe a header's unit, which is ``scale`` microseconds long."""
    if float(numbers.max()) * scale >= times.UNIX_SECONDS[1] * SECOND:
        return False  # as with Unix times under the name "day"
    if numbers.dtype.kind == "f":
        return True
    if options.window is None:  # days 1, 2, 3 are then snapshot numbers
        return bool(numbers.max() >= limits.MAX_SNAPSHOTS)
    return Window.parse(options.window).length >= scale


def _named_periods(numbers: NDArray[Any], name: str) -> list[str]:
    """The period that the numbers could be and that the header names, if any."""
    return [period for period in possible_periods(numbers) if PERIODS[period][0] == unit_in(name)]


def _fitting_period(numbers: NDArray[Any], name: str, window: Window) -> str | None:
    """The first period that the numbers could be, and that is no longer than the window."""
    periods = _named_periods(numbers, name) or possible_periods(numbers)
    return next((p for p in periods if Window.parse(PERIODS[p][1]).length <= window.length), None)


def _check_snapshots(numbers: NDArray[Any], name: str, options: Options, notes: Notes) -> None:
    """Refuse or doubt snapshot numbers that look like another kind of time."""
    low, high, dated = float(numbers.min()), float(numbers.max()), options.start is not None
    step = np.gcd.reduce((numbers - low).clip(0, 2**53).astype(np.int64))
    odd = f"in steps of {step}, which is odd for snapshot numbers"
    periods = possible_periods(numbers)
    like_a_sensor = step >= 10 and high - low >= 50 * step and unit_in(name) != "year"
    skips_at_new_year = periods != ["years"] and str(low)[:4] != str(high)[:4]  # 202112, 202201
    if like_a_sensor or (dated and _named_periods(numbers, name)):
        raise Problem(_with_other_readings(odd, numbers, name, options))
    if high - low >= _MANY_SNAPSHOTS:
        slow = f"and so make {high - low + 1:,.0f} snapshots, which are slow to analyse"
        notes.doubt(_with_other_readings(slow, numbers, name, options))
    elif periods and (dated or skips_at_new_year):
        notes.doubt(_with_other_readings(odd, numbers, name, options))


def _check_seconds(
    numbers: NDArray[Any], name: str, lengths: pd.Index | None, options: Options, notes: Notes
) -> None:
    """Refuse or doubt seconds that look like another kind of time."""
    window, longest = Window.parse(options.window), 0 if lengths is None else lengths.max()
    longest = longest.total_seconds() if isinstance(longest, pd.Timedelta) else longest
    short = (float(np.ptp(numbers)) + longest) * SECOND < window.length
    odd = "and so span less than one window" if short else "and may not be seconds"
    suspect = short or _named_periods(numbers, name) or _fitting_period(numbers, name, window)
    needs_calendar = options.start is not None or window.months
    if (suspect and needs_calendar) or (short and _like_serial_dates(numbers)):
        raise Problem(_with_other_readings(odd, numbers, name, options))
    if suspect or unit_in(name) in UNITS.keys() - {"s"}:
        notes.doubt(_with_other_readings(odd, numbers, name, options))


def _like_serial_dates(numbers: NDArray[Any]) -> bool:
    """Whether these could be a spreadsheet's count of days, from 1982 to 2064."""
    return bool(30_000 < numbers.min() <= numbers.max() < 60_000)


def _range(numbers: NDArray[Any]) -> str:
    return f"the times run from {numbers.min():.15g} to {numbers.max():.15g}"


def _with_other_readings(fault: str, numbers: NDArray[Any], name: str, options: Options) -> str:
    """A fault of plain numbers, and what else they could be, each with the options that say so."""
    said = [f"{_range(numbers)} {fault}"]
    undated = "" if options.start is None else "leave out start (--start) and "
    for period in _named_periods(numbers, name) or possible_periods(numbers):
        said.append(f"if they are {period}, {undated}pass {option('window', PERIODS[period][1])}")
    if _like_serial_dates(numbers):
        origin = option("start", "1899-12-30")
        said.append(
            f"for a spreadsheet's serial dates pass {option('time_unit', 'D')} and {origin}"
        )
    scale, unit, _ = UNITS.get(unit_in(name), UNITS["s"])
    as_snapshots = f"pass {option('time_unit', 'snapshot')}"
    if options.window is None:
        said.append(f"if they are {unit}, {spacing.ask_for_window(numbers * (scale / SECOND))}")
        said.append(f"if they number the snapshots, {as_snapshots}")
    else:
        unwindowed = "" if undated else "leave out window (--window) and "
        said.append(f"if they number the snapshots, {unwindowed}{as_snapshots}")
        said.append(f"otherwise {_CHOOSE_UNIT}")
    return "; ".join(said)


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
