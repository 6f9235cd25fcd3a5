"""Each problem set's synthetic data, and the answer key that goes with it.

A planter returns ``(given, key)``. The key is worked out by the package or is the planted truth,
and never comes from the model solution, so that each checks the other.

A class keeps the questions that it was handed, and someone may join it late. So a planter must go
on giving the same data for the same generator, and its key may only gain entries.
"""

from __future__ import annotations

from itertools import pairwise, product
from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray
from scipy.special import expit

import replication as rp
from replication import diagnostics

Values = dict[str, Any]
Histories = NDArray[np.bool_]  # one row for each day, and one column for each pair


def entropy(rng: Generator) -> tuple[Values, Values]:
    """A club with memory, and one with none that goes on holiday."""
    n, T = int(rng.integers(12, 18)), int(rng.integers(50, 90))
    p = expit(_pair_sums(rng.normal(rng.uniform(-0.7, -0.3), 0.4, n)))
    club = _markov(rng, np.tile(p, (T, 1)), np.full(T, rng.uniform(0.25, 0.5)))
    busy = np.where(np.arange(T) < rng.uniform(0.4, 0.6) * T, 1, 0.15)
    other = _markov(rng, np.outer(busy, p), np.zeros(T))

    net = _network(club)
    same, by_degree = (-rp.fit(net, model).log_likelihood / T for model in ("H3nm", "H2nm"))
    days_linked = club.sum(axis=0)
    key = {
        "p_same": club.mean(),
        "entropy_same": same,
        "information": same - by_degree,
        "observed": round(diagnostics.persisting_degree(net).sum() * T / 2),
        "by_chance": np.sum(days_linked * (days_linked - 1)) / (T - 1),
        "shape": club.shape,
    }
    return {"club": _links(club), "other_club": _links(other)}, key


def chain(rng: Generator) -> tuple[Values, Values]:
    """One pair's weights, another pair's long history, and a network drawn from H2 or H3."""
    x, y = round(rng.uniform(0.05, 0.3), 3), round(rng.uniform(2, 6), 2)
    T = int(rng.integers(20, 60))
    pair = rp.Chain.from_weights(x, y, T)

    days = int(rng.integers(2000, 3000))
    p, mu = rng.uniform(0.15, 0.4), rng.uniform(0.3, 0.7)
    history = _markov(rng, np.full((days, 1), p), np.full(days, mu))
    fitted = rp.fit(_network(history), "H3").node_parameters().sum()

    memory = rng.uniform(1, 3, 25) if rng.random() < 0.5 else rng.uniform(1.5, 2.5)
    net = rp.Ensemble.from_weights(rng.uniform(0.15, 0.35, 25), memory, 120).sample(rng)
    aic = {model: rp.fit(net, model).aic for model in ("H2nm", "H3", "H2")}

    given = {"x": x, "y": y, "T": T, "history": history.ravel().astype(int).tolist()}
    given["network"] = _links(net.to_array()[:, *np.triu_indices(25, 1)] > 0)
    key = {
        "always": (x * y) ** 3 / np.exp(rp.Chain.from_weights(x, y, 3).log_partition()),
        "my_p": float(pair.link_probability()),
        "my_q": float(pair.persistence()),
        "x_fitted": np.exp(fitted["log_x"]),
        "y_fitted": np.exp(fitted["log_y"]),
        "gain_of_memory": aic["H2nm"] - aic["H3"],
        "gain_of_nodes": aic["H3"] - aic["H2"],
        "drawn_from": "H2" if np.ndim(memory) else "H3",
        "p_seen": history.mean(),
        "q_seen": diagnostics.persisting_degree(_network(history)).mean(),
    }
    three_days = np.array(list(np.ndindex(2, 2, 2)))
    n, m = three_days.sum(axis=1), np.sum(three_days * np.roll(three_days, 1, axis=1), axis=1)
    key["linked_days"] = (np.bincount(n, x**n * y**m) / np.sum(x**n * y**m)).tolist()
    key["weekly_p"], key["weekly_q"] = _with_rhythm(np.where(np.arange(T) % 7 < 5, x, x / 4), y)
    return given, key


def breaks(rng: Generator) -> tuple[Values, Values]:
    """One pair's rates, and a network with one break in its density and one in its memory alone."""
    appear, vanish = round(rng.uniform(0.02, 0.1), 3), round(rng.uniform(0.1, 0.3), 3)
    P = np.array([[1 - vanish, vanish], [appear, 1 - appear]])

    T = int(rng.integers(90, 121))
    planted = _break_days(rng, T, count=2, shortest=12)
    in_memory, in_density = (int(step) for step in rng.permutation(planted))
    step = np.arange(-1, T)  # the step that leads into each of the T + 1 days
    p = np.where(step < in_density, *rng.permutation([0.15, 0.35]))
    mu = np.where(step < in_memory, *rng.permutation([0.15, 0.65]))
    histories = _markov(rng, np.tile(p[:, None], 40 * 39 // 2), mu)

    key = {
        "long_run": np.linalg.matrix_power(P, 10_000)[0, 0],
        "in_five_days": np.linalg.matrix_power(P, 5)[0, 0],
        "relaxation_time": -1 / np.log(np.linalg.eigvals(P).real.min()),
        "breaks": planted,
        "memory_break": in_memory,
    }
    return {"appear": appear, "vanish": vanish, "network": _links(histories)}, key


def verdict(rng: Generator) -> tuple[Values, Values]:
    """A network with friendships, quiet weekends, memory, and two or three breaks."""
    n, T, burn_in = 50, 140, 21
    planted = _break_days(rng, T, count=int(rng.integers(2, 4)), shortest=25)
    level, log_y = str(rng.choice(["global", "node"])), rng.uniform(0.6, 1.8)
    own = rng.normal(0, 0.35, n) if level == "node" else np.zeros(n)
    memory = log_y + _pair_sums(own - own.mean())
    friendship = rng.normal(0, 1.2, len(memory))

    days, linked = [], np.zeros(len(memory), bool)
    for start, stop in pairwise([-burn_in, *planted, T]):
        sociability = _pair_sums(rng.normal(-1.1, 0.5, n))  # a break draws it afresh
        for day in range(start, stop):
            weekend = day % 7 >= 5
            log_odds = sociability + friendship - log_y / 4 - 1.5 * weekend + memory * linked
            days.append(linked := rng.random(len(memory)) < expit(log_odds))
    histories = np.array(days[burn_in:])

    net = _network(histories)
    before, after = histories[:-1], histories[1:]
    stay, appear = after[before].mean(), after[~before].mean()
    key = {
        "gain_of_memory": rp.fit(net, "H2nm").aic - rp.fit(net, "H3").aic,
        "pooled": np.log(stay / (1 - stay)) - np.log(appear / (1 - appear)),
        "breaks": planted,
        "level": level,
        "log_y": log_y,
    }
    ladder, trades = rp.explain_persistence(net), _trades(net.to_array().astype(float))
    key["excess"] = ladder["observed"] / ladder["rhythm"]
    key["traded"] = np.log(trades[:, 0].sum() / trades[:, 1].sum())
    key["early_trades"] = trades[:9].sum(axis=0).tolist()  # in the first 12 days
    return {"network": _links(histories)}, key


PLANTERS = {"1_entropy": entropy, "2_chain": chain, "3_breaks": breaks, "4_verdict": verdict}


def _with_rhythm(xs: NDArray[np.float64], y: float) -> tuple[float, float]:
    """A pair's p and q, from the probability of each of its states on each day and the next."""
    steps = [np.array([[1, 1], [x, x * y]]) for x in xs]
    joint = np.zeros((2, 2))
    for t, step in enumerate(steps):
        way_back = np.linalg.multi_dot(steps[t + 1 :] + steps[:t])
        joint += step * way_back.T
    return joint[1].sum() / joint.sum(), joint[1, 1] / joint.sum()


def _trades(days: NDArray[np.float64]) -> NDArray[np.int64]:
    """How many trades have d = 1 and d = -1, in each run of four days.

    A trade is a closed walk along an early link, a late one, an early one and a late one. It can
    start at any of its four people.
    """
    pull, change = days[:-3] - days[3:], days[2:-1] - days[1:-2]
    halves = {d: np.zeros_like(pull) for d in range(-2, 3)}
    for early, late in product((-1, 0, 1), repeat=2):
        first, second = (change < 0) & (pull == early), (change > 0) & (pull == late)
        halves[early - late] += first.astype(float) @ second.astype(float)
    plus = sum(np.einsum("tij,tji->t", halves[k], halves[1 - k]) for k in range(-1, 3))
    minus = sum(np.einsum("tij,tji->t", halves[k], halves[-1 - k]) for k in range(-2, 2))
    return np.column_stack([plus, minus]).astype(np.int64) // 4


def _pair_sums(values: NDArray[np.float64]) -> NDArray[np.float64]:
    i, j = np.triu_indices(len(values), 1)
    return values[i] + values[j]


def _markov(rng: Generator, p: NDArray[np.float64], mu: NDArray[np.float64]) -> Histories:
    """On day t a pair keeps its state with probability ``mu[t]``, or tosses a coin ``p[t]``."""
    histories = rng.random(p.shape) < p
    for t in range(1, len(p)):
        histories[t] = np.where(rng.random(p.shape[1]) < mu[t], histories[t - 1], histories[t])
    return histories


def _break_days(rng: Generator, T: int, count: int, shortest: int) -> list[int]:
    """Random positions that leave no regime shorter than ``shortest``."""
    slack = np.sort(rng.integers(0, T - (count + 1) * shortest + 1, count))
    return (slack + shortest * np.arange(1, count + 1)).tolist()


def _links(histories: Histories) -> Values:
    """The arguments of ``TemporalNetwork.from_links``, as JSON can hold them."""
    n = int(np.sqrt(2 * histories.shape[1])) + 1
    t, pair = np.nonzero(histories)
    i, j = (ends[pair].tolist() for ends in np.triu_indices(n, 1))
    return {"nodes": n, "times": len(histories), "t": t.tolist(), "i": i, "j": j}


def _network(histories: Histories) -> rp.TemporalNetwork:
    return rp.TemporalNetwork.from_links(**_links(histories))
