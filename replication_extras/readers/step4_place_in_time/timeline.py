"""From a column of times, or two of starts and ends, to a line of snapshots."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from replication_extras.readers import limits
from replication_extras.readers.account import Notes
from replication_extras.readers.errors import Problem, option, refuse
from replication_extras.readers.options import Options
from replication_extras.readers.spelling.headers import is_duration
from replication_extras.readers.spelling.periods import possible_periods
from replication_extras.readers.spelling.times import parse_times
from replication_extras.readers.step4_place_in_time import intervals, spacing
from replication_extras.readers.step4_place_in_time.units import Times, interpret, start_of, zone_of
from replication_extras.readers.step4_place_in_time.windows import (
    EARLIEST,
    LONGEST,
    Window,
    localise,
    positions,
)


@dataclass
class Timeline:
    """The label of each snapshot, and the snapshot of each time."""

    times: pd.Index
    snapshots: NDArray[np.intp]  # one row; or two, the first and last snapshots of intervals
    unit: str
    window: Window | None

    def described(self) -> dict[str, Any]:
        """The fields of a reading that concern time."""
        dated = isinstance(self.times, pd.DatetimeIndex)
        return {
            "time_unit": self.unit,
            "timezone": str(self.times.tz or "UTC") if dated else None,
            "window": str(self.window) if self.window else None,
        }


def place_in_time(columns: list[pd.Series], options: Options, notes: Notes) -> Timeline:
    """Place instants, or starts with their ends or durations. Each column has its header's name."""
    starts, ends = columns[0], columns[-1]
    try:
        if len(columns) == 1:
            values = parse_times(starts, options, notes)
            return _instants(interpret(values, str(starts.name), options, notes), options, notes)
        if is_duration(str(ends.name)):
            return _starts_and_durations(starts, ends, options, notes)
        values, is_open = intervals.parse_ends(starts, ends, options, notes)
        times = interpret(values, str(starts.name), options, notes)
        return _intervals(times, is_open, str(ends.name), options, notes)
    except Problem as problem:
        if problem.row is not None:
            problem.row %= len(starts)
        raise


def numbered(numbers: NDArray[Any], options: Options, origin: int = 0) -> Timeline:
    """Snapshots by number, where ``start`` is the date of the one numbered ``origin``."""
    _check_snapshot_numbers(numbers.ravel())
    low, high = int(numbers.min()), int(numbers.max())
    times, window = pd.Index(range(low, high + 1)), None
    if options.start is not None:
        window = Window.parse("1D" if options.window is None else options.window)
        times = window.after(start_of(options), times.to_numpy() - origin)
        if not times.is_unique:
            raise Problem("a change of clocks skips a snapshot; leave out timezone (--timezone)")
    elif options.window is not None or options.timezone is not None:
        raise Problem(
            "numbered snapshots have no dates for window or timezone to apply to; leave those "
            f"out, or pass the date of snapshot 0, as in {option('start', '2024-01-31')}"
        )
    return Timeline(times, (numbers - low).astype(np.intp), "snapshot numbers", window)


def _check_snapshot_numbers(numbers: NDArray[Any]) -> None:
    if (bad := (numbers % 1 != 0) | (np.abs(numbers) > 2**53)).any():
        advice = f"if the times are seconds, {spacing.ask_for_window(numbers)}"
        if possible_periods(numbers) == ["years"]:
            advice = f"if the times are years, pass {option('window', '1Y')}"
        refuse(bad, f"{{}} is not a snapshot number; {advice}", numbers)
    low, high = int(numbers.min()), int(numbers.max())
    if high - low >= limits.MAX_SNAPSHOTS:
        raise Problem(
            f"the times run from {low} to {high}, and the limit is {limits.MAX_SNAPSHOTS:,} "
            f"snapshots; if they are seconds, {spacing.ask_for_window(numbers)}"
        )


def _instants(times: Times, options: Options, notes: Notes) -> Timeline:
    line = _timeline(times, times.values, 1, options)
    if times.check_steps:
        window = None if times.unit == "snapshot" else line.window
        values = _in_zone(times.values, options)
        spacing.doubt_gaps(values, line.snapshots[0], window, options, notes)
    return line


def _starts_and_durations(
    starts: pd.Series, durations: pd.Series, options: Options, notes: Notes
) -> Timeline:
    name, values = str(durations.name), parse_times(starts, options, notes)
    lengths, endless = intervals.parse_lengths(durations, notes)
    times = interpret(values, str(starts.name), options, notes, lengths)
    ends = intervals.add_lengths(times.values, lengths, times.unit, name, notes)
    if ends is None:
        return _instants(times, options, notes)
    is_open = np.concatenate([np.zeros_like(endless), endless])
    both = replace(times, values=times.values.append(ends))
    return _intervals(both, is_open, name, options, notes)


def _intervals(
    times: Times, is_open: NDArray[np.bool_], name: str, options: Options, notes: Notes
) -> Timeline:
    if times.unit == "snapshot":
        _check_snapshot_numbers(times.values.to_numpy())
    included = intervals.includes_end(times.values, times.whole, is_open, name, options, notes)
    open_start, open_end = intervals.halves(is_open)
    values = intervals.last_moments(times.values, times.whole, included, open_start & ~open_end)
    line = _timeline(times, values, 2, options)
    line.snapshots[0, open_start] = 0
    line.snapshots[1, open_end] = len(line.times) - 1
    if open_start.any():
        notes.add(f"{open_start.sum():,} interval(s) with no start begin at the first snapshot")
    if open_end.any():
        notes.add(f"{open_end.sum():,} interval(s) with no end go on to the last snapshot")
    if times.check_steps:
        window = None if times.unit == "snapshot" else line.window
        spacing.doubt_repeats(_in_zone(times.values, options), included, window, options, notes)
    return line


def _timeline(times: Times, values: pd.Index, n_columns: int, options: Options) -> Timeline:
    if times.unit == "snapshot":
        return numbered(values.to_numpy().reshape(n_columns, -1), options)
    return _windowed(_in_zone(values, options), n_columns, times.meaning, _window(times, options))


def _window(times: Times, options: Options) -> Window:
    if options.window is None:
        raise Problem(f"the times are {times.meaning}; {spacing.ask_for_window(times.values)}")
    window = Window.parse(options.window)
    if not isinstance(times.values, pd.DatetimeIndex) and (zone_of(options) or window.months):
        raise Problem(
            f"{times.meaning} have no calendar; "
            f"pass the date of time 0, as in {option('start', '2024-01-31')}"
        )
    if times.unit == "years" and window.months:  # waves in 1972, 1977, ... keep their own dates
        shifts = np.unique(12 * (times.values.year - 1970) % window.months)
        return replace(window, shift=int(shifts[0])) if len(shifts) == 1 else window
    return window


def _in_zone(values: pd.Index, options: Options) -> pd.Index:
    if not isinstance(values, pd.DatetimeIndex) or (zone := zone_of(options)) is None:
        return values
    return values.tz_convert(zone) if values.tz else localise(values, zone)


def _windowed(values: pd.Index, n_columns: int, meaning: str, window: Window) -> Timeline:
    instants = (values if values.unit == "us" else values.as_unit("us")).asi8
    first, last = int(instants.min()), int(instants.max())
    if first < EARLIEST or last > LONGEST:
        bad = (instants < EARLIEST) | (instants > LONGEST)
        refuse(bad, "the time is centuries away; correct or remove the row")
    dated = isinstance(values, pd.DatetimeIndex)
    times = window.covering(first, last, getattr(values, "tz", None), dated)
    return Timeline(times, positions(instants, times.asi8).reshape(n_columns, -1), meaning, window)
