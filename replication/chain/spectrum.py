"""The eigenvalues of one pair's transfer matrix, in a form that neither overflows nor cancels."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from replication._types import Floats


class Spectrum(NamedTuple):
    r"""What is needed of chapter 3's :math:`M = [[xy, \sqrt x], [\sqrt x, 1]]`, for many pairs.

    With :math:`r = \lambda_-/\lambda_+`, each of :math:`1 - r`, :math:`1 - |r|`,
    :math:`\tilde p` and :math:`1 - \tilde p` is found without subtracting near-equal numbers.
    """

    log_leading: Floats  # ln of the larger eigenvalue
    linked: Floats  # the link probability of the long chain
    unlinked: Floats  # 1 - linked
    tilt: Floats  # unlinked - linked
    stay_linked: Floats  # the probability that the long chain steps from 1 to 1
    stay_unlinked: Floats  # the probability that it steps from 0 to 0
    rate: Floats  # 1 - r
    gap: Floats  # 1 - |r|


def spectrum(log_x: Floats, log_y: Floats) -> Spectrum:
    r"""Solve chapter 3's quadratic for the eigenvalues. Either logarithm may be ``-inf``.

    M is first divided by its largest entry, so that nothing overflows. The larger eigenvalue lies
    above the larger diagonal entry by some amount, the ``lift``, and the smaller eigenvalue lies
    as far below the other entry. So chapter 4's :math:`\tilde p = (xy - \lambda_-) / (\lambda_+ -
    \lambda_-)` is ``lift / split`` if xy < 1, and otherwise 1 minus that.
    """
    log_xy = log_x + log_y
    scale = np.maximum(np.maximum(log_xy, 0.5 * log_x), 0.0)
    m00 = np.exp(np.maximum(-scale, -690.0))  # at least about 1e-300, so never rounded to 0
    m11 = np.exp(log_xy - scale)
    difference = m00 - m11
    # If the diagonal entries are equal and this rounded to 0, we would divide 0 by 0 below.
    m10_squared = np.maximum(np.exp(log_x - 2.0 * scale), 1e-300 * (difference == 0))
    split = np.sqrt(difference * difference + 4.0 * m10_squared)  # between the two eigenvalues
    # This equals (split - |difference|) / 2, a subtraction that would lose digits for small x.
    lift = 2.0 * m10_squared / (split + np.abs(difference))
    diagonal = np.maximum(m00, m11)
    inverse = 1.0 / (diagonal + lift)  # 1 over the larger eigenvalue
    minor, sparse = lift / split, difference > 0
    major = 1.0 - minor
    return Spectrum(
        log_leading=scale + np.log1p((diagonal - 1.0) + lift),
        linked=np.where(sparse, minor, major),
        unlinked=np.where(sparse, major, minor),
        tilt=difference / split,
        stay_linked=m11 * inverse,
        stay_unlinked=m00 * inverse,
        rate=split * inverse,
        gap=np.minimum(m00 + m11, split) * inverse,  # m00 + m11 is the sum of the eigenvalues
    )
