"""Ceilings on the likelihoods of many segments, from the fit of one that contains them all.

A *witness* is any way to share a segment's links among its pairs that keeps the constrained totals.
The module ``entropy`` turns it into a ceiling, which chapter 6's searches use to skip fits.

The ceiling is low, and so of use, if the witness is near what the segment's own fit would expect.
So we take what the containing fit, the ``neighbour``, expects of each pair as a *template*. We
multiply it by one factor for each of the pair's nodes, chosen so that every node has its observed
total. A poor template gives a higher ceiling, so fewer fits are skipped, but never a wrong one.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from scipy.special import expit

from replication._types import Floats, Ints
from replication.ensemble.parameters import Parameters
from replication.models import Model, Tie
from replication.network.counts import Counter, Counts, Segment
from replication.solver.classes import equal_counts, triangle
from replication.solver.entropy import TINY, chain_entropy, memoryless_entropy
from replication.solver.moments import BLOCK, moments

MAX_CLASSES = 2500  # a template is a square matrix, so larger networks go without
FEW_NODES = 200  # up to here, merging equal nodes costs more time than it saves
MAX_SCALINGS = 30
DAMPING = 0.85  # below 1, since two nodes that mostly meet each other both correct the same error
MISPLACED = 1e-4  # the scaling stops when the totals are off by no more links than this
# A total that is off by d moves the log-likelihood by d times the logarithm of x or of x y. The
# ceiling is raised by d times this, which exceeds the logarithm of any positive float.
LARGEST_LOG = 1000.0


def ceilings(
    counter: Counter, model: Model, segments: Sequence[Segment], neighbour: Parameters
) -> tuple[Floats, Ints]:
    """For each segment, a log-likelihood that no fit exceeds, and the number of active nodes.

    Where no valid witness is found the ceiling is 0, since a probability is at most 1.
    """
    linked, persisting = counter.per_node(segments)
    lengths, n_active = np.diff(segments).ravel(), np.count_nonzero(linked, axis=1)
    values, active = np.zeros(len(segments)), np.flatnonzero(linked.any(axis=0))
    first, last, _, member = neighbour.classes()
    if not len(active) or len(first) > MAX_CLASSES:
        return values, n_active
    template = _template(neighbour, first, last, model.memory, int(lengths.max()))

    # With few nodes it is quickest to scale all the segments at once. With many, it is quicker to
    # take each segment alone, and merge the nodes that have equal counts in it.
    if model.memory == "pair" or len(active) <= max(FEW_NODES, 1.5 * len(first)):
        groups = [(list(range(len(segments))), active, np.ones(len(active), np.intp))]
    else:
        constrained = persisting * (model.memory == "node")
        groups = [
            ([row], *_merge(linked[row], constrained[row])) for row, n in enumerate(n_active) if n
        ]
    for rows, nodes, size in groups:
        witness = Witness(template.take(member[nodes], 1).take(member[nodes], 2), nodes, size)
        k, h = linked[rows][:, nodes], persisting[rows][:, nodes]
        if model.memory == "global":
            h = witness.share(k, persisting[rows].sum(axis=1))
        # Match all links if there is no memory. Otherwise match those that start, k - h, and those
        # that persist, h. H1 needs only the first, as it keeps each pair's own persisting count.
        totals = {"none": [k], "pair": [k - h]}.get(model.memory, [k - h, h])
        with np.errstate(all="ignore"):  # totals that cannot be met may end as NaN
            factors, misplaced = witness.scale(np.array(totals))
            for place, row in enumerate(rows):
                observed = counter(*segments[row]) if model.memory == "pair" else None
                entropy = witness.entropy(factors[:, place], int(lengths[row]), observed)
                values[row] = LARGEST_LOG * misplaced[place] - entropy
    return np.fmin(values, 0), n_active  # fmin also turns NaN into 0


def _template(fit: Parameters, first: Ints, last: Ints, memory: Tie, n_snapshots: int) -> Floats:
    """The links that start and that persist, per snapshot, between any two classes of a fit.

    Without memory there is only one matrix, of all the links.
    """
    i, j, square = triangle(len(first))
    log_x, log_y = fit.at(first[i], last[j])
    if memory == "none":
        return expit(log_x)[None].take(square, axis=1)
    log_x[log_x == np.inf] = -np.inf  # H1's permanent links never start
    p, q = moments(log_x, log_y, n_snapshots)[1:3]
    # A pair with q = 0 may still persist in a shorter segment, across the step that closes its
    # ring. No factor could scale up a zero, so such a pair gets p^2 instead.
    return np.stack([np.maximum(p - q, 0), np.where(q > 0, q, p * p)]).take(square, axis=1)


def _merge(linked: Floats, persisting: Floats) -> tuple[Ints, Ints]:
    """One of the active nodes for each different pair of counts, and how many it stands for."""
    active = np.flatnonzero(linked)
    first, _, size = equal_counts(linked[active], persisting[active])
    return active[first], size


class Witness:
    """A template on some nodes, each of which stands for ``size`` nodes with the same counts.

    Totals and factors have three axes: the kind of link (starting or persisting), segment and node.
    """

    def __init__(self, template: Floats, nodes: Ints, size: Ints) -> None:
        self.nodes, self.size = nodes, size
        partners = size - np.eye(len(size))  # a node's partners are all nodes but itself
        self.i, self.j, self.square = triangle(len(size))
        upper = self.i * len(size) + self.j  # in the flattened matrix, which is quicker to index
        # How many pairs of nodes each cell stands for. Within a class, each was counted twice.
        self.n_pairs = size[self.i] * partners.take(upper) / (1 + (self.i == self.j))
        self.per_pair = template.reshape(len(template), -1).take(upper, 1) * (self.n_pairs > 0)
        self.per_node = template * partners  # a node's links with each whole class

    def share(self, linked: Floats, total: Floats) -> Floats:
        """For H3, share the total of persisting links among the nodes, much as the template does.

        A node with k links, of which the template expects a share s to survive, first gets k s.
        What the total then lacks is spread in proportion to k s (1 - s). So a node whose s is near
        0 or 1 is changed least, and is unlikely to be pushed below 0 or above k.
        """
        starting, persisting = self.per_node.sum(axis=2)
        survival = persisting / (starting + persisting + TINY)
        expected, room = linked * survival, linked * survival * (1 - survival) + TINY
        lacking = total - expected @ self.size
        return expected + room / (room @ self.size)[:, None] * lacking[:, None]

    def scale(self, totals: Floats) -> tuple[Floats, Floats]:
        """Each node's factors, and for each segment the number of links by which they miss.

        A round multiplies a node's factor by the ratio of the total that it wants to what it has.
        But a pair has two factors, so if every node wants 4 times as much, each factor should only
        double. ``common`` takes out the square root of the ratio that all the nodes share.
        """
        weights, wanted = self.per_node[: len(totals)].swapaxes(1, 2), np.maximum(totals, 0)
        factors, wanted_in_all = 1.0 * (wanted > 0), wanted @ self.size
        for rounds_left in reversed(range(MAX_SCALINGS)):
            have = factors * (factors @ weights)
            misplaced = (np.abs(have - totals) @ self.size).sum(axis=0)
            if not rounds_left or not (misplaced > MISPLACED).any():
                break
            common = np.sqrt((have @ self.size + TINY) / (wanted_in_all + TINY))
            factors *= (wanted / (have + TINY) * common[..., None]) ** DAMPING
        return factors, misplaced

    def entropy(self, factors: Floats, n_snapshots: int, observed: Counts | None) -> float:
        """The entropy of one segment's witness, or NaN if it is not valid.

        H1 constrains each pair's persisting snapshots, so there they are the ``observed`` ones.
        """
        if observed is not None:
            persisting = np.zeros(len(self.i))
            cells = self.nodes.searchsorted(observed.i), self.nodes.searchsorted(observed.j)
            persisting[self.square[cells]] = observed.persisting
        total = 0.0
        for start in range(0, len(self.i), BLOCK):
            block = slice(start, start + BLOCK)
            # The witness gives a pair its template's value, times the factors of both its nodes.
            counts = self.per_pair[: len(factors), block] * factors.take(self.i[block], 1)
            counts *= factors.take(self.j[block], 1)
            if observed is not None:
                each = chain_entropy(counts[0], persisting[block], n_snapshots)
            elif len(counts) == 2:
                each = chain_entropy(counts[0], counts[1], n_snapshots)
            else:
                each = memoryless_entropy(counts[0], n_snapshots)
            total += each @ self.n_pairs[block]
        return total
