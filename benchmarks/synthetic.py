"""The synthetic networks on which growth is measured."""

from __future__ import annotations

from typing import Any

import numpy as np

SIZES = {  # nodes and snapshots
    "synthetic, MIT's size": (96, 232),
    "synthetic, 10 times the nodes": (960, 232),
    "synthetic, 10 times the snapshots": (96, 2320),
}


def contacts(n: int, T: int, degree: float) -> tuple[Any, Any, Any]:
    """A synthetic edge list: Pareto activity, and lifetimes that depend on both nodes."""
    rng = np.random.default_rng(0)
    activity, loyalty = 1 + rng.pareto(2.5, n), rng.uniform(0.4, 0.95, n)
    i, j = rng.choice(n, (2, int(degree * n * T / 2)), p=activity / activity.sum())
    life = rng.geometric(1 - loyalty[i] * loyalty[j])
    link = np.repeat(np.arange(len(i)), life)[: len(i)]
    age = np.arange(len(link)) - (np.cumsum(life) - life)[link]
    return (rng.integers(T, size=len(i))[link] + age) % T, i[link], j[link]


def random_contacts(n: int, T: int, count: int) -> tuple[Any, Any, Any]:
    """An edge list in which few pairs meet twice. It is the hardest kind for the verdict."""
    rng = np.random.default_rng(0)
    i, step, t = rng.integers(0, n, count), rng.integers(1, n, count), rng.integers(0, T, count)
    return t, i, (i + step) % n
