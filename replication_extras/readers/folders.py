"""Read a folder with one snapshot in each file: an edge list, an adjacency matrix or a graph."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import dropwhile
from pathlib import Path

import numpy as np
import pandas as pd

from replication.network import TemporalNetwork
from replication_extras.readers import matrices, pipeline
from replication_extras.readers.account import Notes, Reading
from replication_extras.readers.errors import Problem, ReadError, listed, located, option, refuse
from replication_extras.readers.options import Options
from replication_extras.readers.spelling import cells, headers, times
from replication_extras.readers.step2_find_table.delimiter import read_records
from replication_extras.readers.step2_find_table.table import Record
from replication_extras.readers.step3_choose_columns.choice import choose_columns, columns_of
from replication_extras.readers.step4_place_in_time.timeline import Timeline, numbered
from replication_extras.readers.step5_build.labels import doubt_lookalikes, in_order, tidy

_NAME = re.compile(r"(?P<series>.*?)(?P<number>[0-9]{1,15})(?:\.0+)?(?:\.[A-Za-z]\w*)*")
_DATE = re.compile(r"(\d{4})[-_](\d\d)[-_](\d\d)")
_ENTRY = re.compile(r"[01](?:[.,]0*)?(?:e\+0+)?|true|false", re.IGNORECASE)  # of a matrix


def read_folder(folder: Path, options: Options) -> tuple[TemporalNetwork, Reading]:
    """Read files named like ``day_0.csv``, ``day_1.csv``. The largest shows what they all hold."""
    notes = Notes()
    with located(folder):
        files = _series(folder, notes)
        timeline = _timeline(files, options, notes)
    paths = list(files.values())
    text, delimiter, rows = read_records(max(paths, key=lambda p: p.stat().st_size), options, notes)
    reading = Reading(str(folder), "", text.encoding, delimiter, numbers=tuple(files))
    if text.table is not None and "ids" in text.table.attrs:
        snapshots = _graphs(paths, options, notes)
        reading = replace(reading, format=f"{len(paths)} graphs", delimiter=None)
    elif len(options.columns or ()) == 2 or _lists_edges([fields for _, fields in rows]):
        return _edge_lists(paths, timeline, options, notes, reading)
    else:
        snapshots = [matrices.read_matrix(path, options, notes) for path in paths]
        for path, (names, _) in zip(paths, snapshots, strict=True):
            if range in (type(names), type(first := snapshots[0][0])) and names != first:
                raise ReadError(
                    f"{path}: does not match {paths[0].name}: either every file names its nodes, "
                    "or none does and all are of one size"
                )
        named = not isinstance(names, range)
        reading = replace(reading, format=f"{len(paths)} adjacency matrices", header=named)
    nodes = in_order(str(name) for names, _ in snapshots for name in names)
    doubt_lookalikes(nodes, notes)
    i, j = np.hstack([nodes.get_indexer([*map(str, names)])[pairs] for names, pairs in snapshots])
    t = np.repeat(np.arange(len(paths)), [pairs.shape[1] for _, pairs in snapshots])
    net = TemporalNetwork.from_links(t, i, j, nodes=nodes, times=timeline.times)
    loops = int(np.count_nonzero(i == j))
    reading = replace(reading, rows=len(t), self_loops=loops, merged=len(t) - loops - net.n_links)
    return net, replace(reading, **notes.described(), **timeline.described())


def _series(folder: Path, notes: Notes) -> dict[int, Path]:
    """The files by their numbers, in order. A date such as 2024-01-31 is the number 20240131."""
    try:
        paths = sorted(p for p in folder.iterdir() if p.is_file() and not p.name.startswith("."))
    except OSError as error:
        raise Problem(f"cannot be listed ({error.strerror}); check its permissions") from None
    matches = {path: match for path in paths if (match := _NAME.fullmatch(path.name))}
    if len({match["series"] for match in matches.values()}) > 1:
        joined = {path: _DATE.sub(r"\1\2\3", path.name) for path in matches}
        matches = {path: _NAME.fullmatch(name) or matches[path] for path, name in joined.items()}
    if not matches:
        raise Problem("holds no numbered files, such as day_0.csv; pass those, or one file")
    first = next(iter(matches))
    if skipped := [path for path in paths if path not in matches]:
        alike = any(p.suffix == first.suffix and p.stem.lower() != "readme" for p in skipped)
        (notes.doubt if alike else notes.add)(f"skipped {len(skipped)} file(s) with no number")
    files: dict[int, Path] = {}
    for path, match in matches.items():
        if match["series"] != matches[first]["series"]:
            raise Problem(f"{first.name} and {path.name} are of two series; move one away")
        if (twin := files.setdefault(int(match["number"]), path)) != path:
            raise Problem(f"{twin.name} and {path.name} have the same number; remove one")
    return dict(sorted(files.items()))


def _timeline(files: dict[int, Path], options: Options, notes: Notes) -> Timeline:
    """A snapshot for each file, labelled by its number or dated from ``start``, and no others."""
    line, dates = numbered(np.arange(len(files)), options), times.compact_dates(np.array([*files]))
    steps = np.diff(list(files) if dates is None else (dates - dates[0]).days)
    if len({*steps}) > 1:
        gap = f"the numbers jump after {list(files.values())[steps.argmax()].name}"
        if options.start is not None:
            raise Problem(f"{gap}, so start cannot date the files; add any that is missing")
        notes.doubt(f"{gap}, but each file was read as the next snapshot; is one missing?")
    elif steps.max(initial=1) > 1:
        said = f"each file is one snapshot, and their numbers are {steps[0]} apart"
        if options.start is not None and options.window is None:
            raise Problem(f"{said}; pass the time between two, as in {option('window', '5Y')}")
        notes.add(said)
    return line if options.start is not None else replace(line, times=pd.Index(list(files)))


def _graphs(paths: list[Path], options: Options, notes: Notes) -> list[matrices.Snapshot]:
    """The nodes go by name if each has its own in every file, and otherwise by id in all."""
    graphs, snapshots = [], []
    for path in paths:
        if (graph := read_records(path, options, notes)[0].table) is None or not graph.attrs:
            raise ReadError(f"{path}: is not a graph, unlike other files; move it away")
        graphs.append(graph)
    by_id = any(list(g.attrs["ids"]) != list(g.attrs["names"].values()) for g in graphs)
    named = {(node, name) for g in graphs for node, name in g.attrs["names"].items() if name}
    if by_id and len(dict(named)) < len(named):
        notes.doubt(
            "nodes go by id, since not all have a name of their own, but one id has several names; "
            "if each file numbers its nodes anew, give every node a different name"
        )
    for graph in graphs:
        ids = graph.attrs["ids"] if by_id else {}
        labels = [*graph["source"], *graph["target"], *graph.attrs["ids"]]
        codes, names = pd.factorize(np.array([tidy(str(ids.get(v, v))) for v in labels], object))
        snapshots.append((list(names), codes[: 2 * len(graph)].reshape(2, -1)))
    return snapshots


def _lists_edges(rows: list[list[str]]) -> bool:
    """Whether a table is an edge list. A matrix is square, or at least mostly 0 and 1."""
    square = not rows or abs(len(rows) - len(rows[-1])) <= 1
    judged = [cell for row in rows for cell in (row if square else row[1:2])]
    n_entries = sum(cell in cells.MISSING or bool(_ENTRY.fullmatch(cell)) for cell in judged)
    headed = any({"source", "target"} <= {*map(str.lower, row)} for row in rows[:3])
    return headed or (n_entries < len(judged) / 2 and not (square and n_entries))


def _edge_lists(
    paths: list[Path], timeline: Timeline, options: Options, notes: Notes, reading: Reading
) -> tuple[TemporalNetwork, Reading]:
    """Read the files as one table of contacts, whose time is the file that a row came from."""
    files = [read_records(path, options, notes)[2] for path in paths]
    tables = [[*dropwhile(lambda row: not any(row[1][1:]), found)] for found in files]  # no titles
    with located(reading.source, lambda row: f"{paths[rows[row][0]].name}, line {rows[row][1]}"):
        header = _header(tables, options, notes)
        files = [table[1:] for table in tables] if header else files
        rows = [(t, *row) for t, found in enumerate(files) for row in found]
        if not rows:
            raise Problem("holds no links; expected rows of source and target in its files")
        width = max(len(header or rows[0][2]), 2)
        refuse([len(row[2]) != width for row in rows], f"expected {width} fields in every row")
        table = pd.DataFrame([[*fields, t] for t, _, fields in rows])
        columns = columns_of(table, [*header, "file"] if header else None)
        layout = choose_columns(columns, options, notes, time=columns[-1])
        if [*layout.roles.values()][2:] != [(columns[-1],)]:
            raise Problem("each file is one snapshot, so give only the two ends in columns")
        snapshots = table[width].to_numpy()[None]
        timeline = replace(timeline, snapshots=snapshots, moments=snapshots)
        reading = replace(reading, format=f"{len(paths)} edge lists", header=bool(header))
        return pipeline.to_network(table, layout, options, notes, reading, timeline)


def _header(files: list[list[Record]], options: Options, notes: Notes) -> tuple[str, ...]:
    """The row that every file starts with, unless it is a link: a number, or a name seen below."""
    tops = sorted({tuple(row) for rows in files for _, row in rows[:1]}) or [()]
    below = {cell for rows in files for _, row in rows[1:] for cell in row if cell}
    unseen = [top for top in tops if below.isdisjoint(top) and not any(map(cells.is_time, top))]
    if options.header is not None:
        return tops[0] if options.header else ()
    named = [top for top in unseen if {"source", "target"} <= headers.roles_of(top).keys()]
    if named and tops[1:]:
        raise Problem(f"not every file starts with {listed(named[0])}; give all or none a header")
    if not (named or tops[1:] or options.columns) and (unseen or tops == [("0", "1")]):
        notes.doubt(
            f"{listed(tops[0])} was read as {'a header' if unseen else 'a link'}; if it names the "
            f"columns, pass {option('header', True)}, and if not, {option('header', False)}"
        )
    return tops[0] if unseen and not tops[1:] else ()
