"""The way in for every kind of contact data."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from replication.network import TemporalNetwork
from replication_extras.readers.account import Reading
from replication_extras.readers.errors import Problem, ReadError, ReadWarning
from replication_extras.readers.folders import read_folder
from replication_extras.readers.matrices import read_series
from replication_extras.readers.options import Options
from replication_extras.readers.pipeline import read_file, read_frame
from replication_extras.readers.step1_open.encodings import check_encoding
from replication_extras.readers.step2_find_table.delimiter import check_delimiter
from replication_extras.readers.step4_place_in_time import units
from replication_extras.readers.step4_place_in_time.windows import Window


def read_contacts(
    source: Any,
    window: Any = None,
    *,
    columns: Sequence[str | int] | None = None,
    time_unit: str | None = None,
    timezone: str | None = None,
    dayfirst: bool | None = None,
    start: Any = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    header: bool | None = None,
    sheet: str | None = None,
    include_end: bool | None = None,
    drop_invalid: bool = False,
    groups: bool | str = False,
) -> TemporalNetwork:
    """Read who met whom and when, as a sequence of snapshots.

    Two nodes are linked in a snapshot if they have any contact within its window. Direction,
    weights and repeats are ignored, self-loops are dropped, and empty windows are kept. Every
    label is a node: text as written if it comes from a file, of its own type if from a frame.

    The options are seldom needed. Bad or ambiguous input raises ``ReadError``, a kind of
    ``ValueError``, with the file, the line, and the fix or the option that settles the doubt.
    Input that was read, but perhaps not as it was meant, gives a ``ReadWarning``.

    Parameters
    ----------
    source
        The path of a file of contacts (delimited text, xlsx, JSON, GraphML, GEXF and others,
        plain, gzipped or zipped) or of a folder of edge lists, matrices or graphs named like
        ``day_0.csv``; a pandas frame of contacts; an array of shape ``(T, N, N)``; or a list of
        matrices or NetworkX graphs.
    window
        The length of a snapshot: ``"20s"``, ``"10min"``, ``"1h"``, ``"1D"``, ``"1W"``,
        ``"1month"``, ``"1Y"``, a duration, or a number of seconds. Windows follow the calendar,
        and weeks start on Monday. Leave it out if the times are snapshot numbers.
    columns
        The source, the target, the time and, for intervals, the end or a column named
        ``duration``: names, or positions that count from 0. A ``+`` joins several columns, as
        in ``"home1+member1"`` or ``"day+hour"``. A folder of edge lists takes only the two ends.
    time_unit
        What numeric times count: ``"s"``, ``"ms"``, ``"us"``, ``"ns"``, ``"min"``, ``"h"``,
        ``"D"``, ``"W"`` or ``"snapshot"``. By default it is the unit in a header such as
        ``time_ms``, or Unix time from 100 million up. Numbers like 1990 or 202111 are years or
        months, if the ``window`` is at least that long. Others are seconds if there is a
        ``window``, and snapshot numbers if not. Beside dates, it is the unit of the durations.
    timezone
        The zone whose calendar the windows follow, such as ``"Europe/Paris"``. Dates without a
        zone are taken to be in it. By default it is the zone of the data, or else UTC.
    dayfirst
        Whether ``01/02/2024`` is in February. Needed only if no date in the data shows it.
    start
        The date of time 0, for relative times and snapshot numbers, or of the first file or
        matrix of a series. Numbered snapshots then last one ``window``, by default a day.
    encoding
        The code page of text that is not Unicode or Western Windows, such as ``"cp1251"``.
    delimiter
        The character between fields, if not a comma, semicolon, tab, bar or space.
    header
        Whether the table's first row names its columns, should that be misjudged.
    sheet
        The name of the sheet to read, if a workbook has several.
    include_end
        Whether a link is still there at the end of its interval. By default it is if the end is a
        whole day, a year or a snapshot number, unless the column is named ``terminus``.
    drop_invalid
        Whether to drop rows that are not contacts: those with no time, with a weight of 0, or with
        a partner that is blank or a mark such as ``NA`` or -1. Where such a row has a time, its
        snapshot and its named nodes stay. In a matrix, entries other than 0 and 1 make no link.
    groups
        Whether the first two ``columns`` are a group and one of its members. All who are in one
        group at one time are then linked; or with ``"window"``, all who are in it in one window.

    Returns
    -------
    :
        The network. Its ``times`` are the starts of the windows, or the snapshot numbers.

    Examples
    --------
    >>> import pandas as pd
    >>> rows = pd.DataFrame({"source": ["Ann", "Bo"], "target": ["Bo", "Cy"]})
    >>> rows["time"] = pd.to_datetime(["2024-03-01 09:00", "2024-03-03 17:00"])
    >>> rp.read_contacts(rows, window="1D").links_per_snapshot.tolist()
    [1, 0, 1]
    """
    net, reading = read_with_notes(**locals())  # so far, the locals are the arguments
    for doubt in reading.doubts:
        warnings.warn(f"{reading.source}: {doubt}", ReadWarning, stacklevel=2)
    return net


def read_with_notes(
    source: Any, window: Any = None, **options: Any
) -> tuple[TemporalNetwork, Reading]:
    """Do as ``read_contacts`` does, but return an account of the reading in place of warnings."""
    chosen = _checked(Options(window, **options))
    if isinstance(source, str | os.PathLike):
        path = Path(source).expanduser()
        return read_folder(path, chosen) if path.is_dir() else read_file(path, chosen)
    if isinstance(source, pd.DataFrame):
        return read_frame(source, chosen)
    if isinstance(source, np.ndarray | list | tuple):
        return read_series(source, chosen)
    raise TypeError(
        "expected a path, a pandas frame, an array, or a list of matrices or graphs, "
        f"got {type(source).__name__}"
    )


def _checked(options: Options) -> Options:
    """Refuse an option that no input could make right, before any is opened and blamed for it."""
    checks: list[tuple[Any, Callable[[Any], object]]] = [
        (options.window, Window.parse),
        (options.time_unit, units.check_unit),
        (options.timezone, units.zone_named),
        (options.start, lambda _: units.start_of(options)),
        (options.encoding, check_encoding),
        (options.delimiter, check_delimiter),
    ]
    try:
        for value, check in checks:
            if value is not None:
                check(value)
    except Problem as problem:
        raise ReadError(str(problem)) from None
    columns = options.columns.split(",") if isinstance(options.columns, str) else options.columns
    if columns is not None and not 2 <= len(set(columns)) == len(columns) <= 4:
        raise ReadError("columns takes different columns for source, target, time and perhaps end")
    if isinstance(options.groups, str) and options.groups != "window":
        raise ReadError(f'groups takes True, False or "window", got {options.groups!r}')
    if columns is None and options.groups:
        raise ReadError("groups needs columns (--columns): the group, the member and the time")
    return replace(options, columns=None if columns is None else list(columns))
