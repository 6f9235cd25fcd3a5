r"""A pair's log partition function and its first two derivatives: the solver's inner loop.

On a ring of T snapshots, :math:`Z = \lambda_+^T (1 + r^T)`, where :math:`r = \lambda_-/\lambda_+`
is the ratio of the transfer matrix's eigenvalues (chapters 3 and 4 of the book). The first
derivatives of :math:`\ln Z` by ln x and ln y are the means of n and m, the numbers of linked and
persisting snapshots. The second derivatives are their covariances.

The formulas are written in terms of the long chain: its link probability p, and its probabilities
:math:`P_{11}` of staying linked and :math:`P_{00}` of staying unlinked, whose sum is 1 + r.
"""

from __future__ import annotations

import numpy as np
from scipy.special import expit

from replication._types import Floats
from replication.chain.spectrum import Spectrum, spectrum

BLOCK = 8192  # pairs evaluated at a time, so that the temporaries stay in the processor's cache
LOG_NEGLIGIBLE = -45.0  # a power of r below e^-45 is lost in rounding, even when multiplied by T
LOG_FLOOR = -100.0  # powers are kept above e^-100, as arithmetic on denormal numbers is slow


def moments(log_x: Floats, log_y: Floats, n_snapshots: int) -> Floats:
    r"""Rows :math:`\ln Z`, E[n], E[m], Var[n], Cov[n, m] and Var[m], each divided by T.

    Here n counts linked and m persisting snapshots, on a ring of at least two.
    """
    out = np.empty((6, len(log_x)))
    for start in range(0, len(log_x), BLOCK):
        block = slice(start, start + BLOCK)
        s = spectrum(log_x[block], log_y[block])
        if _forgets_within(s, n_snapshots):
            _fill_long_chain(out[:, block], s)
        else:
            _fill_ring(out[:, block], s, n_snapshots)
    return out


def memoryless_moments(log_x: Floats) -> Floats:
    r"""Rows :math:`\ln Z`, E[n] and Var[n], per snapshot, when y = 1."""
    p = expit(log_x)
    return np.stack([np.maximum(log_x, 0) + np.log1p(np.exp(-np.abs(log_x))), p, p * (1 - p)])


def _forgets_within(s: Spectrum, T: int) -> bool:
    """Whether r^(T-2), the lowest power in the ring's terms, is negligible for every pair."""
    largest_log_r = np.log1p(-min(s.gap.min(), 0.99))  # the cap avoids ln 0 when r = 0
    return bool((T - 2) * largest_log_r < LOG_NEGLIGIBLE)


def _fill_long_chain(out: Floats, s: Spectrum) -> None:
    r"""The moments when :math:`r^T = 0`.

    Two snapshots a lag apart have covariance :math:`p (1 - p) r^{lag}`. Its sum over the lags
    from 0 up is ``mixing``, :math:`p (1 - p) / (1 - r)`, and each variance is built from that.
    """
    stay = s.stay_linked
    mixing = s.linked * s.unlinked / s.rate
    mean_m, covariance = stay * s.linked, 2.0 * stay * mixing
    out[0] = s.log_leading
    out[1] = s.linked
    out[2] = mean_m
    out[3] = (stay + s.stay_unlinked) * mixing
    out[4] = covariance
    out[5] = mean_m + stay * covariance - mean_m * mean_m


def _fill_ring(out: Floats, s: Spectrum, T: int) -> None:
    r"""The moments on a ring that is too short to forget its start.

    The two eigenvalues contribute to Z in the proportion 1 to :math:`r^T`, so the larger has the
    ``share`` :math:`1 / (1 + r^T)`. Each mean is an average over the two:

    .. math:: E[n] / T = \frac{p + (1 - p) r^T}{1 + r^T}, \qquad
              E[m] / T = P_{11} \frac{p + (1 - p) r^{T-1}}{1 + r^T}.

    A covariance has a part from ``mixing``, now summed over T lags only, and a part with a factor
    T from the difference between the two eigenvalues' means. For n that difference is the
    ``tilt``, 1 - 2p. For m it is :math:`P_{11} / r` times the ``contrast``, 1 - p - pr.
    """
    p, stay, r = s.linked, s.stay_linked, 1.0 - s.rate
    r_to_T_less_2, one_minus_r_to_T, one_plus_r_to_T = _powers(s, r, T)
    r_to_T_less_1 = r_to_T_less_2 * r
    share = 1.0 / one_plus_r_to_T
    mixing = p * s.unlinked * one_minus_r_to_T / s.rate
    contrast = s.unlinked - p * r
    excess = s.tilt * r_to_T_less_1 * share  # the ring's link probability is p + excess * r
    tail = s.unlinked * r_to_T_less_1  # chapter 4's R(T - 1) is p + tail
    weight = stay * share

    out[0] = s.log_leading + np.log(one_plus_r_to_T) / T
    out[1] = p + excess * r
    out[2] = weight * (p + tail)
    # P11 + P00 is 1 + r, but keeps its digits when r is near -1.
    out[3] = share * (T * s.tilt * excess * r + (stay + s.stay_unlinked) * mixing)
    out[4] = weight * (T * excess * contrast + 2.0 * mixing)
    out[5] = out[2] + weight * stay * (
        r_to_T_less_2 * (T * contrast * contrast * share - s.unlinked * s.unlinked)
        + 2.0 * mixing
        - p * (p + 2.0 * tail)
    )


def _powers(s: Spectrum, r: Floats, T: int) -> tuple[Floats, Floats, Floats]:
    """r^(T-2), 1 - r^T and 1 + r^T, with no digits lost when r is near 1 or -1."""
    log_r = np.log1p(-np.minimum(s.gap, 1 - 1e-16))  # of |r|, and finite even for r = 0
    power = np.exp(np.maximum((T - 2) * log_r, LOG_FLOOR))
    minus = -np.expm1(T * log_r)
    plus = 2.0 - minus
    if T % 2 == 0:
        return power, minus, plus
    negative = r < 0  # an odd power keeps the sign
    return np.copysign(power, r), np.where(negative, plus, minus), np.where(negative, minus, plus)
