"""Drawing histories for all pairs, in memory proportional to the links drawn.

Chapter 5 draws a random number for every pair in every snapshot, but most pairs are never linked.
So here one uniform number u per pair decides when its first link appears: in the first snapshot
where the probability of no link so far has fallen to u or below. If u is below the probability of
an ``empty`` history, that never happens. Only the other pairs do we ``follow`` through time.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import NDArray

from replication._types import Floats, Ints
from replication.chain import Chain
from replication.ensemble.parameters import Parameters, pair_blocks

Bools = NDArray[np.bool_]
Links = tuple[Ints, Ints, Ints]
CELLS = 2_000_000  # pair-snapshots followed at a time


def ring(parameters: Parameters, T: int, rng: np.random.Generator) -> Links:
    """Exact draws from the distribution on the ring.

    Given its first state, a ring behaves like the long chain, on the condition that it is back in
    that state after T steps. So by Bayes' rule, each step's probability is weighted by the
    probability of getting back from the state that it leads to.
    """

    def empty(i: Ints, j: Ints) -> Floats:
        return np.exp(-Chain(*parameters.at(i, j), T).log_partition())  # its weight is 1, so 1 / Z

    def follow(i: Ints, j: Ints, u: Floats) -> Bools:
        logs = parameters.at(i, j)
        first = Chain(*logs, T).link_probability()
        (on_on, on_off), (off_on, off_off) = np.moveaxis(Chain(*logs).transition_matrix(), 0, -1)
        # home[t, s] is the probability of getting back from state s at time t. It is certain or
        # impossible at time T, and we work backwards. The first state is "on" if u >= 1 - first.
        home = np.empty((T + 1, 2, len(u)))
        home[T] = u < 1 - first, u >= 1 - first
        for t in range(T - 1, 0, -1):
            off, on = home[t + 1]
            home[t] = off_off * off + off_on * on, on_off * off + on_on * on

        def chance(t: int, state: Bools) -> Floats:
            on = np.where(state, on_on, off_on) * home[t, 1]
            off = np.where(state, on_off, off_off) * home[t, 0]
            return on / np.maximum(on + off, 1e-308)

        return _walk(first, chance, u, T, rng)

    return _draw(parameters, empty, follow, T, rng)


def forward(
    parameters: Parameters,
    transition: Callable[[Ints, Ints], Floats],
    initial: Callable[[Ints, Ints], Bools],
    T: int,
    rng: np.random.Generator,
) -> Links:
    """Draws from each pair's Markov chain, starting from a given state."""

    def empty(i: Ints, j: Ints) -> Floats:
        # The pair must start unlinked, and stay so for T - 1 steps. "Unlinked" is row and column 1.
        return ~initial(i, j) * transition(i, j)[:, 1, 1] ** (T - 1)

    def follow(i: Ints, j: Ints, u: Floats) -> Bools:
        stays, appears = transition(i, j)[:, :, 0].T
        return _walk(1.0 * initial(i, j), lambda _, on: np.where(on, stays, appears), u, T, rng)

    return _draw(parameters, empty, follow, T, rng)


def _draw(
    parameters: Parameters,
    empty: Callable[[Ints, Ints], Floats],
    follow: Callable[[Ints, Ints, Floats], Bools],
    T: int,
    rng: np.random.Generator,
) -> Links:
    """Follow the pairs that will have a link, a batch at a time, and list their links."""
    links = [np.zeros((3, 0), np.int32)]
    for i, j, u in _candidates(parameters, empty, CELLS // max(T, 128) + 1, rng):
        t, pair = np.nonzero(follow(i, j, u))
        links.append(np.array([t, i[pair], j[pair]], np.int32))
    t, i, j = np.hstack(links)
    return t, i, j


def _candidates(
    parameters: Parameters,
    empty: Callable[[Ints, Ints], Floats],
    size: int,
    rng: np.random.Generator,
) -> Iterator[tuple[Ints, Ints, Floats]]:
    """The pairs that will have a link, with their uniform numbers, ``size`` at a time."""
    found = []
    for i, j in pair_blocks(len(parameters.log_x)):
        u = rng.random(len(i))
        linked = u >= empty(i, j)
        found.append((i[linked], j[linked], u[linked]))
    if found:
        i, j, u = map(np.concatenate, zip(*found, strict=True))
        for start in range(0, len(u), size):
            yield i[start : start + size], j[start : start + size], u[start : start + size]


def _walk(
    first: Floats,
    chance: Callable[[int, Bools], Floats],
    u: Floats,
    T: int,
    rng: np.random.Generator,
) -> Bools:
    """Draw histories, in which u places the first link and fresh random numbers decide the rest.

    A link has the probability ``first`` at time 0, and ``chance(t, previous state)`` at time t.
    """
    history = np.empty((T, len(u)), bool)
    silence = 1 - first  # the probability of no link so far
    history[0] = started = u >= silence
    for t in range(1, T):
        p = chance(t, history[t - 1])
        silence = silence * (1 - p)
        history[t] = np.where(started, rng.random(len(u)) < p, u >= silence)
        started = started | history[t]
    return history
