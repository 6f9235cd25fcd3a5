"""The exercises of chapters 1 and 2. Each right value is found another way than in the book."""

from __future__ import annotations

from functools import partial
from itertools import product
from typing import Any

import numpy as np
from scipy.optimize import fsolve
from scipy.special import softmax
from scipy.stats import entropy

from replication import Ensemble, TemporalNetwork, diagnostics
from replication._types import Floats
from replication_extras.exercises.kinds import Function, Value

_GRAPHS = np.array(list(product([0, 1], repeat=6)))  # columns: pairs 01, 02, 03, 12, 13, 23


def _six_coins(p: float = 1 / 3, base: float | None = None) -> float:
    return entropy(np.where(_GRAPHS, p, 1 - p).prod(axis=1), base=base)


def _degree_variances(x: Floats) -> Floats:
    return Ensemble.from_weights(x, 1, 1).expected_autocovariance(0).to_numpy()


def _with_self_links(x: Floats) -> Floats:
    return (np.outer(x, x) / (1 + np.outer(x, x)) ** 2).sum(axis=1)


def _covariance() -> float:
    sides = _GRAPHS[:, [[0, 1, 3], [0, 2, 4], [1, 2, 5], [3, 4, 5]]]
    counts = np.column_stack([_GRAPHS.sum(axis=1), sides.all(axis=2).sum(axis=1)])
    theta = fsolve(lambda theta: softmax(counts @ theta) @ counts - [3, 1], [0, 0])
    return np.cov(_GRAPHS[:, :2].T, aweights=softmax(counts @ theta), ddof=0)[0, 1]


def _covariances() -> list[float]:
    pair = TemporalNetwork.from_links([0, 1, 2, 6, 7], [0] * 5, [1] * 5, nodes=2, times=8)
    return [diagnostics.autocovariance(pair, lag)[0] for lag in (1, 2)]


def _shuffle_z(
    history: Floats, lag: int, orders: Floats, ring: bool = True, power: float = 0.5
) -> float:
    T = len(history)
    days = np.arange(T if ring else T - lag)
    rows = np.vstack([history, history[orders]])
    real, *shuffled = (rows[:, days] * rows[:, (days + lag) % T]).sum(axis=1)
    return (real - np.mean(shuffled)) / np.var(shuffled) ** power


def _shuffles() -> list[tuple[Any, ...]]:
    rng = np.random.default_rng(0)
    cases = [("11011101", 1), ("1110000000110011", 1), ("100100100100", 3), ("1010101011", 2)]
    return [
        (np.array(list(text), int), lag, rng.random((400, len(text))).argsort(axis=1))
        for text, lag in cases
    ]


EXERCISES: dict[str, Value | Function] = {
    "six_coins": Value(
        _six_coins,
        1e-3,
        "All six pairs are alike, and together they must make 2 links on average.",
        {
            "Use the natural logarithm.": lambda: _six_coins(base=2),
            "That is one pair's entropy, and there are six pairs.": lambda: _six_coins() / 6,
        },
    ),
    "degree_variances": Function(
        _degree_variances,
        lambda: [(np.array(x),) for x in ([1.0, 3.0], [0.5, 1, 2], [0.1, 3, 0.7, 1.2, 0.4])],
        1e-5,
        "A degree is a sum of independent coins. What is the variance of one coin?",
        {
            "Nobody is linked to themselves: leave out the diagonal.": _with_self_links,
            "That is the standard deviation.": lambda x: np.sqrt(_degree_variances(x)),
        },
    ),
    "covariance": Value(
        _covariance,
        0.01,
        "There are two multipliers. Fit them on the list of 64 graphs, as the chapter fits four.",
        {"Subtract the product of the two means.": lambda: _covariance() + 0.25},
    ),
    "covariances": Value(
        _covariances,
        0.04,
        "Count the persisting links on the ring, divide by 8, and subtract what luck gives.",
        {
            "On a ring, the last day is followed by the first.": lambda: [-1 / 64, -17 / 64],
            "Subtract what luck gives, the square of p.": lambda: [4 / 8, 3 / 8],
        },
    ),
    "shuffle_z": Function(
        _shuffle_z,
        _shuffles,
        0.01,
        "z is the real count less the shuffles' mean, divided by their standard deviation.",
        {
            "Close the history into a ring, with np.roll.": partial(_shuffle_z, ring=False),
            "Divide by the standard deviation, not the variance.": partial(_shuffle_z, power=1),
            "The sign is reversed: subtract the shuffles' mean.": lambda *a: -_shuffle_z(*a),
            "Use the lag that is given.": lambda history, _, orders: _shuffle_z(history, 1, orders),
        },
    ),
    "excess": Value(
        lambda: np.var([0.05, 0.3]),
        0.1,
        "Find the chance that two neighbouring days are both linked, and then two random days.",
    ),
}
