"""Confidence intervals, as in chapter 10: an estimate plus or minus some standard errors.

The errors come from the Fisher information, which is minus the Hessian of the log-likelihood. The
more sharply the likelihood falls away from its maximum, the better the parameters are known.
"""

from __future__ import annotations

import numpy as np
import pandas as pd
from scipy.special import ndtri

from replication._types import Floats, Ints
from replication.chain import Chain
from replication.ensemble import relaxation
from replication.ensemble.parameters import Parameters
from replication.fitting import Fit
from replication.models import MODELS, Tie
from replication.solver import newton
from replication.solver.classes import triangle
from replication.solver.moments import moments

MAX_NODES = 2500
# If a logarithm's best value is infinite, the fit stops where the likelihood is almost flat, and
# the standard error is in the thousands. So an error above this marks an estimate on the boundary.
BOUNDARY_ERROR = 100.0
_RIDGE = 1e-10  # added to the information, so that a flat direction gets a huge variance
_STEP = 1e-5  # the change in ln x or ln y by which a time's slope is measured


def confidence_intervals(fit: Fit, level: float = 0.95) -> pd.DataFrame:
    """Wald intervals for each node's parameters and relaxation times, under H2nm, H2 or H3.

    They assume that the model is true, with independent pairs. Those for relaxation times use
    the delta method on the logarithm. The cost is cubic in the number of active nodes, which
    is limited to 2,500.

    Returns one row per quantity and node, with ``estimate``, ``low``, ``high`` and ``boundary``.
    The quantities are ``log_x`` and, with memory, ``log_y``, ``mean_time`` and ``max_time``. An
    estimate on the boundary (a silent node, links that never persist or never change) or not
    identified has no interval: ``boundary`` is true, and ``low`` and ``high`` are NaN.

    Source: the inverse of the Fisher information, as in chapter 10. The paper gives no intervals.

    Examples
    --------
    >>> net = rp.Ensemble.from_weights([0.3] * 20, [2.0] * 20, 50).sample(rng=0)  # synthetic
    >>> intervals = rp.confidence_intervals(rp.fit(net, "H2"))
    >>> intervals.loc[("log_y", 0), ["low", "high"]].astype(float).round(1).tolist()
    [0.4, 1.2]
    """
    if not isinstance(fit, Fit) or fit.model not in ("H2nm", "H2", "H3"):
        raise ValueError("intervals need a Fit of H2nm, H2 or H3; for a segmentation see its fits")
    if not 0 < level < 1:
        raise ValueError(f"level must lie between 0 and 1, got {level!r}")
    return wald_intervals(fit, fit.node_relaxation(), level)


def wald_intervals(fit: Fit, times: pd.DataFrame, level: float = 0.95) -> pd.DataFrame:
    """:func:`confidence_intervals`, for a caller that already has ``fit.node_relaxation()``."""
    table, memory = fit.node_parameters(), MODELS[fit.model].memory
    active = np.isfinite(table["log_x"].to_numpy())
    if (n := active.sum()) > MAX_NODES:
        raise ValueError(f"intervals are limited to {MAX_NODES:,} active nodes; this fit has {n:,}")
    pairs = _Pairs(Parameters(*table[active].to_numpy().T), len(fit.times))
    errors = _standard_errors(pairs, memory)
    table = table.join(times)

    rows = {}
    for name, values in errors.items():
        estimate, error = table[name].to_numpy(), np.full(len(table), np.inf)
        error[active] = values[pairs.member]
        boundary = (error >= BOUNDARY_ERROR) | np.isinf(estimate)
        if name.endswith("time"):
            boundary |= estimate == 0
        half = np.where(boundary, np.nan, error * ndtri((1 + level) / 2)) * [[-1], [1]]
        # A time's error is that of its logarithm, so its interval multiplies the estimate.
        low, high = estimate * np.exp(half) if name.endswith("time") else estimate + half
        columns = {"estimate": estimate, "low": low, "high": high, "boundary": boundary}
        rows[name] = pd.DataFrame(columns, fit.nodes)
    return pd.concat(rows, names=["quantity", "node"])


class _Pairs:
    """The pairs of the nodes that have links.

    Equal nodes have equal errors, so we find them only for one node of each class, its *speaker*.
    """

    def __init__(self, nodes: Parameters, n_snapshots: int) -> None:
        self.n_snapshots, self.persists = n_snapshots, np.isfinite(nodes.log_y)
        self.speakers, last, _, self.member = nodes.classes()
        i, j, self._square = triangle(len(last))
        self.log_x, self.log_y = nodes.at(self.speakers[i], last[j])  # for each pair of classes

    def table(self, values: Floats, rows: Ints) -> Floats:
        """Spread one value per pair of classes into a table of the given nodes by all nodes."""
        table = values[self._square[self.member[rows]]].take(self.member, axis=1)
        table[np.arange(len(rows)), rows] = 0  # a node is not its own partner
        return table


def _standard_errors(pairs: _Pairs, memory: Tie) -> dict[str, Floats]:
    """Each quantity's error in each class.

    A quantity whose gradient is g has the variance g' I^-1 g, where I is the information. Here a
    gradient is two tables, of the slopes in every node's ln x and in every node's ln y. Each has
    a row per speaker. The slope of a speaker's ``own`` parameter is 1 in its column, and else 0.
    """
    own = 1.0 * (pairs.speakers[:, None] == np.arange(len(pairs.member)))
    gradients = {"log_x": (own, 0 * own)}
    if memory != "none":
        gradients |= {"log_y": (0 * own, own)} | _time_gradients(pairs, own)
    if not len(own):
        return dict.fromkeys(gradients, np.zeros(0))

    def tie(by_node: Floats) -> Floats:
        """Turn columns for each node's ln y into columns for the free values of ln y."""
        free = by_node[:, pairs.persists & (memory != "none")]
        return free.sum(axis=1, keepdims=True) if memory == "global" and free.size else free

    xx, xy, yy = _information(pairs)
    information = np.block([[xx, tie(xy)], [tie(xy).T, tie(tie(yy).T)]])
    slopes = np.block([[in_x, tie(in_y)] for in_x, in_y in gradients.values()])
    variance = (slopes * newton.solve(information, slopes.T, _RIDGE).T).sum(axis=1)
    errors = dict(zip(gradients, np.sqrt(variance.clip(0)).reshape(-1, len(own)), strict=True))
    if memory != "none":
        errors["log_y"][~pairs.persists[pairs.speakers]] = np.inf
        # A node's times get no interval if either of its parameters has none.
        outside = np.maximum(errors["log_x"], errors["log_y"]) >= BOUNDARY_ERROR
        errors["mean_time"][outside] = errors["max_time"][outside] = np.inf
    return errors


def _information(pairs: _Pairs) -> list[Floats]:
    """The information's blocks xx, xy and yy, built as in ``ClassProblem.hessian`` but by node."""
    T, everyone = pairs.n_snapshots, np.arange(len(pairs.member))
    covariances = T * moments(pairs.log_x, pairs.log_y, max(T, 2))[3:]
    blocks = [pairs.table(values, everyone) for values in covariances]
    return [block + np.diag(block.sum(axis=1)) for block in blocks]


def _time_gradients(pairs: _Pairs, own: Floats) -> dict[str, tuple[Floats, Floats]]:
    """The gradients of the logarithms of each speaker's mean time and longest time.

    Each pair's slopes are measured by a small step either way. The logarithm of a sum of times has
    the slope (sum of their slopes) / (sum of the times). For the mean we take that over all of a
    node's pairs that relax, and for the longest time over its slowest pair alone.
    """
    counted = relaxation(Chain(pairs.log_x, pairs.log_y, pairs.n_snapshots))[0]

    def time(x_shift: float, y_shift: float) -> Floats:
        values = relaxation(Chain(pairs.log_x + x_shift, pairs.log_y + y_shift, pairs.n_snapshots))
        return pairs.table(np.where(counted & np.isfinite(values[2]), values[2], 0), pairs.speakers)

    times = time(0, 0)
    slopes = [(time(*step) - time(*-step)) / (2 * _STEP) for step in _STEP * np.eye(2)]
    longest = np.zeros(times.shape)
    if len(times):
        longest[np.arange(len(times)), times.argmax(axis=1)] = 1
    gradients = {}
    for name, chosen in {"mean_time": 1.0, "max_time": longest}.items():
        weights = chosen / np.maximum((chosen * times).sum(axis=1, keepdims=True), 1e-12)
        parts = [weights * slope for slope in slopes]
        # A partner's parameter moves only their one pair, but the speaker's own moves all of them.
        in_x, in_y = (part + own * part.sum(axis=1, keepdims=True) for part in parts)
        gradients[name] = in_x, in_y
    return gradients
