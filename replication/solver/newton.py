"""Newton's method, for climbing a concave function whose maximum may lie at infinity.

Each step goes to the top of the parabola that has the function's gradient and curvature. Where the
function is nearly flat, that top is far away. So a small *ridge* is added to the curvature, and a
step that does not climb enough is shortened.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack

from replication._types import Floats

MAX_EVALUATIONS = 400
RIDGE = 0.01  # the ridge is this times the residual, so that it vanishes at the maximum
FIRST_REACH = 4.0  # a step may change a logarithm by this much, and by more after long ones succeed

Step = Callable[[Floats, float], Floats]  # the Newton step, given the gradient and a ridge


class Point(NamedTuple):
    """The log-likelihood per snapshot at one value of the parameters."""

    theta: Floats
    value: float
    noise: float  # the rounding error of the value
    gradient: Floats
    residual: float  # the largest error in a constraint
    step: Step


def maximise(evaluate: Callable[[Floats], Point], theta: Floats, tolerance: float) -> Point:
    """Climb from ``theta``. The caller must check the residual of the point returned.

    Towards a maximum at infinity, the residual shrinks exponentially. Newton's method then takes
    the same step again and again, and each divides the residual by e. So when a step is nearly the
    same as the last, we try all the repeats that are still needed at once.
    """
    point, last, reach, budget = evaluate(theta), None, FIRST_REACH, MAX_EVALUATIONS
    while point.residual > tolerance and budget > 0:
        step = point.step(point.gradient, RIDGE * point.residual)
        slope, length = step @ point.gradient, np.abs(step).max()
        size = reach / max(length, reach)  # the multiple of the step to try: 1, unless it is long
        if last is not None and step @ last > 0.95 * max(step @ step, last @ last):
            size = np.log(point.residual / tolerance) + 2
        while budget > 0:
            trial, budget = evaluate(point.theta + size * step), budget - 1
            # Accept the step if it gains a small share of what the slope promised (Armijo's rule).
            if trial.value >= point.value + 1e-4 * min(size, 1) * slope - point.noise:
                point, last = trial, step if size == 1 else None
                reach = max(FIRST_REACH, 2 * min(size, 1) * length)
                break
            size = max(size / 3, 1.0) if size > 1 else size / 3
    return point


def solve(matrix: Floats, vector: Floats, ridge: Floats | float) -> Floats:
    """Solve ``matrix @ s = vector`` by Cholesky's method, after adding ``ridge`` to the diagonal.

    That needs a positive definite matrix. If rounding has spoilt this, we try a larger ridge.
    """
    diagonal = matrix.diagonal().copy()
    for boost in 100.0 ** np.arange(12):
        np.fill_diagonal(matrix, diagonal + boost * (ridge + 1e-15 * np.abs(diagonal)))
        _, solution, failed = lapack.dposv(matrix.T, vector, lower=True)
        if not failed:
            return solution
    raise FloatingPointError("the Hessian of the likelihood is not positive definite")
