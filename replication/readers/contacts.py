"""The way in for every kind of contact data."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from replication.network import TemporalNetwork
from replication.readers.edgelist import read_file, read_frame
from replication.readers.errors import Problem, located
from replication.readers.matrices import read_folder
from replication.readers.reading import Options, Reading
from replication.readers.timeline import numbered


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
) -> TemporalNetwork:
    """Read who met whom and when, as a sequence of snapshots.

    Two nodes are linked in a snapshot if they have any contact within its window. Direction,
    weights and repeats are ignored, self-loops are dropped, and empty windows are kept. Every
    label is a node: text as written if it comes from a file, of its own type if from a frame.

    The options are seldom needed. Bad or ambiguous input raises ``ReadError``, a kind of
    ``ValueError``, with the file, the line, and the fix or the option that settles the doubt.

    Parameters
    ----------
    source
        The path of a table of contacts (delimited text, plain, gzipped or zipped, or xlsx) or of
        a folder of adjacency matrices named like ``day_0.csv``; a pandas frame of contacts;
        an array of shape ``(T, N, N)``; or a list of sparse matrices or NetworkX graphs.
    window
        The length of a snapshot: ``"20s"``, ``"10min"``, ``"1h"``, ``"1D"``, ``"1W"``,
        ``"1month"``, a duration, or a number of seconds. Windows follow the calendar, and weeks
        start on Monday. Leave it out if the times are snapshot numbers.
    columns
        The source, the target, the time and, for intervals, the end: names, or positions that
        count from 0. An interval stops just before its end, but includes a last day or snapshot.
    time_unit
        What numeric times count: ``"s"``, ``"ms"``, ``"us"``, ``"ns"``, ``"min"``, ``"h"``,
        ``"D"`` or ``"snapshot"``. By default, numbers from 100 million up are Unix times, and
        smaller ones are seconds if there is a ``window`` and snapshot numbers if not.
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

    Returns
    -------
    :
        The network. Its ``times`` are the starts of the windows, or the snapshot numbers.
    """
    options = Options(
        window, columns, time_unit, timezone, dayfirst, start, encoding, delimiter, header, sheet
    )
    return _read(source, options)[0]


def read_with_notes(
    source: Any, window: Any = None, **options: Any
) -> tuple[TemporalNetwork, Reading]:
    """Do as ``read_contacts`` does, and also return how the input was understood."""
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
