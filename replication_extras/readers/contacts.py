"""The way in for every kind of contact data."""

from __future__ import annotations

import os
import warnings
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from replication.network import TemporalNetwork
from replication_extras.readers.account import Reading
from replication_extras.readers.errors import Problem, ReadWarning, located
from replication_extras.readers.matrices import read_folder
from replication_extras.readers.options import Options
from replication_extras.readers.pipeline import read_file, read_frame
from replication_extras.readers.step4_place_in_time import numbered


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
        The path of a table of contacts (delimited text, plain, gzipped or zipped, or xlsx) or of
        a folder of adjacency matrices named like ``day_0.csv``; a pandas frame of contacts;
        an array of shape ``(T, N, N)``; or a list of sparse matrices or NetworkX graphs.
    window
        The length of a snapshot: ``"20s"``, ``"10min"``, ``"1h"``, ``"1D"``, ``"1W"``,
        ``"1month"``, ``"1Y"``, a duration, or a number of seconds. Windows follow the calendar,
        and weeks start on Monday. Leave it out if the times are snapshot numbers.
    columns
        The source, the target, the time and, for intervals, the end or a column named
        ``duration``: names, or positions that count from 0.
    time_unit
        What numeric times count: ``"s"``, ``"ms"``, ``"us"``, ``"ns"``, ``"min"``, ``"h"``,
        ``"D"``, ``"W"`` or ``"snapshot"``. By default, numbers from 100 million up are Unix
        times. Those like 1990 or 202111 are years or months, if the ``window`` is at least that
        long. Others are seconds if there is a ``window``, and snapshot numbers if not. Beside
        dates, it is the unit of the durations.
    timezone
        The zone whose calendar the windows follow, such as ``"Europe/Paris"``. Dates without a
        zone are taken to be in it. By default it is the zone of the data, or else UTC.
    dayfirst
        Whether ``01/02/2024`` is in February. Needed only if no date in the data shows it.
    start
        The date of time 0, for relative times and snapshot numbers, or of the first of a series
        of matrices. Numbered snapshots then last one ``window``, by default a day.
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
        snapshot and its named nodes stay.

    Returns
    -------
    :
        The network. Its ``times`` are the starts of the windows, or the snapshot numbers.
    """
    net, reading = read_with_notes(
        source,
        window,
        columns=columns,
        time_unit=time_unit,
        timezone=timezone,
        dayfirst=dayfirst,
        start=start,
        encoding=encoding,
        delimiter=delimiter,
        header=header,
        sheet=sheet,
        include_end=include_end,
        drop_invalid=drop_invalid,
    )
    for doubt in reading.doubts:
        warnings.warn(f"{reading.source}: {doubt}", ReadWarning, stacklevel=2)
    return net


def read_with_notes(
    source: Any, window: Any = None, **options: Any
) -> tuple[TemporalNetwork, Reading]:
    """Do as ``read_contacts`` does, but return an account of the reading in place of warnings."""
    return _read(source, Options(window, **options))


def _read(source: Any, options: Options) -> tuple[TemporalNetwork, Reading]:
    if isinstance(source, str | os.PathLike):
        path = Path(source).expanduser()
        return read_folder(path, options) if path.is_dir() else read_file(path, options)
    if isinstance(source, pd.DataFrame):
        return read_frame(source, options)
    if not isinstance(source, np.ndarray | list | tuple):
        raise TypeError(
            "expected a path, a pandas frame, an array, or a list of matrices or graphs, "
            f"got {type(source).__name__}"
        )
    name = f"the {type(source).__name__.removeprefix('nd')}"
    with located(name):
        try:
            if _is_table(source):
                raise Problem(
                    "is a table, not a series of matrices; pass contacts as "
                    "pd.DataFrame(rows, columns=['source', 'target', 'time']), or one matrix "
                    "as a[None]"
                )
            if isinstance(source, np.ndarray):
                net = TemporalNetwork.from_array(source)
            elif source and all(hasattr(graph, "edges") for graph in source):
                net = TemporalNetwork.from_networkx(source)
            else:
                net = TemporalNetwork.from_sparse(source)
        except ValueError as error:
            raise Problem(str(error)) from None
        timeline = numbered(np.arange(net.n_snapshots), options)
    reading = Reading(name, "snapshots", rows=net.n_links, **timeline.described())
    if options.start is None and not isinstance(net.times, pd.RangeIndex):  # the graphs' own
        return net, reading
    return replace(net, times=timeline.times), reading


def _is_table(source: Any) -> bool:
    if isinstance(source, np.ndarray):
        return source.ndim == 2
    return any(isinstance(row, tuple | list) and any(map(np.isscalar, row)) for row in source[:1])
