"""The maximum of a model's likelihood, given a segment's counts.

Some best values are 0 or infinite, and no climb in the logarithms could reach them. Three cases are
set beforehand: x = 0 for a *silent* node, which has no link; y = 0 where links never persist; and,
in H1 and H1nm, an infinite x for a pair that is always linked. In any other such case the climb
goes on until the constraints hold to the tolerance, which leaves large finite logarithms.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.special import logit, xlogy

from replication._types import Floats
from replication.ensemble.parameters import Parameters
from replication.models import Model
from replication.network.counts import Counts
from replication.solver import newton
from replication.solver.classes import ClassProblem, equal_counts
from replication.solver.large import LargeProblem
from replication.solver.pairs import PairProblem

CONVERGED = 1e-8  # the largest error in a time-averaged constraint that counts as met
MAX_DENSE_CLASSES = 1500
MAX_H1_NODES = 5000


class Solution(NamedTuple):
    """A maximum of the likelihood, and the largest error left in a constraint."""

    parameters: Parameters
    log_likelihood: float
    residual: float
    hint: Floats | None = None  # the answer less the first guess, for each node's ln x and ln y


def solve(
    counts: Counts, model: Model, tolerance: float = 1e-10, hint: Floats | None = None
) -> Solution:
    """Maximise the likelihood. The caller must check the residual.

    The first guess makes similar errors on similar segments, so another fit's ``hint`` corrects it.
    """
    if model.links != "node" or not len(counts.linked):
        return _closed_form(counts, model)
    if model.memory == "pair":
        return _by_pairs(counts, tolerance)
    return _by_classes(counts, model, tolerance, hint)


def _closed_form(counts: Counts, model: Model) -> Solution:
    """H1nm, H3nm or an empty network. Links are coin tosses, whose best p is the observed share."""
    n, T = counts.n_nodes, counts.n_snapshots
    if model.links == "pair":
        p, trials, zeros = counts.linked / T, T, np.zeros(len(counts.linked))
        parameters = Parameters(
            np.full(n, -np.inf), np.zeros(n), counts.i, counts.j, logit(p), zeros
        )
    else:
        trials = T * n * (n - 1) // 2
        p = np.array(counts.linked.sum() / trials)
        parameters = Parameters(np.full(n, logit(p) / 2), np.zeros(n))  # each node has half of ln x
    return Solution(parameters, trials * np.sum(xlogy(p, p) + xlogy(1 - p, 1 - p)), 0.0)


def _by_classes(counts: Counts, model: Model, tolerance: float, hint: Floats | None) -> Solution:
    """H2nm, H2 or H3. Nodes with equal counts get equal parameters, so they are solved as one."""
    T, degree = counts.n_snapshots, counts.per_node(counts.linked)
    active = np.flatnonzero(degree)
    k, h = degree[active], counts.per_node(counts.persisting)[active]
    if model.memory != "node":  # at most the sum of h matters, so h must not tell classes apart
        h = np.full(len(h), h.mean())
    first, member, size = equal_counts(k, h)
    kind = ClassProblem
    if len(size) > MAX_DENSE_CLASSES:  # each step is now slow, so ask for no more than CONVERGED
        kind, tolerance = LargeProblem, max(tolerance, CONVERGED)
    problem = kind(size.astype(float), k[first] / T, h[first] / T, T, model.memory)
    start = guess = problem.guess()
    if hint is not None:  # a class takes its first node's hint, and H3's one y takes their mean
        start = guess + problem.pack(*(size * hint[:, active[first]])) / problem.nodes
    best = newton.maximise(problem, start, tolerance)

    # Go back from classes to nodes. Both arrays have a row for ln x and a row for ln y.
    logs, hint = np.zeros((2, 2, counts.n_nodes))
    logs[: 1 if model.memory == "none" else 2] = -np.inf  # silent nodes: x = 0, and y = 0 if fitted
    logs[:, active] = np.array(problem.unpack(best.theta))[:, member]
    error = np.array(problem.unpack(best.theta - guess))[:, member]
    # A large error suggests a value on its way to infinity, which would mislead the next fit.
    hint[:, active] = np.where(np.abs(error) < 2, error, 0)
    if model.memory == "global":  # the silent nodes share the one y too
        logs[1] = logs[1, active[0]]
    return Solution(Parameters(*logs), T * best.value, best.residual, hint)


def _by_pairs(counts: Counts, tolerance: float) -> Solution:
    """H1. The pairs that ever persist are listed with their own y, and all others have y = 0.

    A permanent link gets probability 1. It adds nothing to the log-likelihood, so it is left out
    of the degrees and of the climb.
    """
    n, T = counts.n_nodes, counts.n_snapshots
    degree = counts.per_node(counts.linked * (counts.linked < T))
    active, listed = degree > 0, counts.persisting > 0
    if active.sum() > MAX_H1_NODES:
        raise ValueError(
            f"H1 has a parameter for every pair, and is limited to {MAX_H1_NODES:,} active "
            f"nodes; this network has {active.sum():,}. H2 and H3 have no such limit"
        )
    i, j, q = counts.i[listed], counts.j[listed], counts.persisting[listed] / T
    log_x, pair_x, pair_y = np.full(n, -np.inf), np.full(len(q), np.inf), np.zeros(len(q))
    value = residual = 0.0
    if active.any():
        place = np.cumsum(active) - 1  # each node's position among the active ones
        inside = active[i] & active[j]
        free = q < 1  # the listed pairs that are not permanent
        problem = PairProblem(degree[active] / T, place[i[inside]], place[j[inside]], q[inside], T)
        best = newton.maximise(problem, problem.guess(), tolerance)
        log_x[active], pair_y[free] = np.split(best.theta, [active.sum()])
        pair_x[free] = log_x[i[free]] + log_x[j[free]]
        value, residual = best.value, best.residual
    return Solution(
        Parameters(log_x, np.full(n, -np.inf), i, j, pair_x, pair_y), T * value, residual
    )
