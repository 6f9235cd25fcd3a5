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
from replication_extras.readers.step1_open.text import open_file
from replication_extras.readers.step2_find_table.header import find_table
from replication_extras.readers.step3_choose_columns.choice import choose_columns, konect_columns
from replication_extras.readers.step3_choose_columns.layout import Layout
from replication_extras.readers.step4_place_in_time.timeline import place_in_time
from replication_extras.readers.step5_build import invalid_rows, labels, links


def read_file(path: Path, options: Options) -> tuple[TemporalNetwork, Reading]:
    """Read one file of contacts."""
    notes = Notes()
    with located(path):
        text = open_file(path, options, notes)
        table = find_table(text, options, notes)
        if options.columns is None:
            options = replace(options, columns=konect_columns(text.data, table.width))
    place = table.place if text.table is None else lambda row: f"record {row + 1}"
    with located(path, place):
        layout = choose_columns(table.names or [], table.sample, table.every_column, options, notes)
        rows = table.rows(*layout.positions())
    delimiter = table.delimiter if text.encoding else None
    reading = Reading(str(path), text.format, text.encoding, delimiter, table.names is not None)
    return _network(rows, layout, options, notes, reading, str(path), place, table.delimiter)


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
        layout = choose_columns(names, rows.head(300), lambda: rows, options, notes)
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
    rows = layout.joined(every_row)
    with located(name, lambda row: place(rows.index[row])):
        rows = invalid_rows.with_times(rows, options, notes)
        n_dropped = len(every_row) - len(rows)
        if options.groups:
            rows = links.pairs_in_groups(rows, notes)
        nodes, (i, j) = labels.number_nodes(rows, delimiter, options, notes)
        times = [rows[key].rename(role[0].name) for key, role in layout.roles.items()][2:]
        timeline = place_in_time(times, options, notes)
        valid = (i >= 0) & (j >= 0) & ~invalid_rows.without_weight(rows, layout, options, notes)
        net, repeats = links.build_network(nodes, i, j, timeline, valid & (i != j), notes)
    if unused := list(map(str, layout.unused)):
        notes.add(f"not used: {', '.join(unused[:12])}{', ...' if unused[12:] else ''}")
    return net, replace(
        reading,
        columns=tuple(" + ".join(c.name or str(c) for c in role) for role in layout.roles.values()),
        rows=len(every_row),
        merged=repeats,
        self_loops=0 if options.groups else int(np.count_nonzero(valid & (i == j))),
        invalid=n_dropped + int(np.count_nonzero(~valid)),
        **notes.described(),
        **timeline.described(),
    )
