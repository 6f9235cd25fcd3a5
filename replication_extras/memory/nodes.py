"""Whether memory differs between nodes, and how strong it is in each node's pairs."""

from __future__ import annotations

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from replication._types import Floats
from replication.network import TemporalNetwork
from replication.network.counts import sum_per_node
from replication_extras.memory.profile_likelihood import Profile
from replication_extras.memory.result import EPSILON, NODE_COLUMNS, Z_95

GRID_STEP = 0.25
GRID = GRID_STEP * np.arange(-17, 18)  # a node's ln y is sought within 4 of the common one


def differences(net: TemporalNetwork, profile: Profile) -> float:
    r"""The p-value of "all nodes have the same memory", from each pair's score u.

    If nodes differ, the scores of one node's pairs lean the same way, and their products are
    positive on average. With :math:`I_i` as a node's information, the statistic is

    .. math:: Q = \sum_i \frac{(\sum_j u_{ij})^2 - \sum_j u_{ij}^2}{I_i + 1}.

    The squares are taken out, so pairs that differ at random add nothing. They are first scaled
    down by the node's share of the information, which fitting the common memory removes.
    Each node's term is then about :math:`w_i (\chi^2_1 - 1)`, with :math:`w_i`
    from its pairs' own scatter. Q is compared with the chi-squared law of the same three moments.
    """
    scores, information = profile.scores, profile.information
    if information.sum() < EPSILON:
        return 1.0
    u = scores - information * scores.sum() / information.sum()
    total, squares, own = (_per_node(net, values) for values in (u, u**2, information))
    expected = squares * (1 - own / information.sum())
    statistic = ((total**2 - expected) / (own + 1)).sum()
    # Where links seldom persist, the scatter seen is usually too low, so the model's is a floor.
    seen, modelled = (_per_node(net, v) ** 2 - _per_node(net, v**2) for v in (u**2, information))
    w = np.sqrt(np.maximum(seen, modelled).clip(0)) / (own + 1)
    if w @ w < EPSILON:
        return 1.0
    scale = (w**3).sum() / (w @ w)
    freedom = w @ w / scale**2
    return float(chdtrc(freedom, max(freedom + statistic / scale, 0)))


def estimates(net: TemporalNetwork, profile: Profile) -> pd.DataFrame:
    """For each node, the one ln y that best fits its pairs, with a 95% interval.

    The estimate is where the node's score falls through 0. The interval holds the values at
    which the score is within 1.96 standard deviations of 0.
    """
    height = np.array([_per_node(net, profile.by_pair(shift)) for shift in GRID])
    score = (height[2:] - height[:-2]) / (2 * GRID_STEP)
    information = np.maximum(-np.diff(height, 2, axis=0) / GRID_STEP**2, EPSILON)
    z = score / np.sqrt(information * profile.dispersion())
    columns = [profile.log_y + _crossing(z - level) for level in (0, Z_95, -Z_95)]
    table = pd.DataFrame(np.transpose(columns), net.nodes, NODE_COLUMNS)
    table.loc[information.max(axis=0) <= EPSILON] = np.nan, -np.inf, np.inf
    return table


def _crossing(curves: Floats) -> Floats:
    """Where on the grid each falling column passes 0; infinite if that is beyond its ends."""
    n_above, column = (curves > 0).sum(axis=0), np.arange(curves.shape[1])
    right = np.clip(n_above, 1, len(curves) - 1)
    above, below = curves[right - 1, column], curves[right, column]
    share = np.clip(above / np.maximum(above - below, EPSILON), 0, 1)
    inside = GRID[right] + GRID_STEP * share  # row r of the curves is at GRID[r + 1]
    return np.select([n_above == 0, n_above == len(curves)], [-np.inf, np.inf], inside)


def _per_node(net: TemporalNetwork, values: Floats) -> Floats:
    i, j = net.pairs.T.astype(np.intp)
    return sum_per_node(i, j, values, net.n_nodes)
