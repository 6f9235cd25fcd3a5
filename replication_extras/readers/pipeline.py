"""The five steps from a table of contacts to a network. A frame joins at the third."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from replication.network import TemporalNetwork
from replication_extras.readers.account import Notes, Reading
from replication_extras.readers.errors import Problem, located, renumbered
from replication_extras.readers.options import Options
from replication_extras.readers.step1_open.text import open_file
from replication_extras.readers.step2_find_table.header import find_table
from replication_extras.readers.step3_choose_columns import choice
from replication_extras.readers.step3_choose_columns.layout import Layout
from replication_extras.readers.step4_place_in_time.timeline import Timeline, place_in_time
from replication_extras.readers.step5_build import invalid_rows, labels, links


def read_file(path: Path, options: Options) -> tuple[TemporalNetwork, Reading]:
    """Read one file of contacts."""
    notes = Notes()
    with located(path):
        text = open_file(path, options, notes)
        table = find_table(text, options, notes)
        if options.columns is None:
            options = replace(options, columns=choice.konect_columns(text.data, table.width))
    delimiter = table.delimiter if text.encoding else None
    reading = Reading(str(path), text.format, text.encoding, delimiter, table.names is not None)
    with located(path, table.place if text.table is None else lambda row: f"record {row + 1}"):
        columns = choice.columns_of(table.sample, table.names)
        if not choice.is_plain(columns, options):
            columns = choice.columns_of(table.every_column(), table.names)
        layout = choice.choose_columns(columns, options, notes)
        rows = table.rows(*layout.positions())
        return to_network(rows, layout, options, notes, reading)


def read_frame(frame: pd.DataFrame, options: Options) -> tuple[TemporalNetwork, Reading]:
    """Read a pandas frame. Named levels of its index count as columns, after the others."""
    notes = Notes()
    with located("the frame", lambda row: f"index {frame.index[row]}"):
        levels = [name for name in frame.index.names if name not in (None, *frame.columns)]
        parts = [frame.iloc[:, k].array for k in range(frame.shape[1])]
        parts += [frame.index.get_level_values(name).array for name in levels]
        if frame.empty or len(parts) < 3:
            raise Problem(f"expected rows of source, target and time, got shape {frame.shape}")
        names = [str(name).strip() for name in (*frame.columns, *levels)]
        if options.columns is None and names == [str(k) for k in range(len(names))]:
            names = []  # pandas' own numbers are no header
        rows = pd.DataFrame({k: _in_plain_type(pd.Series(part)) for k, part in enumerate(parts)})
        layout = choice.choose_columns(choice.columns_of(rows, names), options, notes)
        return to_network(rows, layout, options, notes, Reading("a frame", "pandas"))


def _in_plain_type(values: pd.Series) -> pd.Series:
    """A frame's column in a type that the steps know: no Arrow types, periods or lists."""
    if isinstance(values.dtype, pd.ArrowDtype):
        values = values.array.__arrow_array__().to_pandas(integer_object_nulls=True)
    kind = pd.api.types.infer_dtype(values)
    if "mixed" in kind and not all(map(pd.api.types.is_hashable, values)):
        return values.map(str, na_action="ignore")
    if kind == "period":
        return pd.Series(pd.PeriodIndex(values).start_time)
    return pd.to_timedelta(values) if kind == "timedelta" else values


def to_network(
    table: pd.DataFrame,
    layout: Layout,
    options: Options,
    notes: Notes,
    reading: Reading,
    timeline: Timeline | None = None,
) -> tuple[TemporalNetwork, Reading]:
    """The last two steps. The table's index holds its rows' numbers. A folder has a timeline."""
    rows = layout.joined(table)
    with renumbered(lambda row: rows.index[row]):
        rows = invalid_rows.with_times(rows, options, notes)
        delimiter = None if reading.format == "pandas" else reading.delimiter or ","
        ends = rows[["target"] if options.groups else ["source", "target"]]
        nodes, positions = labels.number_nodes(ends, delimiter, options, notes)
        i, j = positions[0], positions[-1]
        times = [rows[key].rename(role[0].name) for key, role in layout.roles.items()][2:]
        timeline = timeline or place_in_time(times, options, notes)
        valid = (i >= 0) & (j >= 0) & ~invalid_rows.without_weight(rows, layout, options, notes)
        if options.groups:
            groups = np.where(valid, labels.number_groups(rows["source"], notes), -1)
            contacts = links.within_groups(groups, j, timeline, options.groups == "window", notes)
        else:
            contacts = links.between_ends(np.where(valid, i, j), j, timeline.snapshots, notes)
    net = TemporalNetwork.from_links(*contacts, nodes=nodes, times=timeline.times)
    if unused := list(map(str, layout.unused)):
        notes.add(f"not used: {', '.join(unused[:12])}{', ...' if unused[12:] else ''}")
    return net, replace(
        reading,
        columns=tuple(" + ".join(c.name or str(c) for c in role) for role in layout.roles.values()),
        rows=len(table),
        merged=len(contacts[0]) - net.n_links,
        self_loops=0 if options.groups else int(np.count_nonzero(valid & (i == j))),
        invalid=len(table) - int(np.count_nonzero(valid)),
        **notes.described(),
        **timeline.described(),
    )
