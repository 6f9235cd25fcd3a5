"""Maximising the likelihood: one ln y for all regimes, and one field for every snapshot."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.optimize import minimize

from replication._types import Floats
from replication_extras.memory.regimes import Regime
from replication_extras.memory.result import PRIOR

TOLERANCE = 1e-3  # the largest slope that is left, in standard deviations of its count
MAX_STEPS = 2000


class Peak(NamedTuple):
    """The highest point of the likelihood, perhaps at a given ln y."""

    parameters: Floats  # ln y, and then the field of every busy snapshot
    log_likelihood: float


class Likelihood:
    """The probability of the pairs' histories, given each pair's total in each regime."""

    def __init__(self, regimes: list[Regime]) -> None:
        self.regimes = regimes
        self.converged = True  # until a search fails
        self._edges = np.cumsum([len(regime.links) for regime in regimes])[:-1]
        self._guess = np.concatenate([[0.0], *(r.guess for r in regimes)])
        # With memory a weak field moves many links, so the search starts from a flatter one.
        flatter = [r.guess - r.kept**2 * (r.guess - r.guess.mean()) for r in regimes]
        self._start = np.concatenate([[-2 * np.log(1 - regimes[0].kept)], *flatter])
        # The number of persisting links varies about as the rarer of staying and leaving does.
        stay, links = sum(r.carried.sum() for r in regimes), sum(r.links.sum() for r in regimes)
        self._log_y_scale = 2 / np.sqrt(4 + min(stay, links - stay))

    def maximise(self, log_y: float | None = None, start: Floats | None = None) -> Peak:
        """Climb to the peak, with ln y free or held. The likelihood is concave, so it has one."""
        origin = (self._start if start is None else start).copy()
        origin[0] = origin[0] if log_y is None else log_y
        blocks = [regime.whitening(with_memory=log_y != 0) for regime in self.regimes]
        of_log_y = sparse.csr_array([[self._log_y_scale * (log_y is None)]])
        scale = sparse.block_diag([of_log_y, *blocks], "csr")

        def loss(step: Floats) -> tuple[float, Floats]:
            parameters = origin + scale @ step
            value, slope = self._evaluate(parameters)
            moved = parameters - self._guess
            return PRIOR * (moved @ moved) / 2 - value, (PRIOR * moved - slope) @ scale

        options = {"gtol": TOLERANCE, "ftol": 0, "maxiter": MAX_STEPS, "maxcor": 20}
        found = minimize(loss, 0 * origin, jac=True, method="L-BFGS-B", options=options)
        # Rounding can stop the search just short of its tolerance, where no estimate would move.
        self.converged &= bool(np.abs(found.jac).max() < 10 * TOLERANCE)
        parameters = origin + scale @ found.x
        moved = parameters - self._guess
        return Peak(parameters, float(PRIOR * (moved @ moved) / 2 - found.fun))

    def by_pair(self, parameters: Floats, n_pairs: int) -> Floats:
        """Each pair's log-likelihood, summed over the regimes."""
        total = np.zeros(n_pairs)
        for regime, field in self._fields(parameters):
            total[regime.pairs] += regime.by_pair(parameters[0], field)
        return total

    def by_step(self, parameters: Floats) -> Floats:
        """Each step's excess of persisting links."""
        return np.concatenate([r.excess(parameters[0], h) for r, h in self._fields(parameters)])

    def _evaluate(self, parameters: Floats) -> tuple[float, Floats]:
        terms = [r.log_likelihood(parameters[0], field) for r, field in self._fields(parameters)]
        values, memory_slopes, field_slopes = zip(*terms, strict=True)
        return sum(values), np.concatenate([[sum(memory_slopes)], *field_slopes])

    def _fields(self, parameters: Floats) -> Iterator[tuple[Regime, Floats]]:
        return zip(self.regimes, np.split(parameters[1:], self._edges), strict=True)
