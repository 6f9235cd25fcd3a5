"""Read adjacency matrices, from a file or from Python. A list may hold NetworkX graphs instead."""

from __future__ import annotations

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
from replication_extras.readers.step2_find_table.delimiter import read_records
from replication_extras.readers.step4_place_in_time.timeline import numbered
from replication_extras.readers.step5_build.labels import tidy

Snapshot = tuple[Any, NDArray[Any]]  # the nodes' names, and the positions of each link's ends
_TRUTH = {"true": "1", "false": "0"}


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


def read_matrix(path: Path, options: Options, notes: Notes) -> Snapshot:
    """The names that a header row or an index column gives, or else a range; and the links."""
    found = read_records(path, options, notes)[2]
    with located(path, lambda row: f"line {found[row - len(rows)][0]}"):
        if not (rows := [fields for _, fields in found]):
            raise Problem("is empty; remove it if nothing was observed")
        if not any(row[-1] for row in rows):
            rows = [row[:-1] for row in rows]
        width, header, index = len(rows[-1]), None, None
        if len(rows) == width + 1 or (len(rows) == width > 1 and _has_corner(rows)):
            header, rows = rows[0], rows[1:]
        if width == len(rows) + 1:
            index, rows = [tidy(row[0]) for row in rows], [row[1:] for row in rows]
        refuse(
            [len(row) != len(rows) for row in rows],
            f"the matrix is not square: it has {len(rows)} rows, and this one is not as long; if "
            "the files are edge lists, pass their two ends, as in columns=[0, 1] (--columns 0,1)",
        )
        names = [tidy(name) for name in header[-len(rows) :]] if header else index
        if names and (len(set(names) - {""}) != len(rows)):
            message = "expected a square matrix, or a distinct name for each row and column"
            raise Problem(message, line=found[0][0])
        counting = [[str(k + first) for k in range(len(rows))] for first in (0, 1)]
        if header and index and index not in counting:
            message = "row {} is not the node of the same column; put both in one order"
            refuse(np.array(index) != np.array(names), message, index)
        links = sparse.triu(_links(_entries(rows), options, notes))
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
