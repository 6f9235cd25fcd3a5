"""Read the dates of known events, to compare with the breaks that were found."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any

import pandas as pd

from replication.readers.dates import DATE, compact_dates, is_time, kind_of, parse_times
from replication.readers.errors import Problem, located, quote
from replication.readers.files import load
from replication.readers.layout import roles_of
from replication.readers.reading import Options
from replication.readers.sniff import find_delimiter, without_comments
from replication.readers.table import Record, records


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
        Pandas timestamps, or numbers, in the order of the file.
    """
    with located(path):
        text = load(Path(path).expanduser(), Options(encoding=encoding))
        data, delimiter = without_comments(text.data), find_delimiter(text, None, 2)
        rows = [row for row in records(data, delimiter) if any(row[1])]
        rows = [(line, _rejoined(cells, delimiter)) for line, cells in rows]
        rows, column = _event_column(rows)
    cells = [fields[column] if column < len(fields) else "" for _, fields in rows]
    with located(path, lambda row: f"line {rows[row][0]}"):
        times = parse_times(pd.Series(cells, dtype=object), dayfirst, [])
    dates = compact_dates(times.to_numpy()) if times.dtype.kind == "i" else None
    return list((times if dates is None else dates).tolist())


def _rejoined(words: list[str], delimiter: str) -> list[str]:
    """A row as its date alone, if the delimiter cut that apart, as in ``March 1, 2024``."""
    if delimiter != " " and any(map(DATE.fullmatch, words)):
        return words
    runs = (" ".join(words[a : a + n]) for a in range(len(words)) for n in range(7, 0, -1))
    return next(([run] for run in runs if DATE.fullmatch(run)), words)


def _names_time(cells: list[str]) -> bool:
    return bool(roles_of(cells).keys() & {"time", "start"})


def _event_column(rows: list[Record]) -> tuple[list[Record], int]:
    """The rows below any header, and the position of their times."""
    first = next((k for k, (_, cells) in enumerate(rows) if any(map(is_time, cells))), None)
    if first is None:
        raise Problem("holds no events; write a date such as 2024-01-31, or a number, in each row")
    header = next((k for k, (_, cells) in enumerate(rows[:first]) if _names_time(cells)), first)
    for k, (line, cells) in enumerate(rows[:first]):
        if cells[0][:1].isdigit() or k > header:
            raise Problem(f"{quote(cells[0])} is not a date; write it like 2024-01-31", line=line)
    roles = roles_of(rows[first - 1][1]) if first else {}
    kinds = [kind_of(cell) for cell in rows[first][1]]
    kind = "date" if "date" in kinds else "number"
    found = [k for k in range(len(kinds)) if kinds[k] == kind]
    found = [k for k in found if k in roles.get("time", []) + roles.get("start", [])] or found
    if len(found) > 1:
        message = "several columns could be the time; keep one, or name it date in a header"
        raise Problem(message, line=rows[first][0])
    return rows[first:], found[0]
