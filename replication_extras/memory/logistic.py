"""Logistic regression with an intercept for each group, by Newton's method."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from replication._types import Floats, Ints
from replication_extras.memory.likelihood import PRIOR

MAX_STEPS = 200
TOLERANCE = 1e-6  # in log-odds
LONGEST_STEP = 2.0  # in log-odds; a full step can overshoot where the outcome is nearly certain


@dataclass(frozen=True)
class Regression:
    """The slopes, and each row's part in the evidence on the first of them."""

    slopes: Floats
    covariance: Floats
    scores: Floats
    information: Floats
    converged: bool


def regress(outcome: Floats, columns: Floats, group: Ints, hold_first: bool = False) -> Regression:
    """Fit ``logit P(outcome) = intercept[group] + columns @ slopes``.

    Taking each group's weighted mean from the columns separates the slopes from the intercepts,
    so Newton's step needs only a matrix of the size of ``slopes``. With ``hold_first`` the first
    slope stays at 0.
    """
    group = np.unique(group, return_inverse=True)[1]
    intercepts, slopes = np.zeros(group.max() + 1), np.zeros(columns.shape[1])
    free = slice(int(hold_first), None)
    for _ in range(MAX_STEPS):
        p = expit(intercepts[group] + columns @ slopes)
        error, weight = outcome - p, p * (1 - p)
        group_weight = np.bincount(group, weight) + TOLERANCE
        means = np.transpose([np.bincount(group, weight * c) / group_weight for c in columns.T])
        centred = columns - means[group]
        curvature = centred.T @ (weight[:, None] * centred) + PRIOR * np.eye(len(slopes))
        slope_step = np.zeros(len(slopes))
        gradient = centred.T @ error - PRIOR * slopes
        slope_step[free] = np.linalg.solve(curvature[free, free], gradient[free])
        intercept_step = np.bincount(group, error) / group_weight - means @ slope_step
        length = max(np.abs(slope_step).max(), np.abs(intercept_step).max())
        if length < TOLERANCE:
            break
        slopes += slope_step * min(1, LONGEST_STEP / length)
        intercepts += intercept_step * min(1, LONGEST_STEP / length)

    # Only the part of the first column that the others cannot imitate is evidence on its slope.
    own = centred[:, 0] - centred[:, 1:] @ np.linalg.solve(curvature[1:, 1:], curvature[1:, 0])
    converged = bool(length < TOLERANCE)
    return Regression(slopes, np.linalg.inv(curvature), error * own, weight * own**2, converged)
