"""Contacts that last. Starts and ends travel in one index: all the starts, then all the ends."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from replication_extras.readers.account import Notes
from replication_extras.readers.errors import Problem, option, quote, refuse, renumbered
from replication_extras.readers.options import Options
from replication_extras.readers.spelling import headers, periods
from replication_extras.readers.spelling.cells import BEGINNINGLESS, ENDLESS, MISSING, NUMBER, among
from replication_extras.readers.spelling.times import parse_durations, parse_times
from replication_extras.readers.step4_place_in_time.units import Times, elapsed_time, interpret
from replication_extras.readers.step4_place_in_time.windows import UNITS, localise

Bools = NDArray[np.bool_]
_BACKWARDS = "the contact ends before it starts; correct or remove the row"


def halves(values: Any) -> tuple[Any, Any]:
    """The starts and the ends."""
    return values[: len(values) // 2], values[len(values) // 2 :]


def parse_ends(
    starts: pd.Series, ends: pd.Series, options: Options, notes: Notes
) -> tuple[pd.Index, Bools]:
    """The starts and the ends, and which of them are open.

    An open one holds its partner's value, or else the earliest, until the snapshots are known.
    """
    is_open = np.concatenate([among(starts, BEGINNINGLESS), among(ends, MISSING | ENDLESS)])
    given = np.flatnonzero(~is_open)
    if not len(given):
        raise Problem("no interval has a start or an end")
    parts = [column[~gone] for column, gone in zip((starts, ends), halves(is_open), strict=True)]
    with renumbered(lambda row: given[row]):
        joined = pd.concat([part for part in parts if len(part)], ignore_index=True)
        values = parse_times(joined, options, notes)
    if is_open.any():
        own = np.where(is_open, values.argmin(), np.cumsum(~is_open) - 1)
        values = values[np.where(is_open, np.roll(own, len(starts)), own)]
    first, last = halves(values)
    refuse(last < first, _BACKWARDS)
    return values, is_open


def with_durations(
    starts: pd.Series, column: pd.Series, options: Options, notes: Notes
) -> tuple[Times, Bools | None]:
    """Starts and the ends that their durations give; the starts alone if the unit is in doubt."""
    name, values = str(column.name), parse_times(starts, options, notes)
    lengths, endless = _parse_lengths(column, notes)
    times = interpret(values, str(starts.name), options, notes, lengths)
    plain, own_unit, unit = lengths.dtype.kind != "m", headers.unit_in(name), times.unit
    if plain and unit == "years" and own_unit in (None, "year"):
        refuse(lengths > 1000, "{} years is centuries; correct the row", lengths)
        ends = periods.period_dates((values + lengths).to_numpy(), unit)
    elif plain and unit == "snapshot":
        ends = values + lengths
    elif plain and unit in UNITS and own_unit is None:
        notes.add(f"{quote(name)} counts {UNITS[unit][1]}")
        ends = times.values.as_unit("us") + elapsed_time(lengths.to_numpy(), unit)
    elif not plain and unit != "snapshot":
        ends = times.values.as_unit("us") + lengths
    else:
        advice = f"if it counts seconds, pass {option('time_unit', 's')}, or else ms, min, h or D"
        notes.doubt(
            f"{quote(name)} cannot be added to these times, so a contact counts only at its start; "
            + (advice if plain and unit is own_unit is None else "give an end in its place")
        )
        return times, None
    is_open = np.concatenate([np.zeros_like(endless), endless])
    return replace(times, values=times.values.append(ends)), is_open


def _parse_lengths(column: pd.Series, notes: Notes) -> tuple[pd.Index, Bools]:
    """A column of durations, as plain numbers if nothing gives their unit; and the endless ones."""
    endless, missing = among(column, ENDLESS), among(column, MISSING)
    if missing.any():
        notes.doubt(
            f"{missing.sum():,} row(s) have no {quote(column.name)}, and count only at their "
            "start; write Inf for a tie that goes on"
        )
    if column.dtype.kind in "iuf":
        lengths = parse_times(column.mask(endless | missing, 0), Options(), notes)
    else:
        cells = pd.Series([str(cell).strip() for cell in column], dtype=object)
        if any(map(NUMBER.fullmatch, cells)) or (endless | missing).all():
            lengths = parse_times(cells.mask(endless | missing, "0"), Options(), notes)
        else:
            lengths = parse_durations(cells.mask(endless | missing, "0 days"))
    refuse(lengths < 0 * lengths, _BACKWARDS)
    unit = headers.unit_in(str(column.name))
    if lengths.dtype.kind != "m" and unit in UNITS:
        lengths = elapsed_time(lengths.to_numpy(), unit)
    return lengths, endless


def includes_end(times: Times, is_open: Bools, name: str, options: Options, notes: Notes) -> bool:
    """Whether a link is still there at its end, which is in the column ``name``."""
    asked = options.include_end
    by_default = bool(times.whole) and not headers.excludes_end(name)
    if headers.is_duration(name) or not (by_default if asked is None else asked):
        notes.add("an interval stops just before its end time")
        return False
    said = f"an interval includes its last {times.whole or 'instant'}"
    starts, ends = halves(times.values)
    closed = ~np.logical_or(*halves(is_open))
    if asked or not closed.any() or (starts == ends)[closed].any():
        notes.add(said)
    else:
        notes.doubt(
            f"{said}; if its end is the first {times.whole} without the link, pass "
            f"{option('include_end', False)}, and if not, {option('include_end', True)}"
        )
    return True


def last_moments(times: Times, included: bool, is_open: Bools) -> pd.Index:
    """The starts, and for each end the last snapshot number or instant that has the link.

    An interval that ends where it starts is an instant, unless it has no start of its own.
    """
    numbered, no_start = times.unit == "snapshot", np.greater(*halves(is_open))
    starts, ends = halves(times.values if numbered else times.values.as_unit("us"))
    if included and (numbered or not times.whole):
        return starts.append(ends)
    if included:
        step = pd.DateOffset(years=1) if times.whole == "year" else pd.Timedelta(days=1)
        ends = localise((ends.tz_localize(None) + step).as_unit("us"), ends.tz)
    tick = 1 if numbered else pd.Timedelta(1, "us").as_unit("us")
    last = starts.where((ends <= starts) & ~no_start, ends - tick)
    return starts.where(~no_start, last).append(last)


def extend_open(values: pd.Index, is_open: Bools, notes: Notes) -> pd.Index:
    """Move open starts to the first of all times, and open ends to the last."""
    no_start, no_end = halves(is_open)
    if no_start.any():
        notes.add(f"{no_start.sum():,} interval(s) with no start begin at the first snapshot")
    if no_end.any():
        notes.add(f"{no_end.sum():,} interval(s) with no end go on to the last snapshot")
    extremes = np.repeat([values.argmin(), values.argmax()], len(no_start))
    return values.where(~is_open, values[extremes])
