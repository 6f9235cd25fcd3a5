"""A pair's log partition function and its first two derivatives: the solver's inner loop."""

from __future__ import annotations

import numpy as np
from scipy.special import expit

from replication.spectrum import Floats, spectrum

BLOCK = 8192  # pairs evaluated at a time, so that the temporaries stay in the processor's cache


def moments(log_x: Floats, log_y: Floats, n_snapshots: int) -> Floats:
    r"""Rows :math:`\ln Z`, E[n], E[m], Var[n], Cov[n, m] and Var[m], each divided by T.

    Here n counts linked and m persisting snapshots, on a ring of at least two.
    """
    out = np.empty((6, len(log_x)))
    for start in range(0, len(log_x), BLOCK):
        block = slice(start, start + BLOCK)
        _fill(out[:, block], log_x[block], log_y[block], n_snapshots)
    return out


def memoryless_moments(log_x: Floats) -> Floats:
    r"""Rows :math:`\ln Z`, E[n] and Var[n], per snapshot, when y = 1."""
    p = expit(log_x)
    return np.stack([np.maximum(log_x, 0) + np.log1p(np.exp(-np.abs(log_x))), p, p * (1 - p)])


def _fill(out: Floats, log_x: Floats, log_y: Floats, T: int) -> None:
    s = spectrum(log_x, log_y)
    stay, spread = s.stay_linked, s.linked * s.unlinked
    if (T - 2) * np.log1p(-min(s.gap.min(), 0.99)) < -45:  # r^T is below rounding: the long limit
        mixing = spread / s.rate
        out[0], out[1], out[2] = s.log_leading, s.linked, stay * s.linked
        out[3], out[4] = (stay + s.stay_unlinked) * mixing, 2.0 * stay * mixing
        out[5] = out[2] + stay * out[4] - out[2] * out[2]
        return
    r = 1.0 - s.rate
    log_r = np.log1p(-np.minimum(s.gap, 1 - 1e-16))
    r_2 = np.exp(np.maximum((T - 2) * log_r, -100.0))  # r^(T-2); the floor avoids slow denormals
    below = -np.expm1(T * log_r)  # 1 - r^T
    ring = 2.0 - below  # 1 + r^T
    if T % 2:
        r_2, negative = np.copysign(r_2, r), r < 0
        below, ring = np.where(negative, ring, below), np.where(negative, below, ring)
    r_1, share = r_2 * r, 1.0 / ring
    excess = s.tilt * r_1 * share
    mixing = spread * below / s.rate  # spread * (1 + r + ... + r^(T-1))
    c, weight = s.unlinked - s.linked * r, stay * share
    tail = s.unlinked * r_1

    out[0] = s.log_leading + np.log(ring) / T
    out[1] = s.linked + excess * r
    out[2] = weight * (s.linked + tail)
    # The two steps add up to 1 + r, and keep its digits when r is near -1.
    out[3] = share * (T * s.tilt * excess * r + (stay + s.stay_unlinked) * mixing)
    out[4] = weight * (T * excess * c + 2.0 * mixing)
    out[5] = out[2] + weight * stay * (
        r_2 * (T * c * c * share - s.unlinked * s.unlinked)
        + 2.0 * mixing
        - s.linked * (s.linked + 2.0 * tail)
    )
