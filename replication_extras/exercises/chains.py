"""The exercises of chapters 3 to 6. Each right value is found another way than in the book."""

from __future__ import annotations

from itertools import combinations, pairwise, product
from typing import Any

import numpy as np
from scipy.stats import chi2

from replication import Chain
from replication._types import Floats
from replication.models import MODELS
from replication_extras.exercises.kinds import Function, Value


def _ring(x: float, y: float, T: int) -> float:
    return float(np.exp(Chain.from_weights(x, y, T).log_partition()))


def _open(x: float, y: float, T: int, end: float = 1.0) -> float:
    """Day by day. A link on the first or the last day is multiplied by ``end``."""
    linked, unlinked = x * end, 1.0
    for _ in range(T - 1):
        linked, unlinked = x * (y * linked + unlinked), linked + unlinked
    return linked * end + unlinked


def _all_linked(x: float, y: float, T: int, *days: int) -> float:
    a = np.array(list(product([0, 1], repeat=T)))
    weights = x ** a.sum(axis=1) * y ** (a * np.roll(a, 1, axis=1)).sum(axis=1)
    return float(np.average(a[:, [0, *days]].all(axis=1), weights=weights))


def _run_pairs(first: Floats, stay: Floats, appear: Floats, numbers: Floats) -> Floats:
    days = np.vstack([first, np.zeros(numbers.shape, int)])
    for t, pair in np.ndindex(numbers.shape):
        days[t + 1, pair] = numbers[t, pair] < (stay if days[t, pair] else appear)[pair]
    return days


def _pairs_to_run() -> list[tuple[Any, ...]]:
    rng = np.random.default_rng(0)
    return [
        (np.arange(n) % 2, rng.uniform(0.5, 0.9, n), rng.uniform(0, 0.3, n), rng.random((days, n)))
        for n, days in [(2, 4), (5, 12), (30, 40)]
    ]


def _least_cost(cost: Floats, n_breaks: int) -> float:
    T = len(cost) - 1
    choices = combinations(range(1, T), n_breaks)
    return min(sum(cost[ends] for ends in pairwise([0, *cuts, T])) for cuts in choices)


def _costs() -> list[tuple[Any, ...]]:
    rng, cases = np.random.default_rng(0), []
    for T, n_breaks in [(6, 1), (9, 0), (10, 2), (12, 4), (14, 3)]:
        length = np.arange(T + 1) - np.arange(T + 1)[:, None]
        cost = 3 + length * rng.uniform(0.5, 2, length.shape)
        cases.append((np.where(length >= 2, cost, np.inf), n_breaks))
    return cases


def _pair_summary() -> list[Floats]:
    chain = Chain.from_weights(1 / 27, 21)  # the weights that give those two probabilities
    return [chain.link_probability(), chain.second_eigenvalue(), chain.relaxation_time()]


def _independent_days() -> float:
    chain = Chain.from_weights(1 / 81, 81, 900)  # p = 1/2 and mu = 0.8
    return 0.25 / (chain.persistence(np.arange(900)).mean() - 0.25)


def _prices() -> Floats:
    return np.array([MODELS[name].n_parameters(96) for name in ("H3", "H2", "H1")])


EXERCISES: dict[str, Value | Function] = {
    "Z_4": Value(
        lambda: _ring(0.5, 4, 4),
        1e-6,
        "There are 16 histories. Those with two links are of two kinds.",
        {"On a ring, day 4 is followed by day 1.": lambda: _open(0.5, 4, 4)},
    ),
    "Z_open": Function(
        _open,
        lambda: [(0.25, 2.0, 2), (0.04, 17.5, 3), (2.0, 0.5, 7), (0.3, 1.0, 12), (0.1, 6.0, 60)],
        1e-5,
        "Use np.linalg.matrix_power, since M ** k works entry by entry. Try T = 2 by hand.",
        {
            "That is the ring. Without it, the last day need not match the first.": _ring,
            "A link on the first or last day has had only half of its x.": (
                lambda x, y, T: _open(x, y, T, end=x**-0.5)
            ),
            "T days have only T - 1 steps between them.": lambda x, y, T: _open(x, y, T + 1),
        },
    ),
    "count": Value(
        lambda: round(_ring(1, 0, 30)),
        1e-9,
        "Which x and y give those histories the weight 1, and all others the weight 0?",
        {"On a ring, the last day is followed by the first.": lambda: _open(1, 0, 30)},
    ),
    "weights_needed": Value(
        lambda: np.exp(np.array([-4, 4]) * np.arctanh(0.8)),  # without a field, r = tanh J
        0.01,
        "Put xy = 1 into the eigenvalues, and solve for the square root of x.",
        {"You have found the square root of x.": lambda: [1 / 9, 9]},
    ),
    "three_links": Function(
        _all_linked,
        lambda: [(0.04, 17.5, 4, 1, 2), (0.3, 2, 7, 2, 5), (1.5, 0.4, 9, 1, 7), (0.2, 1, 6, 3, 4)],
        1e-5,
        "The lengths of the three paths must add up to T. Link to link is the entry [0, 0].",
        {
            "That is the weight. Divide it by Z.": (
                lambda x, y, T, *days: _all_linked(x, y, T, *days) * _ring(x, y, T)
            ),
        },
    ),
    "apparent": Value(
        lambda: 0.2 * 0.8 * (0.5 - 0.02) ** 2 / (0.116 * 0.884),  # 0.116 is the mean probability
        0.1,
        "H2 cannot tell the pairs apart. What are the mean p and the mean q(1) that it is told?",
    ),
    "pair_summary": Value(
        _pair_summary,
        0.01,
        "In the stationary state, as many links end as appear.",
        {"mu is stay minus appear.": lambda: [0.25, 0.7, -1 / np.log(0.7)]},
    ),
    "run_pairs": Function(
        _run_pairs,
        _pairs_to_run,
        0,
        "Each day's probabilities depend on the day just before, not on the first day.",
        {
            "Include the first day.": lambda *a: _run_pairs(*a)[1:],
            "Give one row to each day, and one column to each pair.": lambda *a: _run_pairs(*a).T,
            "Use stay after a link, and appear after none.": lambda *a: _run_pairs(
                a[0], a[2], a[1], a[3]
            ),
        },
    ),
    "independent_days": Value(
        _independent_days,
        0.1,
        "Compare the variance of the 900-day average with p(1 - p), the variance of one day.",
        {"A day is correlated with the days before it too.": lambda: 900 * (1 - 0.8)},
    ),
    "prices": Value(
        _prices,
        0,
        "A break adds one more set of parameters. Chapter 3 has a table of their numbers.",
        {"That is the price in AIC, which is twice that in log-likelihood.": lambda: 2 * _prices()},
    ),
    "least_cost": Function(
        _least_cost,
        _costs,
        1e-5,
        "Keep the least cost of the first t days for every t, and add one segment at a time.",
        {
            "That has one segment too many.": lambda cost, k: _least_cost(cost, k + 1),
            "That allows fewer breaks. Exactly n_breaks are wanted.": (
                lambda cost, k: min(_least_cost(cost, fewer) for fewer in range(k + 1))
            ),
        },
    ),
    "rate": Value(
        lambda: chi2.sf(2, 1),
        0.15,
        "The cut is accepted if it raises twice the log-likelihood by more than 2.",
        {"The price of 2 is set against twice the log-likelihood.": lambda: chi2.sf(4, 1)},
    ),
}
