"""The same likelihood for thousands of classes, in memory linear in their number."""

from __future__ import annotations

import numpy as np

from replication._types import Floats, Ints
from replication.models import Tie
from replication.solver import newton
from replication.solver.classes import ClassProblem

MAX_GROUPS = 1500


class LargeProblem(ClassProblem):
    """The value and gradient are exact, summed a row at a time; the Hessian is never formed.

    The Hessian's entries between two classes are small, and are similar for similar classes. So a
    step first uses only each class's own 2 x 2 block, D. It is then corrected with the exact
    Hessian H of about a thousand groups of similar classes. For the gradient g, that makes
    ``step = D^-1 g + R (H^-1 - (R'DR)^-1) R'g``, where R copies a group's value to its members.
    With one class to a group this is Newton's step.
    """

    def __init__(
        self, size: Floats, degree: Floats, persisting: Floats, n_snapshots: int, memory: Tie
    ) -> None:
        super().__init__(size, degree, persisting, n_snapshots, memory)
        self.group = _groups(
            degree, persisting / degree if memory == "node" else 1.0 * (degree > 0)
        )
        members = self.pool(size)
        means = self.pool(size * degree) / members, self.pool(size * persisting) / members
        self.coarse = ClassProblem(members, *means, n_snapshots, memory)
        self.parent = self.group  # each parameter's position in the problem of the groups
        if self.n_free:
            own = self.group[: self.n_free] if memory == "node" else np.zeros(1, np.intp)
            self.parent = np.concatenate([self.group, len(members) + own])

    def pool(self, values: Floats) -> Floats:
        """Sum over the classes of each group."""
        return np.bincount(self.group, values)

    def guess(self) -> Floats:
        """The sparse-limit guess, shifted by the error that it makes for the groups."""
        rough = self.coarse.guess()
        error = newton.maximise(self.coarse, rough, 1e-6).theta - rough
        return super().guess() + error[self.parent]

    def __call__(self, theta: Floats) -> newton.Point:
        """Visit each pair of classes once, and add its moments to both classes' ``sums``.

        The covariances are also added up ``between`` each two groups, which gives H.
        """
        order = np.argsort(self.group, kind="stable")
        log_x, log_y, size = (values[order] for values in (*self.unpack(theta), self.size))
        edges = np.searchsorted(self.group[order], np.arange(len(self.coarse.size) + 1))
        own = self.pair_moments(2 * log_x, 2 * log_y)
        sums = own * (size - 1)  # over the partners of one node
        n_blocks = 1 if self.memory == "none" else 3
        between = np.zeros((n_blocks, len(edges) - 1, len(edges) - 1))
        for group, first in enumerate(edges[:-1]):
            columns = np.zeros((len(own), len(size) - first))
            for i in range(first, edges[group + 1]):
                row = self.pair_moments(log_x[i] + log_x[i + 1 :], log_y[i] + log_y[i + 1 :])
                sums[:, i] += row @ size[i + 1 :]
                columns[:, i + 1 - first :] += row if size[i] == 1 else size[i] * row
            sums[:, first:] += columns
            weighted = columns[-n_blocks:] * size[first:]
            between[:, group, group:] = np.add.reduceat(weighted, edges[group:-1] - first, axis=1)
        between += between.swapaxes(1, 2)
        within = np.add.reduceat(own[-n_blocks:] * size * (size - 1), edges[:-1], axis=1)
        between.reshape(n_blocks, -1)[:, :: len(edges)] += within
        totals = np.empty_like(sums)
        totals[:, order] = sums * size

        def step(gradient: Floats, ridge: float) -> Floats:
            blocks, pooled = totals[-n_blocks:], between.sum(axis=2)
            coarse = np.bincount(self.parent, gradient)
            hessian = self.coarse.hessian(between.copy(), pooled)
            correction = newton.solve(hessian, coarse, ridge * self.coarse.nodes)
            correction -= _block_step(self.coarse, pooled, coarse, ridge)
            return _block_step(self, blocks, gradient, ridge) + correction[self.parent]

        return self.point(theta, totals, step)


def _block_step(problem: ClassProblem, blocks: Floats, gradient: Floats, ridge: float) -> Floats:
    """Solve with each class's own block of the Hessian alone."""
    n, free = len(problem.size), problem.n_free
    xx = blocks[0] + ridge * problem.size
    step = np.zeros(len(gradient))
    step[:n] = gradient[:n] / xx
    if free:
        xy = blocks[1] * (np.arange(n) < free)
        yy = problem.tie(np.maximum(blocks[2] - xy * xy / xx, 0) + ridge * problem.size)
        step[n:] = (gradient[n:] - problem.tie(xy * step[:n])) / yy
        step[:free] -= (xy / xx)[:free] * step[n:]
    return step


def _groups(degree: Floats, survival: Floats) -> Ints:
    """Each class's group: its cell in a grid of survival by degree, with few enough cells used."""
    # Groups where nothing persists come last, as ClassProblem needs. The grid is finest where
    # links nearly always survive, because the model is most sensitive there. Sorting by survival
    # also gathers the pairs that forget fast, for which ``moments`` skips the ring's terms.
    place = np.column_stack([survival == 0, -np.log(1.01 - survival), np.log(degree) / 4])
    for cells in 1000 * 0.8 ** np.arange(40):
        _, group = np.unique(np.floor(place * [1, cells, cells]), axis=0, return_inverse=True)
        if group.max() < MAX_GROUPS:
            break
    return group.ravel()
