"""The exercises of chapter 11. Each right value is found another way than in the book."""

from __future__ import annotations

from itertools import combinations
from math import comb

import numpy as np
from scipy.optimize import brentq

from replication_extras.exercises.kinds import Function, Value


def _expected_persisting(n: int, T: int, y: float) -> float:
    """By counting the histories whose n links form a given number of runs."""
    runs = np.arange(1, n + 1)
    ways = np.array([comb(n - 1, k - 1) * comb(T - n + 1, k) for k in runs])
    return float(np.average(n - runs, weights=ways * float(y) ** (n - runs)))


def _on_a_ring(n: int, T: int, y: float) -> float:
    m = np.array([sum((t + 1) % T in days for t in days) for days in combinations(range(T), n)])
    return float(np.average(m, weights=float(y) ** m))


def _seems() -> float:
    p = np.array([0.6, 0.6, 0.1, 0.1])
    links = np.array(list(combinations(range(4), 2)))
    chances = [np.where(np.isin(range(4), days), p, 1 - p).prod() for days in links]
    neighbours = np.average(links[:, 1] - links[:, 0] == 1, weights=chances)
    return neighbours / (1 - neighbours)


def _weight(days: str) -> float:
    """Of a history, under a memory of two days."""
    a = np.array(list(map(int, days)))
    return float(3.0 ** (a[:-1] @ a[1:]) * 2.4 ** (a[:-2] @ a[2:]))


EXERCISES: dict[str, Value | Function] = {
    "from_trades": Value(
        lambda: brentq(lambda y: y**2 / (y**2 + 1) - 90 / 130, 0.1, 10),
        0.005,
        "A trade turns d into -d. How many times as likely is the week with d = 2 as its trade?",
        {"That is y to the power of d.": lambda: 90 / 40},
    ),
    "five_days": Value(
        lambda: brentq(lambda y: _expected_persisting(2, 5, y) - 0.5, 0.1, 10),
        0.005,
        "Count the ways to place two links in five days, and those that put them side by side.",
        {"With five days, fewer than half of the histories have them side by side.": lambda: 1},
    ),
    "expected_persisting": Function(
        _expected_persisting,
        lambda: [(2, 4, 3.0), (3, 7, 1.0), (5, 12, 0.4), (6, 9, 8.0)],
        1e-5,
        "Keep the histories with n links, and weigh each by y to the power of its m.",
        {
            "There is no ring here: the last day is followed by nothing.": _on_a_ring,
            "The histories are not equally likely.": lambda n, T, _: _expected_persisting(n, T, 1),
        },
    ),
    "seems": Value(
        _seems, 0.05, "Find the probability of each of the six histories, and use y / (y + 1)."
    ),
    "two_days": Value(
        lambda: _weight("1100") / _weight("1010"),
        0.005,
        "How far apart are Ann and Bo's two links as seen, and how far after the trade?",
        {"The traded week earns a factor too, for links that are two days apart.": lambda: 3},
    ),
}
