"""Checking lists and matrices of links, and packing them into a network's storage."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

_BLOCK = 65_536


def index_links(
    t: NDArray[Any], i: NDArray[Any], j: NDArray[Any], n: int, T: int
) -> tuple[NDArray[np.int64], sparse.csr_array]:
    """The distinct pairs as ``i * n + j``, and which are linked when. One sort does the work."""
    shift = (n * n).bit_length()
    if T << shift >= 2**63:
        raise ValueError(f"{n:,} nodes in {T:,} snapshots are too many to index")
    cells: NDArray[Any] = np.empty(len(t), np.int32 if T << shift < 2**31 else np.int64)
    for start in range(0, len(t), _BLOCK):  # in blocks, to stay in the processor's cache
        when, a, b = (v[start : start + _BLOCK].astype(cells.dtype) for v in (t, i, j))
        cell = when << shift | np.minimum(a, b) * n + np.maximum(a, b)
        cell[a == b] = -1
        cells[start : start + _BLOCK] = cell
    cells.sort()
    new = cells >= 0
    new[1:] &= cells[1:] != cells[:-1]
    cells = cells[new]
    offsets = cells.searchsorted(np.arange(T + 1, dtype=cells.dtype) << shift)
    cells &= (1 << shift) - 1
    if n * n <= 4 * len(cells) < 2**31:  # a table of all pairs is then small, and beats hashing
        seen = np.zeros(n * n, bool)
        seen[cells] = True
        pair, keys = (np.cumsum(seen, dtype=np.int32) - 1)[cells], np.flatnonzero(seen)
    else:
        pair, keys = pd.factorize(cells, sort=True)
    parts = np.ones(len(pair), bool), pair, offsets.astype(pair.dtype)
    return keys.astype(np.int64, copy=False), sparse.csr_array(parts, shape=(T, len(keys)))


def positions(values: ArrayLike, size: int, name: str) -> NDArray[Any]:
    """The values, provided that they are integers from 0 to ``size - 1``."""
    values = np.asarray(values)
    if values.ndim != 1 or (values.size and values.dtype.kind not in "iu"):
        raise ValueError(f"{name} must be a list of integer positions; read_contacts takes labels")
    if values.size and not 0 <= values.min() <= values.max() < size:
        raise ValueError(f"{name} must lie in 0 to {size - 1}: {values.min()} to {values.max()}")
    return values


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
        problem = f"is weighted (it holds {values[values != 1][0]:g}); convert with a > 0"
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
