"""The five steps from a table of contacts to a network. A frame joins at the third."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from replication.network import TemporalNetwork
from replication_extras.readers.account import Notes, Reading
from replication_extras.readers.errors import Problem, located
from replication_extras.readers.options import Options
from replication_extras.readers.step1_open import Text, open_file
from replication_extras.readers.step2_find_table import Table, find_table
from replication_extras.readers.step3_choose_columns import Layout, choose_columns, konect_columns
from replication_extras.readers.step4_place_in_time import place_in_time
from replication_extras.readers.step5_build import (
    build_network,
    number_nodes,
    with_times,
    without_weight,
)


def read_file(path: Path, options: Options) -> tuple[TemporalNetwork, Reading]:
    """Read delimited text or a workbook."""
    notes = Notes()
    with located(path):
        text = open_file(path, options, notes)
        table = find_table(text, options, notes)
        wanted = konect_columns(path, text.data, table.width, options, notes) or options.columns
    with located(path, table.place, load=[_pandas_call(path, text, table)]):
        layout = choose_columns(table.names or [], table.sample, table.every_column, wanted, notes)
        rows = table.rows(layout.nodes, layout.numbers())
    delimiter = table.delimiter if text.encoding else None
    reading = Reading(str(path), text.format, text.encoding, delimiter, table.names is not None)
    return _network(rows, layout, options, notes, reading, str(path), table.place, table.delimiter)


def read_frame(frame: pd.DataFrame, options: Options) -> tuple[TemporalNetwork, Reading]:
    """Read a pandas frame. Named levels of its index count as columns, after the others."""
    notes = Notes()

    def place(row: int) -> str:
        return f"index {frame.index[row]}"

    with located("the frame", place):
        levels = [name for name in frame.index.names if name not in (None, *frame.columns)]
        parts = [frame.iloc[:, k].array for k in range(frame.shape[1])]
        parts += [frame.index.get_level_values(name).array for name in levels]
        if frame.empty or len(parts) < 3:
            raise Problem(f"expected rows of source, target and time, got shape {frame.shape}")
        names = [str(name).strip() for name in (*frame.columns, *levels)]
        if options.columns is None and names == [str(k) for k in range(len(names))]:
            names = []  # pandas' own numbers are no header
        rows = pd.DataFrame(dict(enumerate(parts)), copy=False)
        try:
            layout = choose_columns(names, rows.head(300), lambda: rows, options.columns, notes)
        except TypeError:
            raise Problem("cells must be hashable; convert them with astype(str)") from None
    reading = Reading("a frame", "pandas")
    return _network(rows, layout, options, notes, reading, "the frame", place, None)


def _network(
    every_row: pd.DataFrame,
    layout: Layout,
    options: Options,
    notes: Notes,
    reading: Reading,
    name: str,
    place: Callable[[int], str],
    delimiter: str | None,
) -> tuple[TemporalNetwork, Reading]:
    """The last two steps. The rows' index holds their numbers, which ``place`` puts in words."""
    with located(name, lambda row: place(every_row.index[row])):
        rows = with_times(every_row, layout, options, notes)
    with located(name, lambda row: place(rows.index[row])):
        nodes, (i, j) = number_nodes([rows[k] for k in layout.nodes], delimiter, options, notes)
        timeline = place_in_time(layout.time_columns(rows), options, notes)
        valid = (i >= 0) & (j >= 0) & ~without_weight(rows, layout, options, notes)
        net, repeats = build_network(nodes, i, j, timeline, valid & (i != j), notes)
    if unused := layout.unused():
        notes.add(f"not used: {', '.join(unused[:12])}{', ...' if unused[12:] else ''}")
    return net, replace(
        reading,
        columns=layout.described(),
        rows=len(every_row),
        merged=repeats,
        self_loops=int(np.count_nonzero(valid & (i == j))),
        invalid=len(every_row) - int(np.count_nonzero(valid)),
        notes=tuple(notes.all),
        doubts=tuple(notes.doubts),
        **timeline.described(),
    )


def _pandas_call(path: Path, text: Text, table: Table) -> str:
    """The line that loads this table in a recipe."""
    function, separator = "read_csv", r"\s+" if table.delimiter == " " else table.delimiter
    settings: dict[str, object] = {"sep": separator, "encoding": text.encoding}
    if text.sheet is not None:
        function, settings = "read_excel", {"sheet_name": text.sheet}
    if table.skipped > 1:
        settings["skiprows"] = table.skipped - 1
    arguments = "".join(f", {key}={value!r}" for key, value in settings.items())
    return f"frame = pd.{function}({str(path)!r}, dtype=str, na_filter=False{arguments})"
