"""The likelihood when each node has its own x and each pair its own y (H1)."""

from __future__ import annotations

import numpy as np

from replication._types import Floats, Ints
from replication.network.counts import sum_per_node
from replication.solver import newton
from replication.solver.classes import triangle
from replication.solver.moments import moments


class PairProblem:
    """H1 on nodes that are not silent, without the permanent links.

    ``degree`` is a time average per node, and ``persisting`` one for each pair ``(i, j)`` whose
    link ever persists; elsewhere y is exactly 0. The parameters are ln x for each node, then
    ln y for those pairs that are not permanent.
    """

    def __init__(
        self, degree: Floats, i: Ints, j: Ints, persisting: Floats, n_snapshots: int
    ) -> None:
        self.degree, self.n_snapshots = degree, n_snapshots
        self.rows, self.columns, self.square = triangle(len(degree))
        free = persisting < 1
        self.i, self.j, self.persisting = i[free], j[free], persisting[free]
        self.free = self.square[self.i, self.j]
        self.counted = 1.0 * (self.rows != self.columns)  # 0 for self-pairs and permanent links
        self.counted[self.square[i[~free], j[~free]]] = 0
        self.observed = np.concatenate([degree, self.persisting])

    def guess(self) -> Floats:
        """Where to start the climb, from the limit of a sparse network.

        A node's x is guessed from how often its links start. A pair's links then start at a rate
        p - q of about sqrt(x q) + x, the ``flow``. That fixes chapter 5's matrix, in which the
        chance of staying linked, over that of staying unlinked, is x y.
        """
        n, q = len(self.degree), self.persisting
        starts = self.degree - np.bincount(self.i, q, n) - np.bincount(self.j, q, n)
        starts = np.maximum(starts, 0.1 / self.n_snapshots)
        log_x = np.log(starts / np.sqrt(starts.sum())) - 0.3  # lowered, as the flow exceeds x
        pair = log_x[self.i] + log_x[self.j]
        x = np.exp(pair)
        flow = np.minimum(np.sqrt(x * q) + x, (1 - q) / 3)  # the cap keeps 1 - q - 2 flow above 0
        xy = q / (q + flow) * (1 - q - flow) / (1 - q - 2 * flow)
        return np.concatenate([log_x, np.log(xy) - pair])

    def __call__(self, theta: Floats) -> newton.Point:
        n = len(self.degree)
        log_y = np.full(len(self.rows), -np.inf)
        log_y[self.free] = theta[n:]
        pairs = moments(theta[self.rows] + theta[self.columns], log_y, self.n_snapshots)
        pairs *= self.counted
        expected = np.concatenate([pairs[1][self.square].sum(axis=1), pairs[2][self.free]])
        gradient = self.observed - expected

        def step(gradient: Floats, ridge: float) -> Floats:
            """Newton's step, from a linear system with only one unknown for each node.

            The equation for a pair's ln y involves only that and its two nodes' ln x. So we solve
            it by hand, substitute it into the nodes' equations, and recover the step in ln y last.
            """
            xy, yy = pairs[4][self.free], np.maximum(pairs[5][self.free], 0) + ridge / n
            reduced = pairs[3].copy()
            reduced[self.free] -= xy * xy / yy
            hessian = reduced[self.square]
            np.fill_diagonal(hessian, hessian.sum(axis=1))
            pull = xy / yy * gradient[n:]
            pull = sum_per_node(self.i, self.j, pull, n)
            nodes = newton.solve(hessian, gradient[:n] - pull, ridge)
            return np.concatenate(
                [nodes, (gradient[n:] - xy * (nodes[self.i] + nodes[self.j])) / yy]
            )

        value = self.observed @ theta - pairs[0].sum()
        noise = 1e-14 * (self.observed @ (1 + np.abs(theta)))
        return newton.Point(theta, value, noise, gradient, np.abs(gradient).max(), step)
