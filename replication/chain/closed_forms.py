r"""One pair of nodes: its closed forms on a ring of T snapshots, and in the long limit.

We call that limit the *long chain*. Everything follows from its link probability :math:`\tilde p`,
and the ratio r of the transfer matrix's eigenvalues. The long chain is linked s steps after a link
with probability :math:`R(s) = \tilde p + (1 - \tilde p) r^s`. On the ring,

.. math:: p = R(T) / (1 + r^T), \qquad q(\tau) = R(\tau) R(T - \tau) / (1 + r^T).

Below, ``_return`` is R, ``_closing`` is R for the rest of the ring, and ``_ring`` is the
denominator. The book derives them in ``notebooks/04_closed_forms``, and the transition matrix in
``notebooks/05_stochastic_matrices``.
"""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from replication._types import Floats
from replication._validation import whole_number
from replication.chain.spectrum import spectrum


class Chain:
    r"""The distribution of one pair's history :math:`a_1, \dots, a_T`, with :math:`a_{T+1} = a_1`.

    A history with n linked and m persisting snapshots has probability :math:`x^n y^m / Z`.
    Arguments broadcast, so one object can stand for many pairs. Results keep their relative
    accuracy at extreme values, because each is a sum of terms of one sign.

    Source: the paper's Eqs. (34) to (38), (43), (44) and (46), with the errata's corrections.

    Parameters
    ----------
    log_x, log_y
        The logarithms of x and y. ``-inf`` means zero; ``log_x=inf`` is a permanent link.
    n_snapshots
        T, or ``None`` for the limit of a long history.

    Examples
    --------
    >>> chain = rp.Chain.from_weights(0.25, 4.0, 100)
    >>> print(chain.transition_matrix().round(2))
    [[0.67 0.33]
     [0.33 0.67]]
    """

    def __init__(self, log_x: ArrayLike, log_y: ArrayLike, n_snapshots: int | None = None) -> None:
        a, b = np.broadcast_arrays(np.asarray(log_x, float), np.asarray(log_y, float))
        if np.isnan(a).any() or not (b < np.inf).all():
            raise ValueError("ln x and ln y must not be NaN, and y must be finite")
        if n_snapshots is not None:
            n_snapshots = whole_number(n_snapshots, "n_snapshots", least=1)
        self.log_x, self.log_y, self.n_snapshots = a, b, n_snapshots
        self._finite_x = np.where(a == np.inf, 1e4, a)  # a huge ln x stands in for an infinite one
        self._s = spectrum(self._finite_x, b)

    @classmethod
    def from_weights(cls, x: ArrayLike, y: ArrayLike, n_snapshots: int | None = None) -> Chain:
        """The chain with weights x and y themselves."""
        return cls(log_weight(x, "x"), log_weight(y, "y"), n_snapshots)

    @classmethod
    def from_ising(cls, B: ArrayLike, J: ArrayLike, n_snapshots: int | None = None) -> Chain:
        """The chain that maps to an Ising ring with field B and coupling J."""
        return cls(2 * np.asarray(B) - 4 * np.asarray(J), 4 * np.asarray(J), n_snapshots)

    def ising(self) -> tuple[Floats, Floats]:
        r"""The field :math:`B = \ln(xy)/2` and the coupling :math:`J = \ln(y)/4`."""
        return (self._finite_x + self.log_y) / 2 + self._permanent(), self.log_y / 4

    def log_partition(self) -> Floats:
        r""":math:`\ln Z`. In the long limit, where that diverges, :math:`\ln Z / T`."""
        T, leading = self.n_snapshots, self._s.log_leading + self._permanent()
        if T is None:
            return leading
        power = self._power(T)
        # This is ln(1 + r^T). log1p is accurate for a small r^T, and _ring for one near -1.
        ring = np.where(power > -0.5, np.log1p(np.maximum(power, -0.5)), np.log(self._ring))
        return T * leading + ring

    def link_probability(self) -> Floats:
        """p, the probability of a link in any one snapshot."""
        return self._closing(1, 0) / self._ring

    def stationary_distribution(self) -> Floats:
        """``(p, 1 - p)``, along the last axis."""
        return np.stack([self._closing(state, 0) / self._ring for state in (1, 0)], axis=-1)

    def persistence(self, tau: ArrayLike = 1) -> Floats:
        r""":math:`q(\tau)`, the probability of a link at both t and :math:`t + \tau`."""
        lag = np.asarray(tau)
        if lag.dtype.kind not in "iu" or (lag < 0).any():
            raise ValueError(f"the lag must be a whole number of at least 0, got {tau!r}")
        lag = lag.astype(np.int64) % (self.n_snapshots or np.iinfo(np.int64).max)
        return self._return(1, lag) * self._closing(1, lag) / self._ring

    def transition_matrix(self) -> Floats:
        """The paper's stochastic matrix, "linked" first, along the last two axes.

        For a pair that is never or always linked, both rows are ``(p, 1 - p)``.
        """
        s, p = self._s, self.stationary_distribution()
        # Build chapter 5's table of today against tomorrow, and divide each row by its total.
        flow = s.linked * s.unlinked * s.rate  # p - q: linked on one day, and not on the other
        if self.n_snapshots is not None:
            flow = flow * self._one_minus_power(self.n_snapshots - 1) / self._ring
        both, neither = (self._return(a, 1) * self._closing(a, 1) / self._ring for a in (1, 0))
        joint = np.stack([both, flow, flow, neither], axis=-1).reshape(*p.shape, 2)
        settled = (p == 0).any(axis=-1) | (joint.sum(axis=-1) == 0).any(axis=-1)
        forgetful = (settled | (self.log_y == 0))[..., None, None]
        joint = np.where(forgetful, p[..., None, :], joint)
        return joint / joint.sum(axis=-1, keepdims=True)

    def second_eigenvalue(self) -> Floats:
        r""":math:`\mu = (q - p^2)/(p - p^2)`, or 0 for a pair that is never or always linked."""
        s, T, r = self._s, self.n_snapshots, self._power(1)
        if T is None:
            return r
        ends = r + self._power(T - 1)
        if T % 2:  # for r < 0 the two terms have opposite signs, so factor out r to keep digits
            ends = np.where(r < 0, r * self._one_minus_power(max(T - 2, 0), sign=False), ends)
        # These are q - p^2 and p - p^2, each multiplied by (1 + r^T)^2.
        covariance = s.linked * s.unlinked * ends * self._ring + s.tilt**2 * self._power(T)
        variance = self._closing(1, 0) * self._closing(0, 0)
        defined = (variance > 0) & (self.log_y != 0)
        mu = np.divide(covariance, variance, out=np.zeros_like(variance), where=defined)
        return np.clip(mu, -1, 1) if T > 1 else 1.0 * defined

    def relaxation_time(self) -> Floats:
        r""":math:`-1/\ln|\mu|`, in snapshots: 0 without memory, ``inf`` if nothing is forgotten."""
        mu, P = self.second_eigenvalue(), self.transition_matrix()
        # The gap is 1 - |mu|. As a sum of entries of P, it is accurate even if |mu| is nearly 1.
        gap = np.where(mu > 0, P[..., 0, 1] + P[..., 1, 0], P[..., 0, 0] + P[..., 1, 1])
        with np.errstate(divide="ignore", over="ignore"):
            return 1 / np.abs(np.where(gap < 0.5, np.log1p(-np.minimum(gap, 1)), np.log(abs(mu))))

    def _permanent(self) -> Floats:
        """A term to add to a result, which makes it infinite for a permanent link."""
        return np.where(self.log_x == np.inf, np.inf, 0.0)

    @cached_property
    def _log_ratio(self) -> Floats:
        """ln |r|: from 1 - |r| if that is small, or else from the eigenvalues' product, x (y - 1).

        It is kept finite even for r = 0, so that r^0 comes out as 1.
        """
        s, b = self._s, self.log_y
        with np.errstate(divide="ignore"):
            log_product = self._finite_x + np.maximum(b, 0) + np.log(-np.expm1(-np.abs(b)))
        near_one = np.log1p(-np.minimum(s.gap, 0.5))
        return np.maximum(np.where(s.gap < 0.5, near_one, log_product - 2 * s.log_leading), -1e4)

    def _flips(self, n: Any) -> Any:
        """Whether r^n is negative."""
        return (self.log_y < 0) & (n % 2 == 1)

    def _power(self, n: Any) -> Floats:
        """r^n."""
        return np.where(self._flips(n), -1, 1) * np.exp(n * self._log_ratio)

    def _one_minus_power(self, n: Any, sign: bool = True) -> Floats:
        """1 - r^n, or 1 - |r|^n if ``sign`` is false."""
        below = -np.expm1(n * self._log_ratio)
        return np.where(sign & self._flips(n), 2 - below, below)

    def _return(self, state: int, n: Any) -> Floats:
        """The probability that the long chain is back in ``state`` after n steps."""
        s = self._s
        own, other = (s.linked, s.unlinked) if state else (s.unlinked, s.linked)
        stay = s.stay_linked if state else s.stay_unlinked
        # Where r^n is negative, the usual sum cancels. This equal form adds two positive terms.
        odd = stay - self._power(1) * other * self._one_minus_power(np.maximum(n - 1, 0))
        return np.where(self._flips(n), odd, own + other * self._power(n))

    def _closing(self, state: int, used: Any) -> Floats:
        """The same after T - ``used`` steps, which is the rest of the way round the ring."""
        if self.n_snapshots is None:
            return self._s.linked if state else self._s.unlinked
        return (
            self._whole_ring[state]
            if np.all(used == 0)
            else self._return(state, self.n_snapshots - used)
        )

    @cached_property
    def _whole_ring(self) -> list[Floats]:
        return [self._return(state, self.n_snapshots) for state in (0, 1)]

    @cached_property
    def _ring(self) -> Floats:
        """1 + r^T, as a sum of two probabilities, which stays accurate when r^T is near -1."""
        return self._closing(0, 0) + self._closing(1, 0)


def log_weight(weight: ArrayLike, name: str) -> Floats:
    """The logarithm of a weight, which may be zero."""
    weight = np.asarray(weight, float)
    if not (weight >= 0).all():
        raise ValueError(f"{name} must be zero or positive")
    with np.errstate(divide="ignore"):
        return np.log(weight)
