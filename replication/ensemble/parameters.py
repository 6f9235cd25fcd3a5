"""Every pair's ln x and ln y, stored without an N x N matrix."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from replication._types import Floats, Ints


@dataclass(frozen=True)
class Parameters:
    """A pair's logarithms are the sums of its nodes', unless it is listed with its own."""

    log_x: Floats
    log_y: Floats
    i: Ints = field(default_factory=lambda: np.zeros(0, np.intp))  # listed pairs: i < j, sorted
    j: Ints = field(default_factory=lambda: np.zeros(0, np.intp))
    pair_log_x: Floats = field(default_factory=lambda: np.zeros(0))
    pair_log_y: Floats = field(default_factory=lambda: np.zeros(0))

    def at(self, i: Ints, j: Ints) -> tuple[Floats, Floats]:
        """ln x and ln y of the pairs ``(i, j)``. A node is never linked to itself."""
        log_x = np.where(i == j, -np.inf, self.log_x[i] + self.log_x[j])
        log_y = self.log_y[i] + self.log_y[j]
        if len(self.i):
            # Code each pair as i * n + j, and look for it among the sorted codes of those listed.
            n = np.int64(len(self.log_x))  # so that i * n fits on a 32-bit machine too
            listed, wanted = self.i * n + self.j, np.minimum(i, j) * n + np.maximum(i, j)
            place = np.minimum(np.searchsorted(listed, wanted), len(listed) - 1)
            own = listed[place] == wanted
            log_x = np.where(own, self.pair_log_x[place], log_x)
            log_y = np.where(own, self.pair_log_y[place], log_y)
        return log_x, log_y

    def classes(self) -> tuple[Ints, Ints, Ints, Ints]:
        """Group the nodes into classes with equal parameters, so that work is done once a class.

        Returns each class's first node, last node and size, and then each node's class. A pair
        within a class needs two different nodes, and the first and the last serve for that.
        """
        own = np.zeros(len(self.log_x))  # a node with a listed pair is in a class by itself
        own[self.i], own[self.j] = self.i + 1, self.j + 1
        keys = np.column_stack([self.log_x, self.log_y, own])
        _, member, size = np.unique(keys, axis=0, return_inverse=True, return_counts=True)
        order, ends = np.argsort(member.ravel(), kind="stable"), np.cumsum(size)
        return order[ends - size], order[ends - 1], size, member.ravel()


def pair_blocks(n: int, size: int = 8192) -> Iterator[tuple[Ints, Ints]]:
    """All pairs ``i < j < n``, in order, ``size`` at a time."""
    before = np.cumsum([0, *range(n - 1, 0, -1)], dtype=np.int64)  # pairs above each row
    for start in range(0, before[-1], size):
        place = np.arange(start, min(start + size, before[-1]), dtype=np.int64)
        i = np.searchsorted(before, place, side="right") - 1
        yield i, (place - before[i] + i + 1).astype(np.intp, copy=False)
