r"""A first guess for the node parameters, from the limit of a sparse network.

When links are rare, a pair's link survives a step with probability :math:`s = xy`, and is
present with probability :math:`x / (1 - s)^2`. A pair's x and y are products over its two nodes,
and so is :math:`s_{ij} = u_i u_j`, where :math:`u_i = x_i y_i` is the node's *hold* on its links.
A node's persisting degree h over its degree k estimates the survival of its links. That gives
u, then k gives x, and :math:`y = u / x`.

All arrays run over classes of nodes, and ``size`` counts the nodes of each. A guess sets only
the number of Newton steps, never the answer.
"""

from __future__ import annotations

import numpy as np

from replication._types import Floats

PRIOR_SURVIVAL = 0.3  # we add one imagined link with this survival, so no estimate is 0 or 1
MAX_HOLD = 0.9  # x vanishes as the survival nears 1, and a guess should not go so far
OWN_POWER = 1.5  # see memory_correction


def memoryless_log_x(size: Floats, degree: Floats) -> Floats:
    r"""The sparse solution without memory, :math:`x_i = k_i / \sqrt{\sum_j k_j}`."""
    return np.log(degree / np.sqrt(size @ degree))


def survival(degree: Floats | float, persisting: Floats | float, n_snapshots: int) -> Floats:
    """The share of links that survive a step, h / k, with one imagined link added."""
    one_link = 1 / n_snapshots  # the degrees are time averages
    return np.divide(persisting + PRIOR_SURVIVAL * one_link, degree + one_link)


def hold_from_survival(own_survival: Floats, mean_survival: Floats) -> Floats:
    r"""Each node's u, if its partners have the typical hold :math:`\bar u = \sqrt{\bar s}`."""
    return np.minimum(own_survival / np.sqrt(mean_survival), MAX_HOLD)


def hold_from_degree(size: Floats, degree: Floats, mean_survival: Floats) -> Floats:
    r"""Each node's u when all share one y, so that busier nodes keep their links longer.

    The odds :math:`u / (1 - u)` are taken to grow as the degree. A typical partner, whose degree
    is :math:`\sum k^2 / \sum k`, has the typical hold.
    """
    typical, partner_degree = np.sqrt(mean_survival), (size @ degree**2) / (size @ degree)
    return typical * degree / (typical * degree + (1 - typical) * partner_degree)


def memory_correction(hold: Floats, mean_survival: Floats) -> Floats:
    r"""What memory adds to ln x: links that last longer must begin less often.

    With typical partners, x shrinks by :math:`(1 - u_i \bar u)^a / (1 - \bar s)^{a - 1}`. The
    sparse limit has a = 2. Any a gives a typical node the same factor, and the smaller
    ``OWN_POWER`` leans less on a node's own noisy estimate.
    """
    own = np.log1p(-hold * np.sqrt(mean_survival))
    return OWN_POWER * own - (OWN_POWER - 1) * np.log1p(-mean_survival)
