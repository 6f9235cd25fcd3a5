"""The steps in which times come. A shorter window leaves snapshots empty by construction."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from replication_extras.readers.account import Notes
from replication_extras.readers.errors import option
from replication_extras.readers.options import Options
from replication_extras.readers.spelling import headers, periods
from replication_extras.readers.step4_place_in_time import windows
from replication_extras.readers.step4_place_in_time.windows import LONGEST, SECOND, UNITS, Window

_USUAL = ("1D", "1h", "10min", "1min", "20s", "1s")
_WIDER = ("1W", "1month", "1Y")
_ENOUGH_SNAPSHOTS = 28  # with links, for the verdict to seek changes
_MANY_SNAPSHOTS = 10_000
_ENOUGH_ROWS = 10  # to show that a step is no accident


def spacing(values: pd.Index) -> Window:
    """The longest step of which every gap between these dates or durations is a multiple."""
    distinct = values.unique()
    if isinstance(distinct, pd.DatetimeIndex) and len(distinct) > 1:
        distinct = distinct.tz_localize(None)  # summer time does not change the steps
        if distinct.day.nunique() == 1 or distinct.is_month_end.all():
            months = np.sort(12 * distinct.year + distinct.month)
            if np.diff(months).min() > 0:
                step = int(np.gcd.reduce(np.diff(months)))
                return Window(step * windows.MONTH, step)
    return Window(int(np.gcd.reduce(np.diff(distinct.as_unit("us").asi8))))  # 0 if there is no gap


def ask_for_window(values: pd.Index | NDArray[Any]) -> str:
    """Advice to pass the longest usual window that fills enough snapshots, or as many as any.

    It is no shorter than the steps in which the times come, nor so short that most snapshots with
    contacts are followed by an empty one. Plain numbers are seconds.
    """
    if isinstance(values, np.ndarray):
        ticks = np.clip(values.ravel() * float(SECOND), -LONGEST, LONGEST).astype(np.int64)
        values = pd.TimedeltaIndex(ticks.view("m8[us]"))
    ticks = values.unique().as_unit("us").asi8
    shortest = (int(ticks.max()) - int(ticks.min())) / _MANY_SNAPSHOTS
    usual = [w for w in map(Window.parse, _USUAL) if w.length >= shortest]
    usual = usual or [w for w in map(Window.parse, _WIDER) if w.length >= shortest][:1]
    step = spacing(values)
    usual = [w if w.length >= step.length else step for w in usual or [Window.parse("10Y")]]

    def n_filled(window: Window) -> int:
        filled = np.unique(ticks // window.length)
        scattered = 2 * np.count_nonzero(np.diff(filled) == 1) < len(filled) - 1
        return 0 if scattered else min(len(filled), _ENOUGH_SNAPSHOTS)

    window = max(usual, key=n_filled)  # of equals, the first and so the longest
    return f"pass the length of a snapshot, as in {option('window', window.short)}"


def doubt_steps(
    values: pd.Index, snapshots: NDArray[Any], window: Window | None, options: Options, notes: Notes
) -> None:
    """Speak up if times come in steps of more than a snapshot, as five-yearly waves do."""
    filled, lasting = np.flatnonzero(np.bincount(snapshots.ravel())), len(snapshots) == 2
    if snapshots.shape[1] < _ENOUGH_ROWS and (lasting or len(filled) < 3):
        return
    if not lasting and len(filled) == filled[-1] + 1:
        return
    harm = "are empty by construction, which hides memory and invents breaks"
    if lasting:
        harm = "repeat another by construction, which invents memory"
    if advice := _longer_step(values, window, options):
        if lasting and options.include_end:
            advice += f" with {option('include_end', True)}"
        notes.doubt(f"the times come in steps longer than a snapshot, so some {harm}; {advice}")
        return
    gaps = len(filled) > 1 and np.diff(filled).min() > 1  # uneven waves: a few crowded times
    if gaps and not lasting and len(filled) == values.nunique() <= len(values) / 2:
        notes.doubt(
            f"the contacts are at only {len(filled):,} times, and the snapshots between {harm}; "
            "if these are the waves of a survey, write 1, 2, 3, ... as their times, "
            "and leave out window (--window)"
        )


def _longer_step(values: pd.Index, window: Window | None, options: Options) -> str | None:
    """How to get one snapshot to each step, if there are several now."""
    if window is not None:
        step = spacing(values)
        return f"pass {option('window', step.short)}" if step.length > window.length else None
    numbers = values.to_numpy()
    if (n := int(np.gcd.reduce(numbers - numbers.min()))) <= 1:
        return None
    if options.start is None and periods.possible_periods(numbers) == ["years"] and n <= 100:
        return f"if they are years, pass {option('window', f'{n}Y')}"
    own = headers.unit_in(str(values.name))
    unit = own if own and own in UNITS else "s" if options.start is None else "D"
    both = f"{option('time_unit', unit)} and {option('window', f'{n}{unit}')}"
    return f"for one snapshot to each step, if they count {UNITS[unit][1]}, pass {both}"
