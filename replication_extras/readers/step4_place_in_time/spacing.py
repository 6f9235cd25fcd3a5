"""The steps in which times come. A shorter window leaves snapshots empty by construction."""

from __future__ import annotations

from fractions import Fraction
from math import ceil
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from replication_extras.readers.account import Notes
from replication_extras.readers.errors import option
from replication_extras.readers.options import Options
from replication_extras.readers.spelling.periods import possible_periods
from replication_extras.readers.step4_place_in_time.windows import (
    DAY,
    LONGEST,
    MONTH,
    SECOND,
    Window,
)

_USUAL = ("1D", "1h", "10min", "1min", "20s", "1s")
_HARM = "which hides memory and invents breaks"
_ENOUGH_ROWS = 10  # to show that a step is no accident


def spacing(values: pd.Index) -> Window | None:
    """The longest step of which every gap between these dates or durations is a multiple."""
    distinct = values.unique()
    if len(distinct) < 2:
        return None
    if isinstance(distinct, pd.DatetimeIndex):
        distinct = distinct.tz_localize(None)  # summer time does not change the steps
        if distinct.day.nunique() == 1 or distinct.is_month_end.all():
            months = np.sort(12 * distinct.year + distinct.month)
            if np.diff(months).min() > 0:
                step = int(np.gcd.reduce(np.diff(months)))
                return Window(step * MONTH, step)
    step = int(np.gcd.reduce(np.diff(distinct.as_unit("us").asi8)))
    return Window(step) if step else None


def ask_for_window(values: pd.Index | NDArray[Any]) -> str:
    """Advice to pass a window that suits these times. Plain numbers are seconds."""
    if isinstance(values, np.ndarray):
        ticks = np.clip(values * float(SECOND), -LONGEST, LONGEST).astype(np.int64)
        values = pd.TimedeltaIndex(ticks.view("m8[us]"))
    ticks = values.as_unit("us").asi8
    span = int(ticks.max()) - int(ticks.min())
    usual = (window for window in map(Window.parse, _USUAL) if 2 * window.length <= span)
    window = next(usual, Window(SECOND if span else DAY))
    if (step := spacing(values)) and step.length > window.length:
        window = step
    return f"pass the length of a snapshot, as in {option('window', window.short)}"


def doubt_gaps(
    values: pd.Index, snapshots: NDArray[Any], window: Window | None, options: Options, notes: Notes
) -> None:
    """Speak up if instants are further apart than a window, as five-yearly waves are."""
    rows = np.bincount(snapshots)
    if rows.all() or (np.count_nonzero(rows) < 3 and len(snapshots) < _ENOUGH_ROWS):
        return
    if steps := _steps(values, window, options):
        pattern, advice = steps
        notes.doubt(f"{pattern} are empty by construction, {_HARM}; {advice}")
    else:
        _doubt_waves(values.nunique(), snapshots, notes)


def doubt_repeats(
    values: pd.Index, included: bool, window: Window | None, options: Options, notes: Notes
) -> None:
    """Speak up if intervals can begin and end in only some of the snapshots."""
    if len(values) >= 2 * _ENOUGH_ROWS and (steps := _steps(values, window, options)):
        pattern, advice = steps
        notes.doubt(
            f"{pattern} repeat another by construction, which invents memory; {advice}"
            + (f" with {option('include_end', True)}" if included else "")
        )


def _steps(values: pd.Index, window: Window | None, options: Options) -> tuple[str, str] | None:
    """If times come in steps of more than a snapshot: that in words, and the advice."""
    if window is not None:
        step = spacing(values)
        if step is None or step.length <= window.length:
            return None
        name, filled = step.short, Fraction(window.length, step.length)
        advice = f"pass {option('window', name)}"
    else:
        numbers = values.to_numpy()
        if (n := int(np.gcd.reduce(numbers - numbers.min()))) <= 1:
            return None
        name, filled = str(n), Fraction(1, n)
        advice = f"for one snapshot to each step, pass {option('window', f'{n}s')}"
        if options.start is not None:
            advice = f"if they count days, pass {option('time_unit', 'D')} and "
            advice += option("window", f"{n}D")
        elif possible_periods(numbers) == ["years"] and n <= 100:
            advice = f"if they are years, pass {option('window', f'{n}Y')}"
    idle = 1 - filled.limit_denominator(max(ceil(1 / filled), 31))
    share = f"{idle.numerator} in {idle.denominator} snapshots"
    return f"the times come in steps of {name}, so {share}", advice


def _doubt_waves(n_times: int, snapshots: NDArray[Any], notes: Notes) -> None:
    """Unevenly spaced waves: many rows at each of a few times, with a gap after every one."""
    filled = np.unique(snapshots)
    if len(filled) == n_times and len(snapshots) >= 2 * n_times and np.diff(filled).min() > 1:
        notes.doubt(
            f"the contacts are at only {n_times:,} times, with empty snapshots between every two, "
            f"{_HARM}; if these are the waves of a survey, write 1, 2, 3, ... as their times, "
            "and leave out window (--window)"
        )
