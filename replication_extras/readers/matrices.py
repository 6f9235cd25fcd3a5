"""Read a folder of adjacency matrices, one file for each snapshot."""

from __future__ import annotations

import re
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from replication.network import TemporalNetwork
from replication_extras.readers.account import Notes, Reading
from replication_extras.readers.errors import Problem, located, quote, refuse
from replication_extras.readers.options import Options
from replication_extras.readers.spelling.cells import NUMBER
from replication_extras.readers.step1_open import Text, open_file
from replication_extras.readers.step2_find_table import find_delimiter, records, without_comments
from replication_extras.readers.step4_place_in_time import numbered
from replication_extras.readers.step5_build import doubt_lookalikes, in_order, tidy

_NAME = re.compile(r"(?P<series>[^.].*?|)(?P<number>[0-9]{1,15})(?:\.0+)?(?:\.[A-Za-z]\w*)*")


def read_folder(folder: Path, options: Options) -> tuple[TemporalNetwork, Reading]:
    """Read files named like ``day_0.csv``, ``day_1.csv``, in numeric order."""
    notes = Notes()
    with located(folder):
        files = _series(folder, notes)
        timeline = numbered(np.array([list(files)]), options, origin=min(files))
    snapshots: list[tuple[list[str], NDArray[Any]]] = []
    for path in files.values():
        with located(path):
            text = open_file(path, options, notes)
            delimiter = find_delimiter(text, options.delimiter, 2)
            names, matrix = _matrix(text, delimiter)
            if not snapshots:
                first, named, size = path.name, names is not None, len(matrix)
            if named != (names is not None):
                raise Problem(
                    f"only one of this file and {first} names its nodes; name all or none"
                )
            if not named and len(matrix) != size:
                raise Problem(f"has {len(matrix)} rows, but {first} has {size}; name the nodes")
        snapshots.append((names or [str(k) for k in range(size)], np.argwhere(np.triu(matrix)).T))
    nodes = in_order(name for names, _ in snapshots for name in names)
    doubt_lookalikes(nodes, notes)
    links = [
        (np.full(pairs.shape[1], t), *nodes.get_indexer(names)[pairs])
        for t, (names, pairs) in enumerate(snapshots)
    ]
    t, i, j = np.hstack(links)
    net = TemporalNetwork.from_links(t, i, j, nodes=nodes, times=timeline.times)
    reading = Reading(
        str(folder), f"{len(files)} adjacency matrices", text.encoding, delimiter, named
    )
    return net, replace(
        reading,
        rows=len(t),
        self_loops=len(t) - net.n_links,
        notes=tuple(notes.all),
        doubts=tuple(notes.doubts),
        **timeline.described(),
    )


def _series(folder: Path, notes: Notes) -> dict[int, Path]:
    try:
        paths = sorted(p for p in folder.iterdir() if p.is_file() and not p.name.startswith("."))
    except OSError as error:
        raise Problem(f"cannot be listed ({error.strerror}); check its permissions") from None
    matches = {path: match for path in paths if (match := _NAME.fullmatch(path.name))}
    if not matches:
        raise Problem("holds no numbered matrices, such as day_0.csv; pass those, or one file")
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
    for number in range(min(files), max(files)):
        if number not in files:
            raise Problem(
                f"number {number} is missing after {files[number - 1].name}; "
                "add the file, with a matrix of zeros if nobody met"
            )
    return dict(sorted(files.items()))


def _matrix(text: Text, delimiter: str) -> tuple[list[str] | None, NDArray[Any]]:
    """The node names, if a header row or an index column gives them, and the entries."""
    found = [row for row in records(without_comments(text.data), delimiter) if any(row[1])]
    if not found:
        raise Problem("is empty; write a matrix of zeros if nobody met")
    lines, rows = [line for line, _ in found], [fields for _, fields in found]
    if not any(row[-1] for row in rows):
        rows = [row[:-1] for row in rows]
    width = len(rows[-1])
    corner = len(rows[0]) == width - 1 or not rows[0][0] or not NUMBER.fullmatch(rows[0][0])
    header = index = None
    if len(rows) == width + 1 or (len(rows) == width > 1 and corner):
        header, rows, lines = rows[0], rows[1:], lines[1:]
    if width == len(rows) + 1:
        index, rows = [tidy(row[0]) for row in rows], [row[1:] for row in rows]
    try:
        message = (
            f"the matrix is not square: it has {len(rows)} rows, and this one differs in length"
        )
        refuse([len(row) != len(rows) for row in rows], message)
        matrix = _entries(rows)
        names = [tidy(name) for name in header[-len(rows) :]] if header else index
        if names and (len(set(names) - {""}) != len(rows)):
            message = "expected a square matrix, or a distinct name for each row and column"
            raise Problem(message, line=found[0][0])
        if header and index and not _counting(index):
            message = "row {} is not the node of the same column; put both in one order"
            refuse(np.array(index) != np.array(names), message, index)
    except Problem as problem:
        line = problem.line if problem.row is None else lines[problem.row]
        raise Problem(str(problem), line=line) from None
    return names, matrix


def _counting(index: list[str]) -> bool:
    return any(index == [str(k + first) for k in range(len(index))] for first in (0, 1))


def _entries(rows: list[list[str]]) -> NDArray[Any]:
    cells = np.array(rows, object)
    codes, distinct = pd.factorize(cells.ravel())
    spelled = [{"true": "1", "false": "0"}.get(c.lower(), c.replace(",", ".")) for c in distinct]
    numbers = np.array([float(c) if NUMBER.fullmatch(c) else np.nan for c in spelled])
    matrix = numbers[codes].reshape(cells.shape)
    for bad, advice in (
        (np.isnan(matrix), "is not a number; write 0 where there is no link"),
        ((matrix != 0) & (matrix != 1), "is a weight; write 1 for a link, as (a > 0) does"),
        (matrix != matrix.T, "makes the matrix asymmetric; convert with np.maximum(a, a.T)"),
    ):
        if bad.any():
            row, column = np.argwhere(bad)[0]
            raise Problem(f"entry {column + 1}, {quote(cells[row, column])}, {advice}", row=row)
    return matrix
