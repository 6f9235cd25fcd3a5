"""A distribution over temporal networks: every pair an independent chain."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from replication._types import Floats, Ints
from replication._validation import whole_number
from replication.chain import Chain, log_weight
from replication.ensemble import sampling
from replication.ensemble.parameters import Parameters, pair_blocks
from replication.network import Labels, TemporalNetwork, as_labels

Seed = int | np.random.Generator | None
# Where the best p is exactly 0 or 1, or the best |mu| is 1, a fit may only come very close. So
# values as close as these are treated as exact.
SETTLED = 1e-8  # p this near to 0 or 1: never or always linked
FROZEN = 1e-6  # |mu| this near to 1: nothing is ever forgotten


@dataclass(frozen=True, eq=False, repr=False)
class Ensemble:
    """The model at given parameters: its probabilities, expected values and samples.

    Get one from :func:`replication.fit`, or plant one with :meth:`from_weights`. Only the
    methods that return an N x N table build one.

    Source: the maximum-entropy distribution of the paper's Eqs. (19) and (31).

    Examples
    --------
    >>> model = rp.Ensemble.from_weights([0.5] * 3, [2.0] * 3, 100)
    >>> model.expected_degree().round(2).tolist()
    [1.0, 1.0, 1.0]
    """

    nodes: pd.Index
    """The node labels."""
    times: pd.Index
    """The labels of the ring's snapshots."""
    _parameters: Parameters

    @staticmethod
    def from_weights(
        x: ArrayLike, y: ArrayLike, n_snapshots: int, nodes: Labels = None
    ) -> Ensemble:
        """Plant parameters: one x per node, and one y per node or per pair.

        A pair's weights are ``x[i] * x[j]``, and ``y[i] * y[j]`` or ``y[i, j]``. A single
        number stands for the y of every node, and 1 means no memory.
        """
        n_snapshots = whole_number(n_snapshots, "n_snapshots", least=1)
        labelled = [a for w in (x, y) if isinstance(w, pd.Series | pd.DataFrame) for a in w.axes]
        if isinstance(y, pd.DataFrame) and isinstance(y.columns, pd.RangeIndex):
            labelled.pop()  # columns without labels of their own follow the rows
        if labelled:
            nodes = as_labels(labelled[0] if nodes is None else nodes, "node")
            if not all(index.equals(nodes) for index in labelled):
                raise ValueError(
                    "x, y (rows and columns) and nodes must have the same labels, in the same order"
                )
        log_x, log_y = log_weight(x, "x"), log_weight(y, "y")
        n = log_x.size
        if log_x.ndim != 1 or log_y.shape not in [(), (n,), (n, n)]:
            raise ValueError(
                "x must have shape (N,), and y shape (), (N,) or (N, N); "
                f"got {log_x.shape} and {log_y.shape}"
            )
        if np.isposinf(np.append(log_x, log_y)).any() or not np.array_equal(log_y, log_y.T):
            raise ValueError("x and y must be finite, and a matrix y symmetric")
        if log_y.ndim == 2:
            i, j = np.triu_indices(n, 1)
            parameters = Parameters(log_x, np.zeros(n), i, j, log_x[i] + log_x[j], log_y[i, j])
        else:
            parameters = Parameters(log_x, np.full(n, log_y))
        return Ensemble(as_labels(nodes, "node", n), pd.RangeIndex(n_snapshots), parameters)

    def link_probability(self) -> pd.DataFrame:
        """p for every pair, N x N."""
        return self._square(Chain.link_probability)

    def persistence(self, tau: int = 1) -> pd.DataFrame:
        """q(tau) for every pair, N x N. Lags wrap around the ring."""
        tau = whole_number(tau, "the lag", least=0)
        return self._square(lambda chain: chain.persistence(tau))

    def second_eigenvalue(self) -> pd.DataFrame:
        """The second eigenvalue of every pair's transition matrix, N x N.

        A pair that is never or always linked (to within 1e-8) has none, and gets 0. So does
        the diagonal.
        """
        return self._square(lambda chain: relaxation(chain)[1])

    def relaxation_time(self) -> pd.DataFrame:
        """Every pair's relaxation time in snapshots, N x N.

        It is 0 where the eigenvalue is, and ``inf`` for a pair that may start in either state
        and then never changes, or strictly alternates.
        """
        return self._square(lambda chain: relaxation(chain)[2])

    def transition_matrix(self, i: Hashable, j: Hashable) -> pd.DataFrame:
        """The 2 x 2 stochastic matrix of the nodes labelled ``i`` and ``j``, "linked" first.

        For a pair that is never or always linked, both rows are ``(p, 1 - p)``.
        """
        for label in (i, j):
            if label not in self.nodes:
                raise KeyError(f"no node is labelled {label!r}; labels are like {self.nodes[0]!r}")
        if i == j:
            raise ValueError(f"a pair needs two different nodes, got {i!r} twice")
        matrix = self._transition(*(np.array(self.nodes.get_loc(label)) for label in (i, j)))
        states = pd.Index(["linked", "unlinked"])
        return pd.DataFrame(matrix, states.rename("from"), states.rename("to"))

    def expected_degree(self) -> pd.Series:
        """Each node's expected degree."""
        return self._node_sum(Chain.link_probability, "degree")

    def expected_persisting_degree(self, tau: int = 1) -> pd.Series:
        """Each node's expected number of links that are also there ``tau`` snapshots later."""
        tau = whole_number(tau, "the lag", least=0)
        return self._node_sum(lambda chain: chain.persistence(tau), "persisting_degree")

    def expected_autocovariance(self, tau: int = 1) -> pd.Series:
        """For each node, the sum over its pairs of q(tau) - p^2."""
        tau = whole_number(tau, "the lag", least=0)
        return self._node_sum(
            lambda chain: chain.persistence(tau) - chain.link_probability() ** 2, "autocovariance"
        )

    def node_relaxation(self) -> pd.DataFrame:
        """Each node's ``mean_eigenvalue``, ``mean_time`` and ``max_time``.

        They leave out the node's pairs that do not relax: those that are never linked, always
        linked, or frozen, which means that they never forget their first state. A node that has
        only such pairs gets times of ``inf`` if some are frozen, and otherwise 0.
        """
        first, *_, member = self._parameters.classes()
        # For one node of each class, add up the five ``values`` below over all its partners.
        sums, longest = np.zeros((5, len(first))), np.zeros(len(first))
        for chain, sides in self._class_pairs():
            relaxes, mu, time = relaxation(chain)
            frozen = np.isinf(time)
            time = np.where(relaxes, time, 0)
            values = relaxes, relaxes * mu, time, frozen, frozen * mu
            for own, partners in sides:
                for total, value in zip(sums, values, strict=True):
                    np.add.at(total, own, value * partners)
                np.maximum.at(longest, own, np.where(partners, time, 0))
        n_relaxing, total_mu, total_time, n_frozen, total_frozen_mu = sums
        means = [total_mu, total_time] / np.maximum(n_relaxing, 1)
        table = np.column_stack([*means, longest])
        stuck = (n_relaxing == 0) & (n_frozen > 0)
        table[stuck, 0] = total_frozen_mu[stuck] / n_frozen[stuck]
        table[stuck, 1:] = np.inf
        return pd.DataFrame(table[member], self.nodes, ["mean_eigenvalue", "mean_time", "max_time"])

    def sample(self, rng: Seed = None) -> TemporalNetwork:
        """Draw a synthetic network exactly, on the same ring."""
        links = sampling.ring(self._parameters, len(self.times), np.random.default_rng(rng))
        return TemporalNetwork.from_links(*links, nodes=self.nodes, times=self.times)

    def simulate(self, initial: Any, n_snapshots: int, rng: Seed = None) -> TemporalNetwork:
        """Run the transition matrices forward, giving a synthetic network.

        ``initial`` is an adjacency matrix, or a network of one snapshot such as ``net[-1]``.
        It is snapshot 0 of the ``n_snapshots`` returned.
        """
        n_snapshots = whole_number(n_snapshots, "n_snapshots", least=1)
        if not isinstance(initial, TemporalNetwork):
            initial = TemporalNetwork.from_sparse([initial], nodes=self.nodes)
        if len(initial) != 1 or not initial.nodes.equals(self.nodes):
            raise ValueError("initial must be a single snapshot, on the same nodes as the model")
        n, (_, rows, columns) = len(self.nodes), initial.links()
        present = pd.Index(rows * n + columns)
        links = sampling.forward(
            self._parameters,
            self._transition,
            lambda i, j: present.get_indexer(i * n + j) >= 0,
            n_snapshots,
            np.random.default_rng(rng),
        )
        return TemporalNetwork.from_links(*links, nodes=self.nodes, times=n_snapshots)

    def __repr__(self) -> str:
        return f"<Ensemble: {len(self.nodes):,} nodes, {len(self.times):,} snapshots>"

    def _chain(self, i: Ints, j: Ints) -> Chain:
        return Chain(*self._parameters.at(i, j), len(self.times))

    def _transition(self, i: Ints, j: Ints) -> Floats:
        """The transition matrices. A pair that is never or always linked gets rows (p, 1 - p)."""
        chain = self._chain(i, j)
        p = chain.stationary_distribution()[..., None, :]
        return np.where(p.min(axis=-1, keepdims=True) < SETTLED, p, chain.transition_matrix())

    def _square(self, quantity: Callable[[Chain], Floats]) -> pd.DataFrame:
        matrix = np.zeros((len(self.nodes),) * 2)
        for i, j in pair_blocks(len(self.nodes)):
            matrix[i, j] = matrix[j, i] = quantity(self._chain(i, j))
        return pd.DataFrame(matrix, self.nodes, self.nodes, copy=False)

    def _class_pairs(self) -> Iterator[tuple[Chain, list[tuple[Ints, Ints]]]]:
        """The chains within each class of equal nodes, and then those between two classes.

        With each batch of chains comes a list of its sides. A side gives the class at that end of
        each chain, and how many partners a node of that class has at the other end.
        """
        first, last, size, _ = self._parameters.classes()
        yield self._chain(first, last), [(np.arange(len(size)), size - 1)]
        for a, b in pair_blocks(len(size)):
            yield self._chain(first[a], first[b]), [(a, size[b]), (b, size[a])]

    def _node_sum(self, quantity: Callable[[Chain], Floats], name: str) -> pd.Series:
        """Sum a quantity over each node's pairs, computing it once for each pair of classes."""
        first, *_, member = self._parameters.classes()
        total = np.zeros(len(first))
        for chain, sides in self._class_pairs():
            values = quantity(chain)
            for own, partners in sides:
                np.add.at(total, own, values * partners)
        return pd.Series(total[member], self.nodes, name=name)


def relaxation(chain: Chain) -> tuple[Floats, Floats, Floats]:
    """Whether each pair relaxes; its second eigenvalue, or 0 if it has none; its relaxation time.

    A pair relaxes if p (1 - p) (1 - |mu|) is not negligible. For mu > 0 that is the chance that a
    link ends at a given step, which vanishes as p tends to 0 or 1, and as the pair freezes.
    """
    linked, unlinked = np.moveaxis(chain.stationary_distribution(), -1, 0)
    mu = np.where(np.minimum(linked, unlinked) >= SETTLED, chain.second_eigenvalue(), 0.0)
    mu = np.where(np.abs(mu) > 1 - FROZEN, np.sign(mu), mu)
    relaxes = linked * unlinked * (1 - np.abs(mu)) >= SETTLED
    with np.errstate(divide="ignore"):
        return relaxes, mu, 1 / np.abs(np.log(np.abs(mu)))
