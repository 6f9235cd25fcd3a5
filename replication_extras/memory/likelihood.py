"""Maximising the likelihood: one ln y for all regimes, and one field for every snapshot."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize

from replication._types import Floats
from replication_extras.memory.regimes import Regime

# A normal prior with a standard deviation of 10 keeps every estimate finite, even if no link ever
# persists. It weighs as much as a hundredth of one link.
PRIOR = 0.01
TOLERANCE = 1e-4  # the largest slope that is left, in standard deviations of its count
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
        # The first guess, and the rough variance of each count, treat all pairs as alike.
        links = np.concatenate([regime.links for regime in regimes])
        share = np.concatenate([r.links / (len(r.pairs) + 1) for r in regimes])
        persisting = sum(regime.persisting.sum() for regime in regimes)
        self._guess = np.append(0.0, np.log(share / (1 - share)))
        self._spread = np.sqrt(np.append(1 + persisting / 4, links * (1 - share)))

    def maximise(self, log_y: float | None = None, start: Floats | None = None) -> Peak:
        """Climb to the peak, with ln y free or held. The likelihood is concave, so it has one."""
        origin = (self._guess if start is None else start).copy()
        scale = 1 / self._spread
        if log_y is not None:
            origin[0], scale[0] = log_y, 0.0

        def downhill(step: Floats) -> tuple[float, Floats]:
            parameters = origin + scale * step
            value, slope = self._evaluate(parameters)
            moved = parameters - self._guess
            return PRIOR * (moved @ moved) / 2 - value, scale * (PRIOR * moved - slope)

        options = {"gtol": TOLERANCE, "ftol": 0, "maxiter": MAX_STEPS, "maxcor": 20}
        found = minimize(downhill, 0 * origin, jac=True, method="L-BFGS-B", options=options)
        # Rounding can stop the search just short of its tolerance, where no estimate would move.
        self.converged &= bool(np.abs(found.jac).max() < 100 * TOLERANCE)
        parameters = origin + scale * found.x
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
