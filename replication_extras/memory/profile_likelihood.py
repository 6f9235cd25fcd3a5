"""How strong the memory is: ln y, its interval, and the test of ln y = 0."""

from __future__ import annotations

from functools import cache

import numpy as np
from scipy.optimize import brentq
from scipy.special import chdtrc

from replication._types import Floats
from replication_extras.memory.likelihood import Likelihood
from replication_extras.memory.result import PRIOR, Z_95, Estimate

STEP = 0.05  # in ln y, for slopes and curvatures
PARABOLIC = 0.25  # with a smaller standard error, the log-likelihood is as good as a parabola
FARTHEST = 20.0  # an interval that reaches this far from its estimate has no end


class Profile:
    """The likelihood as a function of ln y alone, with the field following it.

    A pair's *score* is the slope of its log-likelihood at the peak: in essence m - E[m | n], its
    excess of persisting links. Its *information* is the curvature, which is the variance that the
    model expects of that score.
    """

    def __init__(self, likelihood: Likelihood, n_pairs: int) -> None:
        self.likelihood, self._n_pairs = likelihood, n_pairs
        self.peak = likelihood.maximise()
        self.log_y = float(self.peak.parameters[0])
        beside = likelihood.maximise(self.log_y + STEP, self.peak.parameters)
        self._direction = (beside.parameters - self.peak.parameters) / STEP
        below, at, above = (self.by_pair(shift) for shift in (-STEP, 0, STEP))
        self.scores = (above - below) / (2 * STEP)
        self.information = np.maximum(2 * at - above - below, 0) / STEP**2

    def by_pair(self, shift: float) -> Floats:
        """Each pair's log-likelihood when ln y is shifted, and the field follows in a line."""
        return self.likelihood.by_pair(self._shifted(shift), self._n_pairs)

    def dispersion(self) -> float:
        """How much more the pairs' scores vary than the model expects; at least 1."""
        return max(1.0, self.scores @ self.scores / (self.information.sum() + PRIOR))

    def dispersion_in_time(self) -> float:
        """The same, with the excess of persisting links summed by step instead of by pair."""
        excess = self.likelihood.by_step(self.peak.parameters)
        return float(excess @ excess / (self.information.sum() + PRIOR))

    def drop(self, log_y: float) -> float:
        """Twice the fall of the log-likelihood from its peak, with the field fitted again."""
        held = self.likelihood.maximise(log_y, self._shifted(log_y - self.log_y))
        return max(0.0, 2 * (self.peak.log_likelihood - held.log_likelihood))

    def _shifted(self, shift: float) -> Floats:
        return self.peak.parameters + shift * self._direction


def estimate(profile: Profile) -> Estimate:
    """The likelihood-ratio test and interval, allowing for more variance than the model's.

    Pairs can differ more than the model expects, and so can steps, if many pairs move together. The
    variance is multiplied by the greater dispersion. That errs on the safe side: fixed totals tie a
    pair's steps together, so the dispersion in time is about 1.3 even when the model is true.
    """
    inflation = max(profile.dispersion(), profile.dispersion_in_time())
    error = np.sqrt(inflation / (profile.information.sum() + PRIOR))
    if error < PARABOLIC:
        low, high = profile.log_y - Z_95 * error, profile.log_y + Z_95 * error
        p_value = chdtrc(1, (profile.log_y / error) ** 2)
        return Estimate(profile.log_y, float(low), float(high), float(p_value))

    @cache
    def excess(log_y: float) -> float:
        return np.sqrt(profile.drop(log_y) / inflation) - Z_95 if log_y != profile.log_y else -Z_95

    def end(side: int) -> float:
        # Trying 0 first keeps the end on the side of 0 where the p-value says that it is.
        inside = profile.log_y
        for outside in [0.0] * (side * inside < 0) + [profile.log_y + side * FARTHEST]:
            if excess(outside) > 0:
                return float(brentq(excess, inside, outside, xtol=1e-3, rtol=0.02))
            inside = outside
        return side * np.inf

    return Estimate(profile.log_y, end(-1), end(1), float(chdtrc(1, (excess(0.0) + Z_95) ** 2)))
