r"""Breaks and drift in who meets whom, from cumulative sums of forecast errors.

Let :math:`S_c` be the vector of errors summed up to a cut c, and :math:`\tau` the share of their
variance that lies before the cut. The cut's *contrast* is

.. math:: |S_c - \tau S_T|^2 \big/ \tau (1 - \tau),

in units of what noise alone would give, so it is about 1 wherever nothing changes.

The cut of the highest contrast is a *change* if that contrast is at least 2, and if no cut does as
well with the snapshots in random order. Each side is then searched in the same way.

A pattern that only wanders has such changes too. But they are spread out in time, and it goes on
wandering between them. So a change is a *break* only if the part of it that happens at once is
much larger than the wandering on its two sides. Any other change is *drift*.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from replication._types import Floats, Ints
from replication.network import TemporalNetwork
from replication_extras.memory.forecast_errors import MAX_BINS, PAIRS, ForecastErrors
from replication_extras.memory.result import EPSILON

N_SHUFFLES = 49  # 2% of false alarms for the nodes' errors, and 2% for the pairs'
LEAST_CONTRAST = 2.0
AT_ONCE = 3  # bins on either side of a cut
# A random walk's contrast is 4 times that of its halves, with no break at all. On synthetic
# networks, twice that ratio told the planted breaks from the wandering.
MUCH_LARGER = 8.0


class Change(NamedTuple):
    """Of two changes, the greater is a break rather than drift, or else has more contrast."""

    is_break: bool
    contrast: float
    cut: int  # the first bin after it
    kind: int  # of the errors that show it


def find(net: TemporalNetwork, min_length: int) -> tuple[list[int], list[int] | None]:
    """The breaks, and the other changes, which are ``None`` if the series is too short to ask.

    Empty snapshots say nothing, so they do not count towards ``min_length``.
    """
    busy = np.flatnonzero(net.links_per_snapshot)
    history, T = net.history[busy], len(busy)
    if 2 * min_length > T or not (history[:-1] != history[1:]).nnz:
        return [], None if 2 * min_length > T else []
    errors = ForecastErrors(history, net.pairs)
    edges = np.linspace(0, T, min(T, MAX_BINS) + 1).round().astype(np.intp)
    products, variance = errors.products(edges)
    # A contrast of m pairs is a mean of m squares, so wandering within two of its errors is unseen.
    unseen = 2 * np.sqrt(2 / len(np.unique(history.indices)))

    @cache
    def best(start: int, stop: int) -> Change | None:
        inside, part = edges[start + 1 : stop], slice(start, stop)
        allowed = (inside >= edges[start] + min_length) & (inside <= edges[stop] - min_length)
        found = _changes(products[:, part, part], variance[part], allowed, unseen)
        return max((each._replace(cut=start + each.cut) for each in found), default=None)

    cuts, waiting = [], [(0, len(variance))]
    while waiting:
        start, stop = waiting.pop()
        if change := best(start, stop):
            cuts.append(change.cut)
            waiting += [(start, change.cut), (change.cut, stop)]

    # Each cut is placed again between its neighbours, since other changes pulled at it at first.
    # Dropping one lengthens its neighbours' sides, so all are judged again until none is dropped.
    drifts = []
    while True:
        kept, kinds = [0], []
        for cut, stop in pairwise([*sorted(cuts), len(variance)]):
            if (change := best(kept[-1], stop)) and change.is_break:
                kept.append(change.cut)
                kinds.append(change.kind)
            elif change:
                drifts.append(edges[cut])
        if len(kinds) == len(cuts):
            break
        cuts = kept[1:]

    breaks = [0]  # now from bins to snapshots
    for (cut, stop), kind in zip(pairwise([*kept[1:], len(variance)]), kinds, strict=True):
        last = min(edges[cut + 1], edges[stop] - min_length)
        first = min(max(edges[cut - 1], breaks[-1] + min_length), last)
        fine, weights = errors.products(np.r_[breaks[-1], first : last + 1, edges[stop]])
        breaks.append(int(first + _contrasts(fine[kind], weights).argmax()))
    return busy[breaks[1:]].tolist(), busy[sorted(drifts)].tolist()


def _changes(products: Floats, variance: Floats, allowed: Ints, unseen: float) -> Iterator[Change]:
    """For each kind of error, its best cut if that is a change. The shuffles' seed is fixed."""
    for kind, table in enumerate(products if allowed.any() else []):
        rng, real = np.random.default_rng(0), _contrasts(table, variance) * allowed
        orders = (rng.permutation(len(variance)) for _ in range(N_SHUFFLES))
        shuffled = (_contrasts(table, variance, order)[allowed].max() for order in orders)
        if real.max() >= LEAST_CONTRAST and all(each < real.max() for each in shuffled):
            cut, contrast = int(real.argmax()) + 1, float(real.max())
            yield Change(_is_break(products, variance, cut, kind, unseen), contrast, cut, kind)


def _is_break(products: Floats, variance: Floats, cut: int, kind: int, unseen: float) -> bool:
    """Whether the change that happens at once is much larger than the wandering around it."""
    # The mean error after the cut less that before it: in the nearest bins, and in all the others.
    offset = np.arange(len(variance)) - cut + 0.5
    near, far = (
        _averaging(bins & (offset > 0), variance) - _averaging(bins & (offset < 0), variance)
        for bins in (np.abs(offset) < AT_ONCE, np.abs(offset) > AT_ONCE)
    )
    at_once = min(near @ products[kind] @ far / max(far @ products[kind] @ far, EPSILON), 1)

    # Pairs that wander take their nodes along, and being many, they are measured more surely.
    sides = slice(cut), slice(cut, None)
    within = [np.concatenate([_contrasts(p[s, s], variance[s]) for s in sides]) for p in products]
    level = max(within[kind].mean(), within[PAIRS].mean())
    wandering = max(level - 1, unseen * level)
    change = _contrasts(products[kind], variance)[cut - 1] - 1
    return bool(max(at_once, 0) * change >= MUCH_LARGER * wandering)


def _averaging(bins: np.ndarray, variance: Floats) -> Floats:
    return bins / max(variance @ bins, EPSILON)


def _contrasts(products: Floats, variance: Floats, order: Ints | None = None) -> Floats:
    """The contrast of the cut after each bin but the last, with the bins in this order."""
    order = np.arange(len(variance)) if order is None else order
    place, share = order.argsort(), variance / variance.sum()
    with_earlier = np.einsum("ab,ab->a", products, place[:, None] > place)
    with_all, own = products.sum(axis=1), products.diagonal()
    # Expand the square: these are |S_c|^2, the dot product of S_c and S_T, and tau.
    squared, mixed, tau = np.array([own + 2 * with_earlier, with_all, share])[:, order].cumsum(1)
    distance = (squared - 2 * tau * mixed + tau**2 * mixed[-1])[:-1]
    # The noise is the same distance for single bins, each against all the others.
    noise = own.sum() - 2 * share @ with_all + share @ share * mixed[-1]
    return distance * (1 - share @ share) / np.maximum((tau * (1 - tau))[:-1] * noise, EPSILON)
