r"""The likelihood when each node has its own x: nodes with equal counts form one class.

With k and h a node's mean degree and mean persisting degree, the log-likelihood per snapshot is

.. math:: \sum_i (k_i \ln x_i + h_i \ln y_i) - \frac{1}{T} \sum_{i<j} \ln Z(x_i x_j, y_i y_j).

Its gradient is the observed k and h less the expected ones. Its Hessian, the matrix of second
derivatives, is -T times their covariance. So it is concave, and Newton's method finds its maximum.
"""

from __future__ import annotations

from functools import cached_property, lru_cache

import numpy as np

from replication._types import Floats, Ints
from replication.models import Tie
from replication.solver import guess, newton
from replication.solver.moments import memoryless_moments, moments


class ClassProblem:
    """H2nm, H2 or H3 on classes of nodes that are not silent, with the exact Hessian.

    ``degree`` and ``persisting`` are time averages for one node of each class. Classes whose
    links never persist come last; their y is exactly 0. The vector ``theta`` holds ln x for each
    class, then the *free* values of ln y: one for each class that persists, or one in all for H3.
    """

    def __init__(
        self, size: Floats, degree: Floats, persisting: Floats, n_snapshots: int, memory: Tie
    ) -> None:
        self.size, self.degree, self.persisting = size, degree, persisting
        self.n_snapshots, self.memory = n_snapshots, memory
        self.n_free = 0 if memory == "none" else np.count_nonzero(persisting)
        self.nodes = self.pack(size, size)  # how many nodes share each parameter
        self.observed = self.pack(size * degree, size * persisting)

    def tie(self, values: Floats) -> Floats:
        """Turn a total per class, along the last axis, into a total per free value of ln y."""
        if self.memory == "global" and self.n_free:
            return values.sum(axis=-1, keepdims=True)
        return values[..., : self.n_free]

    def pack(self, for_x: Floats, for_y: Floats) -> Floats:
        """Turn two totals per class into one total per parameter."""
        return np.concatenate([for_x, self.tie(for_y)])

    def unpack(self, theta: Floats) -> tuple[Floats, Floats]:
        """The values of ln x and ln y in each class."""
        n = len(self.size)
        log_y = np.full(n, 0.0 if self.memory == "none" else -np.inf)
        log_y[: self.n_free] = theta[n:]
        return theta[:n], log_y

    def guess(self) -> Floats:
        """Where to start the climb. The module ``guess`` has the mathematics of each step."""
        size, k, h, T = self.size, self.degree, self.persisting, self.n_snapshots
        log_x = guess.memoryless_log_x(size, k)
        if not self.n_free:
            return log_x
        mean_survival = guess.survival(size @ k, size @ h, T)
        if self.memory == "global":
            hold = guess.hold_from_degree(size, k, mean_survival)
        else:
            hold = guess.hold_from_survival(guess.survival(k, h, T), mean_survival) * (h > 0)
        log_x += guess.memory_correction(hold, mean_survival)
        log_y = np.log(hold[: self.n_free]) - log_x[: self.n_free]
        if self.memory == "global":
            # H3 has one y, so we average the classes' values. We then change each x to keep the
            # product x y as it was, because that product sets how long a node's links last.
            shared = np.average(log_y, weights=size * k, keepdims=True)
            log_x, log_y = log_x + log_y - shared, shared
        return np.concatenate([log_x, log_y])

    def pair_moments(self, log_x: Floats, log_y: Floats) -> Floats:
        """The rows of :func:`moments`; only the three without m if there is no memory."""
        if self.memory == "none":
            return memoryless_moments(log_x)
        return moments(log_x, log_y, self.n_snapshots)

    @cached_property
    def cells(self) -> tuple[Ints, Ints, Ints]:
        """Each pair of classes once, as :func:`triangle` lists them."""
        return triangle(len(self.size))

    def __call__(self, theta: Floats) -> newton.Point:
        """Evaluate the likelihood. The Hessian is built only if a step is taken from here."""
        (log_x, log_y), size = self.unpack(theta), self.size
        i, j, square = self.cells
        pairs = self.pair_moments(log_x[i] + log_x[j], log_y[i] + log_y[j]).take(square, axis=1)
        # Sum each moment over a node's partners, who are all nodes but itself, then over its class.
        totals = size * (pairs @ size - pairs.diagonal(axis1=1, axis2=2))

        def step(gradient: Floats, ridge: float) -> Floats:
            blocks = pairs[-1 if self.memory == "none" else -3 :]  # the rows of covariances
            meetings = np.outer(size, size) - np.diag(size)
            hessian = self.hessian(blocks * meetings, totals[-len(blocks) :])
            return newton.solve(hessian, gradient, ridge * self.nodes)

        return self.point(theta, totals, step)

    def point(self, theta: Floats, totals: Floats, step: newton.Step) -> newton.Point:
        """The value and gradient, from the moments summed over each class's pairs."""
        gradient = self.observed - self.pack(totals[1], totals[2])
        value = self.observed @ theta - totals[0].sum() / 2  # each pair's ln Z was counted twice
        noise = 1e-14 * (self.observed @ (1 + np.abs(theta)))
        residual = np.abs(gradient / self.nodes).max()
        return newton.Point(theta, value, noise, gradient, residual, step)

    def hessian(self, blocks: Floats, totals: Floats) -> Floats:
        """Minus the Hessian, from its three blocks: x with x, x with y, and y with y.

        Two nodes' counts vary together only through the one pair that they share. A node's own
        variance is the sum over all its pairs, which is why ``totals`` is added to the diagonal.
        """
        n = len(self.size)
        blocks.reshape(len(blocks), -1)[:, :: n + 1] += totals  # the diagonal of each block
        if not self.n_free:
            return blocks[0]
        matrix = np.empty((len(self.nodes),) * 2)
        matrix[:n, :n], matrix[:n, n:] = blocks[0], self.tie(blocks[1])
        matrix[n:, :n], matrix[n:, n:] = matrix[:n, n:].T, self.tie(self.tie(blocks[2]).T)
        return matrix


def equal_counts(linked: Floats, persisting: Floats) -> tuple[Ints, Ints, Ints]:
    """Group nodes with equal counts: each class's first node; each node's class; the sizes.

    Classes are in order of falling ``persisting``, and then of rising ``linked``. So those whose
    links never persist come last, as ``ClassProblem`` needs.
    """
    # Counts that come from averaged degrees need not be whole numbers, so each is replaced by
    # its rank among the counts.
    k, h = (np.sort(counts).searchsorted(counts) for counts in (linked, -persisting))
    rank = h.astype(np.int64) * len(k) + k  # one number that sorts by h first, then by k
    return np.unique(rank, return_index=True, return_inverse=True, return_counts=True)[1:]


def triangle(n: int) -> tuple[Ints, Ints, Ints]:
    """The cells ``i <= j`` of an n x n matrix, and a ``square`` of every cell's place among those.

    A symmetric matrix need only be computed at ``(i, j)``. Then ``values[square]`` is all of it.
    """
    return _triangle(n) if n <= 200 else _triangle.__wrapped__(n)  # large ones are not cached


@lru_cache(maxsize=64)
def _triangle(n: int) -> tuple[Ints, Ints, Ints]:
    rows = np.arange(n)
    lengths = n - rows
    offset = np.cumsum(lengths) - n  # the cell (i, j) has the place offset[i] + j
    i = np.repeat(rows, lengths)
    j = np.arange(len(i)) - np.repeat(offset, lengths)
    places = offset[:, None] + rows
    return i, j, np.minimum(places, places.T)  # of (i, j) and (j, i), the upper cell comes first
