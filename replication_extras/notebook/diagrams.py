"""Drawings of the book's ideas: networks, rings and two-state chains."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.patches import Arc, FancyArrowPatch
from numpy.typing import ArrayLike, NDArray
from scipy.optimize import minimize
from scipy.spatial.distance import pdist, squareform
from scipy.stats import rankdata

from replication_extras.plots import GREY, INK, RED

Points = NDArray[Any]


def layout(days: NDArray[Any]) -> Points:
    """A position for each node of a (T, N, N) array. Those who often meet sit close together."""
    often = squareform(days.mean(axis=0), checks=False)
    wanted = 1.6 - np.sqrt(often / max(often.max(), 1e-9))

    def strain(flat: Points) -> float:
        return float(np.sum((pdist(flat.reshape(-1, 2)) / wanted - 1) ** 2))

    points = minimize(strain, _circle(days.shape[1]).ravel(), method="L-BFGS-B").x.reshape(-1, 2)
    points -= np.median(points, axis=0)
    # Keep each node's direction and its rank in distance from the middle, but fill a disc evenly.
    distance = np.hypot(*points.T)
    return points * (1.08 * np.sqrt(rankdata(distance) / len(points)) / distance)[:, None]


def network(
    ax: Axes,
    today: NDArray[Any],
    points: Points,
    yesterday: NDArray[Any] | None = None,
    names: Mapping[int, Any] | None = None,
) -> None:
    """Draw one snapshot. Links that were also there ``yesterday`` are thick and coloured."""
    before = np.zeros_like(today) if yesterday is None else yesterday
    plain = INK if yesterday is None else GREY
    for links, colour, width in [(today > before, plain, 0.7), (today * before, RED, 1.7)]:
        ends = points[np.argwhere(np.triu(links))]
        ax.add_collection(LineCollection(list(ends), colors=colour, linewidths=width))
    ax.plot(*points.T, "o", color=INK, ms=3.5)
    for node, name in (names or {}).items():
        ax.plot(*points[node], "o", ms=13, color="white", mec=INK)
        ax.annotate(str(name), points[node], size=8, ha="center", va="center_baseline")
    _blank(ax, 1.2)


def ring(
    ax: Axes,
    states: Sequence[int | None],
    steps: Sequence[str] = (),
    colours: Sequence[str] = (),
    spins: bool = False,
) -> None:
    """Draw a history clockwise from the top: filled where linked, "?" where it is ``None``.

    ``steps`` labels, and ``colours`` colours, the step from each day to the next.
    """
    T = len(states)
    small: dict[str, Any] = {"size": 9, "color": "#555555", "ha": "center", "va": "center"}
    for t, (state, point) in enumerate(zip(states, _circle(T), strict=True)):
        start, stop = 90 - 360 * (t + 1) / T, 90 - 360 * t / T
        colour = colours[t] if colours else GREY
        ax.add_patch(Arc((0, 0), 2, 2, theta1=start, theta2=stop, color=colour, lw=2.5))
        symbol = "?" if state is None else ("↓↑" if spins else "01")[state]
        fill, ink = (INK, "white") if state else ("white", INK)
        ax.plot(*point, "o", ms=19, color=fill, mec=INK, zorder=3)
        ax.annotate(symbol, point, color=ink, size=11, ha="center", va="center_baseline")
        ax.annotate(f"day {t + 1}", point, point * (28, 19), textcoords="offset points", **small)
    for label, middle in zip(steps, _circle(2 * T)[1::2], strict=False):
        ax.annotate(label, 0.7 * middle, size=11, ha="center", va="center")
    _blank(ax, 1.7)


def two_states(ax: Axes, matrix: ArrayLike) -> None:
    """Draw a stochastic matrix, "linked" first, with its probabilities on the arrows."""
    step = np.asarray(matrix)
    arrow: dict[str, Any] = {"arrowstyle": "-|>", "mutation_scale": 13, "color": INK}
    for state, (name, side) in enumerate([("linked", -1), ("unlinked", 1)]):
        fill, ink = (INK, "white") if state == 0 else ("white", INK)
        box = {"boxstyle": "round,pad=0.6", "fc": fill, "ec": INK}
        ax.text(side, 0, name, color=ink, size=9, ha="center", va="center", bbox=box)
        across = (0.7 * side, -0.3 * side), (-0.7 * side, -0.3 * side)
        ax.add_patch(FancyArrowPatch(*across, connectionstyle="arc3,rad=-0.35", **arrow))
        ax.text(0, -0.75 * side, f"{step[state, 1 - state]:.2f}", ha="center", va="center")
        back = (1.4 * side, 0.27), (1.4 * side, -0.27)
        ax.add_patch(FancyArrowPatch(*back, connectionstyle=f"arc3,rad={-1.9 * side}", **arrow))
        ax.text(2.22 * side, 0, f"{step[state, state]:.2f}", ha="center", va="center")
    ax.set(xlim=(-2.55, 2.55), ylim=(-0.95, 0.95), aspect=1)
    ax.axis("off")


def _circle(n: int) -> Points:
    angles = 2 * np.pi * np.arange(n) / n
    return np.column_stack([np.sin(angles), np.cos(angles)])


def _blank(ax: Axes, reach: float) -> None:
    ax.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect=1)
    ax.axis("off")
