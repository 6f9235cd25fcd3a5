"""From a column of times, or two of starts and ends, to a line of snapshots."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from replication_extras.readers import limits
from replication_extras.readers.account import Notes
from replication_extras.readers.errors import Problem, option, refuse, renumbered
from replication_extras.readers.options import Options
from replication_extras.readers.spelling import headers, periods
from replication_extras.readers.spelling.times import parse_times
from replication_extras.readers.step4_place_in_time import intervals, spacing
from replication_extras.readers.step4_place_in_time.units import Times, in_zone, interpret, start_of
from replication_extras.readers.step4_place_in_time.windows import EARLIEST, LONGEST, Window


@dataclass
class Timeline:
    """The label of each snapshot, and the snapshot of each time."""

    times: pd.Index
    snapshots: NDArray[np.intp]  # one row; or two, the first and last snapshots of intervals
    moments: NDArray[Any]  # the same, before they were put in windows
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
    starts, ends, is_open, window = columns[0], columns[-1], None, None
    with renumbered(lambda row: row % len(starts)):
        if len(columns) == 1:
            times = interpret(parse_times(starts, options, notes), str(starts.name), options, notes)
        elif headers.is_duration(str(ends.name)):
            times, is_open = intervals.with_durations(starts, ends, options, notes)
        else:
            values, is_open = intervals.parse_ends(starts, ends, options, notes)
            name = "" if str(ends.name).lower().endswith("max") else str(starts.name)  # no minutes
            times = interpret(values, name, options, notes)
        values = times.values
        if is_open is not None:
            if times.unit == "snapshot":
                _check_snapshot_numbers(values.to_numpy())
            included = intervals.includes_end(times, is_open, str(ends.name), options, notes)
            options = replace(options, include_end=included)
            values = intervals.last_moments(times, included, is_open)
            values = intervals.extend_open(values, is_open, notes)
        if times.unit == "snapshot":
            line = numbered(values.to_numpy().reshape(-1, len(starts)), options)
        else:
            line = _windowed(times, in_zone(values, options), len(starts), options)
            window = line.window
    if times.check_steps:
        spacing.doubt_steps(in_zone(times.values, options), line.snapshots, window, options, notes)
    return line


def numbered(numbers: NDArray[Any], options: Options) -> Timeline:
    """Snapshots by number, where ``start`` is the date of snapshot 0."""
    _check_snapshot_numbers(numbers.ravel())
    low, high = int(numbers.min()), int(numbers.max())
    times, window = pd.Index(range(low, high + 1)), None
    if options.start is not None:
        window = Window.parse("1D" if options.window is None else options.window)
        times = window.after(start_of(options), times.to_numpy())
        if not times.is_unique:
            raise Problem("a change of clocks skips a snapshot; leave out timezone (--timezone)")
    elif options.window is not None or options.timezone is not None:
        raise Problem(
            "numbered snapshots have no dates for window or timezone to apply to; leave those "
            f"out, or pass the date of snapshot 0, as in {option('start', '2024-01-31')}"
        )
    return Timeline(times, (numbers - low).astype(np.intp), numbers, "snapshot numbers", window)


def _check_snapshot_numbers(numbers: NDArray[Any]) -> None:
    if (bad := (numbers % 1 != 0) | (np.abs(numbers) > 2**53)).any():
        advice = f"if the times are seconds, {spacing.ask_for_window(numbers)}"
        if periods.possible_periods(numbers) == ["years"]:
            advice = f"if the times are years, pass {option('window', '1Y')}"
        refuse(bad, f"{{}} is not a snapshot number; {advice}", numbers)
    low, high = int(numbers.min()), int(numbers.max())
    if high - low >= limits.MAX_SNAPSHOTS:
        raise Problem(
            f"the times run from {low} to {high}, and the limit is {limits.MAX_SNAPSHOTS:,} "
            f"snapshots; if they are seconds, {spacing.ask_for_window(numbers)}"
        )


def _windowed(times: Times, values: pd.Index, n_rows: int, options: Options) -> Timeline:
    if options.window is None:
        raise Problem(f"the times are {times.meaning}; {spacing.ask_for_window(times.values)}")
    window, dated = Window.parse(options.window), isinstance(values, pd.DatetimeIndex)
    if not dated and (options.timezone or window.months):
        raise Problem(
            f"{times.meaning} have no calendar; "
            f"pass the date of time 0, as in {option('start', '2024-01-31')}"
        )
    if times.unit == "years" and window.months:  # waves in 1972, 1977, ... keep their own dates
        shifts = np.unique(12 * (times.values.year - 1970) % window.months)
        window = replace(window, shift=int(shifts[0])) if len(shifts) == 1 else window
    instants = (values if values.unit == "us" else values.as_unit("us")).asi8
    bad = (instants < EARLIEST) | (instants > LONGEST)
    refuse(bad, "the time is centuries away; correct or remove the row")
    first, last = int(instants.min()), int(instants.max())
    if (count := last // window.length - first // window.length + 1) > limits.MAX_SNAPSHOTS:
        raise Problem(
            f"the times span {count:,} windows of {window}, and the limit is "
            f"{limits.MAX_SNAPSHOTS:,} snapshots; remove stray times, or for a wider window "
            + spacing.ask_for_window(values)
        )
    starts = window.covering(first, last, getattr(values, "tz", None), dated)
    moments = instants.reshape(-1, n_rows)
    snapshots = np.searchsorted(starts.asi8, moments, side="right") - 1
    return Timeline(starts, snapshots, moments, times.meaning, window)
