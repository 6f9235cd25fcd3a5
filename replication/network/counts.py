"""Each pair's numbers of linked and of persisting snapshots, which are all that a model sees."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from replication._types import Floats, Ints
from replication.network.snapshots import TemporalNetwork

Segment = tuple[int, int]  # its first snapshot, and the one after its last


def sum_per_node(i: Ints, j: Ints, values: Floats, n: int) -> Floats:
    """Add each pair's value to both of its nodes."""
    return (np.bincount(i, values, n) + np.bincount(j, values, n)).astype(float, copy=False)


@dataclass(frozen=True)
class Counts:
    """For each pair ``(i, j)`` linked at least once: its linked and its persisting snapshots."""

    n_nodes: int
    n_snapshots: int
    i: Ints
    j: Ints
    linked: Ints
    persisting: Ints

    @property
    def n_active(self) -> int:
        """The number of nodes that have a link."""
        return int(np.count_nonzero(self.per_node(self.linked)))

    def per_node(self, values: NDArray[np.generic]) -> NDArray[np.float64]:
        """Sum a quantity over the pairs of each node."""
        return sum_per_node(self.i, self.j, values, self.n_nodes)


class Counter:
    """Counts any segment of a network, closed into a ring, in time proportional to its links."""

    def __init__(self, net: TemporalNetwork) -> None:
        self.n_nodes, (self.i, self.j) = net.n_nodes, np.ascontiguousarray(net.pairs.T)
        self.pair, self.row = net.history.indices, net.history.indptr
        # ``pair`` lists every link's pair in order of time, and snapshot t begins at ``row[t]``.
        # Number the cells of the table of snapshots by pairs, row by row. A link is carried into
        # the next snapshot if the cell one row later is also in that sorted list of numbers.
        first_cell = np.arange(len(net), dtype=np.int64) * len(self.i)
        cells = np.repeat(first_cell, net.links_per_snapshot) + self.pair
        later = cells + len(self.i)
        carried = np.flatnonzero(cells.take(cells.searchsorted(later), mode="clip") == later)
        self.carried, self.carried_row = self.pair[carried], carried.searchsorted(self.row)

    def __sizeof__(self) -> int:
        """Count the arrays too. Dask then sees a large object, and sends it to a worker once."""
        arrays = self.i, self.j, self.pair, self.row, self.carried, self.carried_row
        return super().__sizeof__() + sum(array.nbytes for array in arrays)

    def __call__(self, start: int, stop: int) -> Counts:
        """The counts of snapshots ``start`` to ``stop - 1``."""
        pair, row = self.pair, self.row
        linked = np.bincount(pair[row[start] : row[stop]], minlength=len(self.i))
        carried = self.carried[self.carried_row[start] : self.carried_row[stop - 1]]
        persisting = np.bincount(carried, minlength=len(self.i))
        persisting[self._closing(start, stop)] += 1
        seen = np.flatnonzero(linked)
        return Counts(
            self.n_nodes, stop - start, self.i[seen], self.j[seen], linked[seen], persisting[seen]
        )

    def per_node(self, segments: Sequence[Segment]) -> tuple[NDArray[np.float64], ...]:
        """Each node's linked and persisting totals, with a row for each of many segments.

        Segments that overlap are counted in one pass, as differences of running totals.
        """
        starts, stops = np.array(segments, np.intp).T
        linked = self._between(self.pair, self.row[starts], self.row[stops])
        rows = self.carried_row
        persisting = self._between(self.carried, rows[starts], rows[stops - 1])
        return linked, persisting + [self._ends(self._closing(*each)) for each in segments]

    def _closing(self, start: int, stop: int) -> Ints:
        """The pairs that persist over the step that closes the ring."""
        pair, row = self.pair, self.row
        first, last = pair[row[start] : row[start + 1]], pair[row[stop - 1] : row[stop]]
        return np.intersect1d(first, last, assume_unique=True)

    def _between(self, pairs: Ints, starts: Ints, stops: Ints) -> NDArray[np.float64]:
        """How often each node occurs in each slice ``pairs[start:stop]``, from running totals."""
        edges = np.union1d(starts, stops)
        pieces = [self._ends(pairs[a:b]) for a, b in pairwise([edges[0], *edges])]
        running = np.cumsum(pieces, axis=0, dtype=float)
        return running[edges.searchsorted(stops)] - running[edges.searchsorted(starts)]

    def _ends(self, pairs: Ints) -> Ints:
        """How often each node occurs in a list of pairs."""
        nodes = np.concatenate([self.i.take(pairs), self.j.take(pairs)])
        return np.bincount(nodes, minlength=self.n_nodes)
