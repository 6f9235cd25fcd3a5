"""Read a series of snapshots: a folder with a matrix or a graph in each file, or a list of them.

Every snapshot that is given counts as one, and none is made up for a number that is skipped.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import sparse

from replication.network import TemporalNetwork
from replication_extras.readers.account import Notes, Reading
from replication_extras.readers.errors import Problem, listed, located, option, quote, refuse
from replication_extras.readers.options import Options
from replication_extras.readers.spelling.cells import MISSING, NUMBER
from replication_extras.readers.step1_open.text import Text, open_file
from replication_extras.readers.step2_find_table.delimiter import find_delimiter, without_comments
from replication_extras.readers.step2_find_table.table import records
from replication_extras.readers.step4_place_in_time.timeline import Timeline, numbered
from replication_extras.readers.step5_build.labels import doubt_lookalikes, in_order, tidy

_NAME = re.compile(r"(?P<series>[^.].*?|)(?P<number>[0-9]{1,15})(?:\.0+)?(?:\.[A-Za-z]\w*)*")
_TRUTH = {"true": "1", "false": "0"}


def read_folder(folder: Path, options: Options) -> tuple[TemporalNetwork, Reading]:
    """Read files named like ``day_0.csv``, ``day_1.csv``, in numeric order."""
    notes = Notes()
    with located(folder):
        files = _series(folder, notes)
        timeline = _timeline(files, options, notes)
    snapshots: list[tuple[Sequence[Any], NDArray[Any]]] = []
    for path in files.values():
        with located(path):
            text = open_file(path, options, notes)
            delimiter = find_delimiter(text, options.delimiter, 2)
            graph = text.table is not None and "nodes" in text.table.attrs
            names, pairs = _graph(text.table) if graph else _matrix(text, delimiter, options, notes)
            snapshots.append((names, pairs))
            if range in (type(names), type(first := snapshots[0][0])) and names != first:
                raise Problem(
                    f"does not match {files[min(files)].name}: either every file names its nodes, "
                    "or none does and all are of one size"
                )
    nodes = in_order(str(name) for names, _ in snapshots for name in names)
    doubt_lookalikes(nodes, notes)
    links = [
        (np.full(pairs.shape[1], t), *nodes.get_indexer(list(map(str, names)))[pairs])
        for t, (names, pairs) in enumerate(snapshots)
    ]
    t, i, j = np.hstack(links)
    net = TemporalNetwork.from_links(t, i, j, nodes=nodes, times=timeline.times)
    kind, loops = "graphs" if graph else "adjacency matrices", int(np.count_nonzero(i == j))
    reading = Reading(str(folder), f"{len(files)} {kind}", rows=len(t), self_loops=loops)
    if not graph:
        named = not isinstance(names, range)
        reading = replace(reading, encoding=text.encoding, delimiter=delimiter, header=named)
    merged = len(t) - loops - net.n_links
    return net, replace(reading, merged=merged, **notes.described(), **timeline.described())


def read_series(source: Any, options: Options) -> tuple[TemporalNetwork, Reading]:
    """Read an array of shape ``(T, N, N)``, or a list of matrices or NetworkX graphs."""
    name, notes = f"the {type(source).__name__.removeprefix('nd')}", Notes()
    with located(name, "row {} of a matrix".format):
        rows = [row for row in source[:1] if isinstance(row, tuple | list | np.ndarray)]
        if any(np.isscalar(cell) for row in rows for cell in row):
            raise Problem(
                "is a table, not a series of matrices; pass contacts as "
                "pd.DataFrame(rows, columns=['source', 'target', 'time']), or one matrix as a[None]"
            )
        try:
            if len(source) and all(hasattr(graph, "edges") for graph in source):
                net = TemporalNetwork.from_networkx(source)
            elif isinstance(source, np.ndarray) and len({*source.shape[1:]}) != 1:
                net = TemporalNetwork.from_array(source)  # which says how to turn its axes
            else:
                net = TemporalNetwork.from_sparse(_simple(m, options, notes) for m in source)
        except ValueError as error:
            raise Problem(str(error)) from None
        timeline = numbered(np.arange(net.n_snapshots), options)
    if options.start is not None or isinstance(net.times, pd.RangeIndex):  # else the graphs' own
        net = replace(net, times=timeline.times)
    described = notes.described() | timeline.described()
    return net, Reading(name, "snapshots", rows=net.n_links, **described)


def _links(matrix: Any, options: Options, notes: Notes) -> sparse.csr_array:
    """Where a matrix has a 1, in either direction. Off the diagonal, all else must be 0."""
    matrix = sparse.csr_array(matrix, dtype=float)
    i, j, values = sparse.find(matrix)
    if (other := (values != 1) & (i != j)).any():
        odd = listed([f"{value:g}".replace("nan", "NA") for value in np.unique(values[other])], 5)
        if not options.drop_invalid:
            raise Problem(
                f"holds {odd}, besides 0 and 1; these may be codes for missing or absent, as 9 and "
                f"10 are in SIENA; to make no link of them, pass {option('drop_invalid', True)}, "
                "but first write 1 for any that is the weight of a real link",
                row=int(i[other].min()),
            )
        notes.add(f"entries of {odd} make no link, so a tie that was not observed counts as absent")
    ones = matrix == 1
    if (ones != ones.T).nnz:
        notes.add("direction was ignored: two nodes are linked if either names the other")
    return ones.maximum(ones.T)


def _simple(matrix: Any, options: Options, notes: Notes) -> Any:
    """A matrix from Python as that of a simple graph, with any labels that it had."""
    labelled = isinstance(matrix, pd.DataFrame) and not isinstance(matrix.index, pd.RangeIndex)
    if len(shape := np.shape(matrix)) != 2 or shape[0] != shape[1]:
        return matrix  # for the network to refuse
    if labelled and {*matrix.index} == {*matrix.columns}:
        matrix = matrix[matrix.index]
    entries = matrix if sparse.issparse(matrix) else np.asarray(matrix, float)
    upper = sparse.triu(_links(entries, options, notes), 1)
    simple = upper + upper.T
    return pd.DataFrame(simple.toarray(), matrix.index, matrix.columns) if labelled else simple


def _timeline(files: dict[int, Path], options: Options, notes: Notes) -> Timeline:
    """A snapshot for each file, labelled by its number, or dated from ``start``."""
    line, steps = numbered(np.arange(len(files)), options), np.diff(list(files))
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


def _series(folder: Path, notes: Notes) -> dict[int, Path]:
    try:
        paths = sorted(p for p in folder.iterdir() if p.is_file() and not p.name.startswith("."))
    except OSError as error:
        raise Problem(f"cannot be listed ({error.strerror}); check its permissions") from None
    matches = {path: match for path in paths if (match := _NAME.fullmatch(path.name))}
    if not matches:
        raise Problem(
            "holds no numbered matrices or graphs, such as day_0.csv; pass those, or one file"
        )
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


def _graph(edges: pd.DataFrame) -> tuple[list[str], NDArray[Any]]:
    """The nodes, isolated ones included, and the positions of each edge's two ends."""
    labels = [*edges["source"], *edges["target"], *edges.attrs["nodes"]]
    codes, names = pd.factorize(pd.Series([tidy(str(label)) for label in labels], dtype=object))
    return list(names), codes[: 2 * len(edges)].reshape(2, -1)


def _matrix(
    text: Text, delimiter: str, options: Options, notes: Notes
) -> tuple[Sequence[Any], NDArray[Any]]:
    """The names that a header row or an index column gives, or else a range; and the links."""
    found = [row for row in records(without_comments(text.data), delimiter) if any(row[1])]
    if not found:
        raise Problem("is empty; remove it if nothing was observed")
    lines, rows = [line for line, _ in found], [fields for _, fields in found]
    if not any(row[-1] for row in rows):
        rows = [row[:-1] for row in rows]
    width, header, index = len(rows[-1]), None, None
    if len(rows) == width + 1 or (len(rows) == width > 1 and _has_corner(rows)):
        header, rows, lines = rows[0], rows[1:], lines[1:]
    if width == len(rows) + 1:
        index, rows = [tidy(row[0]) for row in rows], [row[1:] for row in rows]
    try:
        message = f"the matrix is not square: it has {len(rows)} rows, and this one is not as long"
        refuse([len(row) != len(rows) for row in rows], message)
        names = [tidy(name) for name in header[-len(rows) :]] if header else index
        if names and (len(set(names) - {""}) != len(rows)):
            message = "expected a square matrix, or a distinct name for each row and column"
            raise Problem(message, line=found[0][0])
        counting = [[str(k + first) for k in range(len(rows))] for first in (0, 1)]
        if header and index and index not in counting:
            message = "row {} is not the node of the same column; put both in one order"
            refuse(np.array(index) != np.array(names), message, index)
        links = sparse.triu(_links(_entries(rows), options, notes))
    except Problem as problem:
        line = problem.line if problem.row is None else lines[problem.row]
        raise Problem(str(problem), line=line) from None
    return names or range(len(rows)), np.array(links.nonzero())


def _has_corner(rows: list[list[str]]) -> bool:
    """Whether a square table has names above and beside it, and not just NA on its diagonal."""
    corner, *top = (_TRUTH.get(cell.lower(), cell) for cell in rows[0])
    if len(rows[0]) == len(rows) - 1:
        return True
    entries = len({*top}) < len(top) or {*top} <= {"0", "1"}
    return not NUMBER.fullmatch(corner) and not (entries and corner == rows[-1][-1])


def _entries(rows: list[list[str]]) -> NDArray[Any]:
    """The numbers, with NaN for a mark such as NA. The diagonal may hold anything."""
    cells = np.array(rows, object)
    codes, distinct = pd.factorize(cells.ravel())
    spelled = [_TRUTH.get(cell.lower(), cell.replace(",", ".")) for cell in distinct]
    numbers = np.array([float(c) if NUMBER.fullmatch(c) else np.nan for c in spelled])
    words = (np.isnan(numbers) & ~np.isin(distinct, [*MISSING]))[codes].reshape(cells.shape)
    np.fill_diagonal(words, False)
    for row, column in np.argwhere(words):
        raise Problem(f"entry {column + 1}, {quote(cells[row, column])}, is not a number", row=row)
    return numbers[codes].reshape(cells.shape)
