"""Read the dates of known events, and put them on the time axis of the contacts."""

from __future__ import annotations

import os
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from replication_extras.readers.account import Notes, Reading
from replication_extras.readers.errors import Problem, located, quote
from replication_extras.readers.options import Options
from replication_extras.readers.spelling import periods
from replication_extras.readers.spelling.cells import is_time, kind_of
from replication_extras.readers.spelling.headers import roles_of
from replication_extras.readers.spelling.times import compact_dates, parse_times, unix_unit
from replication_extras.readers.step2_find_table.delimiter import read_records
from replication_extras.readers.step2_find_table.table import Record
from replication_extras.readers.step4_place_in_time.timeline import numbered
from replication_extras.readers.step4_place_in_time.units import from_numbers, start_of
from replication_extras.readers.step4_place_in_time.windows import UNITS, Window, localise


def read_events(
    path: str | os.PathLike[str], *, dayfirst: bool | None = None, encoding: str | None = None
) -> list[Any]:
    """Read a file with one event in each row: a date or a number, and perhaps a name.

    Parameters
    ----------
    path
        Delimited text or a workbook, with or without a header.
    dayfirst
        Whether ``01/02/2024`` is in February. Needed only if no date in the file shows it.
    encoding
        The code page, as in ``read_contacts``.

    Returns
    -------
    :
        Pandas timestamps, durations or numbers, in the order of the file.
    """
    options = Options(dayfirst=dayfirst, encoding=encoding)
    _, delimiter, rows = read_records(Path(path).expanduser(), options, Notes(), timed=True)
    with located(path):
        rows, column = _event_column([(line, _rejoined(cells, delimiter)) for line, cells in rows])
    cells = [fields[column] if column < len(fields) else "" for _, fields in rows]
    with located(path, lambda row: f"line {rows[row][0]}"):
        times = parse_times(pd.Series(cells, dtype=object), options, Notes())
    dates = compact_dates(times.to_numpy()) if times.dtype.kind == "i" else None
    return list((times if dates is None else dates).tolist())


def place_events(
    path: Path, times: pd.Index, reading: Reading, options: Options
) -> tuple[list[int], int]:
    """The snapshot of each event in a file, and the number of events outside all snapshots.

    Numbers mean what they would in the contacts, and dates without a zone are on their clock.
    """
    when = pd.Index(read_events(path, dayfirst=options.dayfirst, encoding=options.encoding))
    with located(path):
        if when.dtype.kind in "if" and reading.numbers:  # those of the files, dated or not
            times, reading = pd.Index(reading.numbers), replace(reading, window=None)
        elif when.dtype.kind in "if":
            when = _from_numbers(when.to_numpy(), reading, options)
        elif when.dtype.kind == "m" and options.start is not None:
            when = start_of(options) + when
        if (when.dtype.kind in "mM" or times.dtype.kind in "mM") and type(when) is not type(times):
            raise Problem(f"the events must be on the contacts' clock, in {reading.time_unit}")
        if isinstance(times, pd.DatetimeIndex):
            when = localise(when, times.tz) if when.tz is None else when.tz_convert(times.tz)
            end = Window.parse(reading.window).after(times[-1], np.ones(1, np.int64))[0]
        elif reading.window is None:
            end = times[-1] + 1
        else:
            end = times[-1] + pd.Timedelta(Window.parse(reading.window).length, "us")
        inside = when[(when >= times[0]) & (when < end)]
        if inside.empty:
            raise Problem(f"no event falls within the contacts, {times[0]} to {times[-1]}")
    return [int((times <= moment).sum()) - 1 for moment in inside], len(when) - len(inside)


def _from_numbers(numbers: np.ndarray, reading: Reading, options: Options) -> pd.Index:
    if reading.time_unit == "snapshot numbers":
        line = numbered(numbers, options)
        return line.times[line.snapshots]
    if reading.time_unit in periods.possible_periods(numbers):
        return periods.period_dates(numbers, reading.time_unit)
    words = str(reading.time_unit).split()  # such as "relative milliseconds"
    own = next((unit for unit, (_, name, _) in UNITS.items() if name in words), None)
    unix = unix_unit(numbers.min(), numbers.max()) if {"Unix", "dates"} & {*words} else None
    return from_numbers(numbers, options.time_unit or unix or own or "s", options)[0]


def _rejoined(words: list[str], delimiter: str) -> list[str]:
    """A row as its date alone, if the delimiter cut that apart, as in ``March 1, 2024``."""
    if delimiter != " " and {"date", "period", "duration"} & {*map(kind_of, words)}:
        return words
    runs = (" ".join(words[a : a + n]) for a in range(len(words)) for n in range(7, 0, -1))
    return next(([run] for run in runs if kind_of(run) in ("date", "period", "duration")), words)


def _event_column(rows: list[Record]) -> tuple[list[Record], int]:
    """The rows below any header, and the position of their times."""
    first = next((k for k, (_, cells) in enumerate(rows) if any(map(is_time, cells))), None)
    if first is None:
        raise Problem("holds no events; write a date such as 2024-01-31, or a number, in each row")
    header = next((k for k in range(first) if {"time", "start"} & {*roles_of(rows[k][1])}), first)
    for k, (line, cells) in enumerate(rows[:first]):
        if cells[0][:1].isdigit() or k > header:
            raise Problem(f"{quote(cells[0])} is not a date; write it like 2024-01-31", line=line)
    names = rows[first - 1][1] if first else []
    roles, kinds = roles_of(names), [kind_of(cell) for cell in rows[first][1]]
    kind = next(kind for kind in ("date", "period", "duration", "number") if kind in kinds)
    found = [k for k in range(len(kinds)) if kinds[k] == kind]
    found = [k for k in found if k in roles.get("time", []) + roles.get("start", [])] or found
    found = [k for k in found if names[k : k + 1] == ["time"]] or found  # as in breaks.csv
    if len(found) > 1:
        message = "several columns could be the time; keep one, or name it date in a header"
        raise Problem(message, line=rows[first][0])
    return rows[first:], found[0]
