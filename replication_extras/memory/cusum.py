r"""Breaks in who meets whom, from cumulative sums of forecast errors.

Let :math:`S_c` be the vector of errors summed up to a cut c, and :math:`\tau` the share of their
variance that lies before the cut. The cut's *contrast* is

.. math:: |S_c - \tau S_T|^2 \big/ \tau (1 - \tau).

Without a break its mean is the total variance, wherever the cut is. The cut of the highest contrast
is a break if it passes three tests:

1. It is *no accident*: with the snapshots in random order, no cut does as well.
2. It *lasts*: its contrast is at least twice that between typical neighbouring stretches of a few
   snapshots, so that shifts, outings and short absences do not count.
3. It is *not just rhythm*. When everyone gets quieter, the nodes with the most memory lose the most
   links. So if one side is much busier, the first two tests must also be passed without the part
   of the errors that is proportional to each node's memory.

Each side is then searched in the same way.
"""

from __future__ import annotations

import numpy as np
from scipy import sparse

from replication._types import Floats, Ints
from replication.network import TemporalNetwork
from replication_extras.memory.result import NOTHING
from replication_extras.memory.surprises import Surprises

MAX_BINS = 100  # a longer series is tested in bins, and its break then placed to the snapshot
N_SHUFFLES, MAY_BEAT = 199, 3  # 2% of false alarms for nodes, and 2% for pairs
LASTING = 2.0
BUSIER = 1.25  # a ratio of links that counts as a change in how busy everyone is


def find(net: TemporalNetwork, min_length: int) -> list[int]:
    """The breaks. Empty snapshots say nothing, so they do not count towards ``min_length``."""
    busy = np.flatnonzero(net.links_per_snapshot)
    history = net.history[busy]

    def best(start: int, stop: int) -> int | None:
        part = history[start:stop]
        if stop - start < 2 * min_length or not _changes(part):
            return None
        surprises = Surprises(part, net.pairs)
        if (cut := _best_cut(surprises, min_length)) is None:
            return None
        ignored = _answer_to_rhythm([part[:cut], part[cut:]], net.pairs)
        if ignored is not None and _best_cut(surprises, min_length, ignored) is None:
            return None
        return start + cut

    cuts, waiting = [], [(0, len(busy))]
    while waiting:
        start, stop = waiting.pop()
        if (cut := best(start, stop)) is not None:
            cuts.append(cut)
            waiting += [(start, cut), (cut, stop)]

    # An early cut was placed while other breaks still pulled at it, so place each one again.
    if len(cuts) > 1:
        kept = [0]
        for stop in [*sorted(cuts)[1:], len(busy)]:
            if (cut := best(kept[-1], stop)) is not None:
                kept.append(cut)
        cuts = kept[1:]
    return busy[cuts].tolist()


def _changes(history: sparse.csr_array) -> bool:
    return bool((history[:-1] != history[1:]).nnz)


def _answer_to_rhythm(sides: list[sparse.csr_array], pairs: Ints) -> Floats | None:
    """Each node's extra memory, if one side of a cut is much the busier.

    It is measured within each side, because a true break makes runs that look like memory.
    """
    quieter, busier = sorted(side.nnz / side.shape[0] for side in sides)
    if busier <= BUSIER * quieter:
        return None
    each = [Surprises(side, pairs).extra_memory for side in sides if _changes(side)]
    return np.sum(each, axis=0) if each else None


def _best_cut(surprises: Surprises, min_length: int, ignored: Floats | None = None) -> int | None:
    T = len(surprises.variance)
    edges = np.linspace(0, T, min(T, MAX_BINS) + 1).round().astype(np.intp)
    edges = np.union1d(edges, [min_length, T - min_length])
    variance = np.add.reduceat(surprises.variance, edges[:-1])
    allowed = (edges[1:-1] >= min_length) & (edges[1:-1] <= T - min_length)
    stretch = max(1, round(min_length / 2 * len(variance) / T))  # in bins

    passed = []
    for kind, products in enumerate(surprises.products(edges, ignored)):
        contrast = np.where(allowed, _contrasts(products, variance), 0)
        ratio = contrast.max() / _usual_contrast(products, variance, stretch)
        if ratio >= LASTING and _no_accident(products, variance, allowed, contrast.max()):
            passed.append((ratio, kind, int(contrast.argmax()) + 1))
    if not passed:
        return None

    _, kind, at = max(passed)
    first, last = max(edges[at - 1], min_length), min(edges[at + 1], T - min_length)
    edges = np.array([0, *range(first, last + 1), T])
    variance = np.add.reduceat(surprises.variance, edges[:-1])
    return int(first + _contrasts(surprises.products(edges, ignored)[kind], variance).argmax())


def _contrasts(products: Floats, variance: Floats) -> Floats:
    """The contrast of the cut after each bin but the last."""
    sums = products.cumsum(axis=0).cumsum(axis=1)  # sums[c, d] is the dot product of S_c and S_d
    tau = variance.cumsum()[:-1] / variance.sum()
    squared = sums.diagonal()[:-1] - 2 * tau * sums[:-1, -1] + tau**2 * sums[-1, -1]
    return squared / np.maximum(tau * (1 - tau), NOTHING)


def _usual_contrast(products: Floats, variance: Floats, stretch: int) -> float:
    """The median contrast between neighbouring stretches, or that of pure noise if it is more."""
    local = []
    for start in range(len(variance) - 2 * stretch + 1):
        near = slice(start, start + 2 * stretch)
        contrast = _contrasts(products[near, near], variance[near])[stretch - 1]
        local.append(contrast * variance.sum() / variance[near].sum())
    return max(np.median(local), products.trace(), NOTHING)


def _no_accident(products: Floats, variance: Floats, allowed: np.ndarray, contrast: float) -> bool:
    """The permutation test. Its seed is fixed, so that the same data gives the same answer."""
    rng, beaten = np.random.default_rng(0), 0
    for _ in range(N_SHUFFLES):
        order = rng.permutation(len(variance))
        shuffled = _contrasts(products[order][:, order], variance[order])
        beaten += shuffled[allowed].max() >= contrast
        if beaten > MAY_BEAT:
            return False
    return True
