r"""Sums over all the histories that a pair could have had, given its number of links.

A history :math:`a_1, \dots, a_T` has n links, of which m directly follow another. Its weight is

.. math:: x^n \, y^m \exp\left(\sum_t h_t a_t\right).

All histories with the same n share the factor :math:`x^n`. So given n the friendship x cancels,
and the probability of a history is :math:`y^m \exp(\sum_t h_t a_t) / Z_n`.

To find :math:`Z_n`, place the links one at a time. Let :math:`W_k(t)` be the total weight of the
ways to place k links with the last at t. The link before it was either at t - 1, which earns a
factor y, or earlier:

.. math::
    W_1(t) = e^{h_t}, \qquad
    W_{k+1}(t) = e^{h_t} \left[ y W_k(t - 1) + \sum_{s < t - 1} W_k(s) \right], \qquad
    Z_n = \sum_t W_n(t).

One pass gives every :math:`Z_n`. All weights are kept as logarithms, so none overflows.
"""

from __future__ import annotations

import numpy as np

from replication._types import Floats


def log_normalisers(log_y: float, field: Floats, most: int) -> Floats:
    """ln Z_n for n = 1 to ``most``. The field is h, and ``-inf`` forbids a snapshot."""
    return _forward(log_y, field, most)[1]


def expectations(log_y: float, field: Floats, n_pairs: Floats) -> tuple[Floats, Floats, Floats]:
    """ln Z_n; the expected number of links that persist at each step; and of links at each t.

    ``n_pairs[n - 1]`` pairs have n links. The chance that a pair's k-th link is at t is the
    weight of getting there, times the weight of the ways to finish, over Z_n. The ways to finish
    obey the same recursion, run backwards in time.
    """
    before, log_z = _forward(log_y, field, len(n_pairs))
    with np.errstate(divide="ignore"):
        stop_here = np.log(n_pairs) - log_z
    after = np.zeros_like(before)
    after[-1] = stop_here[-1]
    for k in range(len(n_pairs) - 2, -1, -1):
        go_on, _ = _next_link((field[k:] + after[k + 1, k:])[::-1], log_y)
        np.logaddexp(go_on[::-1], stop_here[k], out=after[k, k:])
    persisting = np.exp(before[:-1, :-1] + log_y + field[1:] + after[1:, 1:]).sum(axis=0)
    return log_z, persisting, np.exp(before + after).sum(axis=0)


def _forward(log_y: float, field: Floats, most: int) -> tuple[Floats, Floats]:
    """ln W_k(t) and ln Z_k, with k - 1 as the row. No k-th link comes before the k-th snapshot."""
    weights, log_z = np.full((most, len(field)), -np.inf), np.empty(most)
    reach = np.zeros(len(field))
    for k in range(most):
        weights[k, k:] = field[k:] + reach[k - len(field) :]
        reach, log_z[k] = _next_link(weights[k, k:], log_y)
    return weights, log_z


def _next_link(last: Floats, log_y: float) -> tuple[Floats, float]:
    """The square bracket of the recursion at each t, and the sum of ``last``."""
    so_far = np.logaddexp.accumulate(last)
    reach = np.empty_like(last)
    reach[0] = -np.inf
    reach[1:] = last[:-1] + log_y
    np.logaddexp(reach[2:], so_far[:-2], out=reach[2:])
    return reach, so_far[-1]
