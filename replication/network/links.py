"""Checking lists and matrices of links, and packing them into a network's storage."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

_SPARSEST = 8  # a lookup table is used only if it needs at most this many cells for each link


def index_links(
    t: NDArray[Any], i: NDArray[Any], j: NDArray[Any], n: int, T: int
) -> tuple[NDArray[np.int64], sparse.csr_array]:
    """The distinct pairs, each coded as ``i * n + j``, and the table of snapshots by pairs."""
    if (loops := i == j).any():
        t, i, j = t[~loops], i[~loops], j[~loops]
    pair = np.minimum(i, j).astype(_holding(n * n), copy=False)
    pair *= n
    pair += np.maximum(i, j).astype(pair.dtype, copy=False)
    # Replace each link's code by its pair's column in the table. Both branches give the same.
    if n * n <= _SPARSEST * len(pair):
        keys, place = _distinct(pair, n * n), np.zeros(n * n, pair.dtype)
        place[keys] = np.arange(len(keys))
        pair = place[pair]
    else:
        pair, keys = pd.factorize(pair, sort=True)
    # Number the table's cells row by row. Sorted, they are in the order that a CSR array needs.
    width = max(len(keys), 1)
    cells = t.astype(kind := _holding(T * width))
    cells *= width
    cells += pair
    cells = _distinct(cells, T * width).astype(kind, copy=False)
    index = _holding(len(cells))
    offsets = cells.searchsorted(np.arange(T + 1, dtype=kind) * width).astype(index)
    parts = np.ones(len(cells), bool), (cells % width).astype(index, copy=False), offsets
    return keys.astype(np.int64), sparse.csr_array(parts, shape=(T, len(keys)))


def _holding(largest: int) -> type[np.signedinteger[Any]]:
    return np.int32 if largest < 2**31 else np.int64


def _distinct(values: NDArray[Any], bound: int) -> NDArray[Any]:
    """The distinct values, sorted. If ``bound`` is small, marking them in a table is quickest."""
    if bound <= _SPARSEST * len(values):
        seen = np.zeros(bound, bool)
        seen[values] = True
        return np.flatnonzero(seen)
    values = np.sort(values)
    return values[np.diff(values, prepend=-1) > 0]


def positions(values: ArrayLike, size: int, name: str) -> NDArray[Any]:
    """The values, provided that they are integers from 0 to ``size - 1``."""
    values = np.asarray(values)
    if values.ndim != 1 or (values.size and values.dtype.kind not in "iu"):
        raise ValueError(f"{name} must be a list of integer positions; read_contacts takes labels")
    if values.size and not 0 <= values.min() <= values.max() < size:
        raise ValueError(f"{name} must lie in 0 to {size - 1}: {values.min()} to {values.max()}")
    return values if values.dtype.kind == "i" else values.astype(np.intp)


def adjacency_links(matrix: Any, t: int) -> tuple[int, NDArray[Any], NDArray[Any]]:
    """The size and the links of one adjacency matrix, if it is that of a simple graph."""
    matrix = matrix if sparse.issparse(matrix) else np.asarray(matrix)
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"snapshot {t} must be a square matrix, got shape {matrix.shape}")
    if matrix.dtype.kind not in "biuf":
        raise ValueError(f"snapshot {t} holds {matrix.dtype}, not numbers; use a.astype(float)")
    matrix = sparse.csr_array(matrix.astype(float))
    i, j, values = sparse.find(matrix)
    if np.isnan(values).any():
        problem = "holds NaN; if that means no link, convert with np.nan_to_num(a)"
    elif (values != 1).any():
        problem = (
            f"is weighted (it holds {values[values != 1][0]:g}); convert weights with a > 0, but "
            "if some values are codes, such as 9 for missing, use a == 1"
        )
    elif (i == j).any():
        problem = "has self-loops; remove them with a * (1 - np.eye(N))"
    elif (matrix != matrix.T).nnz:
        problem = (
            "is asymmetric; to ignore direction, convert with "
            "np.maximum(a, a.swapaxes(-1, -2)), or m.maximum(m.T) for a sparse matrix"
        )
    else:
        return matrix.shape[0], i[i < j], j[i < j]
    raise ValueError(f"snapshot {t} {problem}")
