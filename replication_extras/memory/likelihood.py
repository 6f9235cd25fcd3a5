"""Maximising the likelihood: one ln y for all regimes, and one field for every snapshot."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.optimize import minimize

from replication._types import Floats
from replication_extras.memory.regimes import Regime
from replication_extras.memory.result import PRIOR

TOLERANCE = 1e-3  # the largest slope that is left, in standard deviations of its count
MAX_STEPS = 2000


@dataclass(frozen=True)
class Peak:
    """The highest point of the likelihood, perhaps at a given ln y."""

    parameters: Floats  # ln y, and then the field of every busy snapshot
    log_likelihood: float


class Likelihood:
    """The probability of the pairs' histories, given each pair's total in each regime."""

    def __init__(self, regimes: list[Regime]) -> None:
        self.regimes = regimes
        self.converged = True  # until a search fails
        self._edges = np.cumsum([len(regime.links) for regime in regimes])[:-1]
        share = np.concatenate([r.links / (len(r.pairs) + 1) for r in regimes])
        self._guess = np.append(0.0, np.log(share / (1 - share)))  # as if all pairs were alike
        # The number of persisting links varies about as the rarer of staying and leaving does.
        stay, links = (
            sum(getattr(r, name).sum() for r in regimes) for name in ("carried", "links")
        )
        self._log_y_scale = 2 / np.sqrt(4 + min(stay, links - stay))

    def maximise(self, log_y: float | None = None, start: Floats | None = None) -> Peak:
        """Climb to the peak, with ln y free or held. The likelihood is concave, so it has one."""
        origin = (self._guess if start is None else start).copy()
        origin[0] = origin[0] if log_y is None else log_y
        blocks = [regime.whitening(with_memory=log_y != 0) for regime in self.regimes]
        scale = sparse.block_diag([[[self._log_y_scale * (log_y is None)]], *blocks], "csr")

        def downhill(step: Floats) -> tuple[float, Floats]:
            parameters = origin + scale @ step
            value, slope = self._evaluate(parameters)
            moved = parameters - self._guess
            return PRIOR * (moved @ moved) / 2 - value, (PRIOR * moved - slope) @ scale

        options = {"gtol": TOLERANCE, "ftol": 0, "maxiter": MAX_STEPS, "maxcor": 20}
        found = minimize(downhill, 0 * origin, jac=True, method="L-BFGS-B", options=options)
        # Rounding can stop the search just short of its tolerance, where no estimate would move.
        self.converged &= bool(np.abs(found.jac).max() < 10 * TOLERANCE)
        parameters = origin + scale @ found.x
        moved = parameters - self._guess
        return Peak(parameters, float(PRIOR * (moved @ moved) / 2 - found.fun))

    def by_pair(self, parameters: Floats, n_pairs: int) -> Floats:
        """Each pair's log-likelihood, summed over the regimes."""
        total = np.zeros(n_pairs)
        for regime, field in zip(self.regimes, self._fields(parameters), strict=True):
            total[regime.pairs] += regime.by_pair(parameters[0], field)
        return total

    def excess_by_step(self, parameters: Floats) -> Floats:
        """How many more links persist than expected, from each snapshot to the next."""
        parts = zip(self.regimes, self._fields(parameters), strict=True)
        return np.concatenate(
            [r.carried - r.expected_persisting(parameters[0], h) for r, h in parts]
        )

    def _evaluate(self, parameters: Floats) -> tuple[float, Floats]:
        parts = zip(self.regimes, self._fields(parameters), strict=True)
        terms = [regime.log_likelihood(parameters[0], field) for regime, field in parts]
        values, memory_slopes, field_slopes = zip(*terms, strict=True)
        return sum(values), np.concatenate([[sum(memory_slopes)], *field_slopes])

    def _fields(self, parameters: Floats) -> list[Floats]:
        return np.split(parameters[1:], self._edges)
