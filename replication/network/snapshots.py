"""A sequence of undirected, unweighted snapshots on a fixed set of nodes.

The links a_ij(t) are a sparse table, with a row for each snapshot and a column for each pair that
ever meets. The book introduces them in ``notebooks/02_trajectories``.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

from replication._validation import whole_number
from replication.network.links import adjacency_links, index_links, positions

Labels = Iterable[Any] | None


@dataclass(frozen=True, eq=False, repr=False)
class TemporalNetwork:
    """Snapshots of a network, stored in memory proportional to the number of links.

    Build one with a ``from_`` method or :func:`replication.read_contacts`. Indexing picks
    snapshots by position and keeps every node: ``net[20:29]``, ``net[net.times.day_of_week < 5]``.

    Source: the graph trajectory of the paper's Eq. (8).

    Examples
    --------
    >>> net = rp.TemporalNetwork.from_links([0, 1, 1], [0, 0, 1], [1, 1, 2], nodes=3, times=4)
    >>> net.links_per_snapshot.tolist()
    [1, 2, 0, 0]
    """

    nodes: pd.Index
    """The node labels."""
    times: pd.Index
    """The label of each snapshot, which is the start of its window or its number."""
    _pairs: NDArray[np.intp]  # (P, 2) node positions, i < j, sorted: pairs that may be linked
    _history: sparse.csr_array  # (T, P) booleans, in canonical form

    @classmethod
    def from_links(
        cls,
        t: ArrayLike,
        i: ArrayLike,
        j: ArrayLike,
        *,
        nodes: int | Iterable[Any],
        times: int | Iterable[Any],
    ) -> TemporalNetwork:
        """Build from an edge list of *positions*: ``i[k]`` meets ``j[k]`` in snapshot ``t[k]``.

        ``nodes`` and ``times`` are labels, or how many there are. Direction and duplicates
        are merged, and self-loops dropped.
        """
        labels = as_labels(nodes, "node"), as_labels(times, "time")
        n, T = map(len, labels)
        t, i, j = positions(t, T, "t"), positions(i, n, "i"), positions(j, n, "j")
        if not len(t) == len(i) == len(j):
            raise ValueError(f"t, i and j differ in length: {len(t)}, {len(i)} and {len(j)}")
        keys, history = index_links(t, i, j, n, T)
        pairs = np.column_stack(np.divmod(keys, n)).astype(np.intp, copy=False)
        return cls(labels[0], labels[1], pairs, history)

    @classmethod
    def from_array(
        cls, array: ArrayLike, *, nodes: Labels = None, times: Labels = None
    ) -> TemporalNetwork:
        """Build from a symmetric array of zeros and ones, of shape ``(T, N, N)``."""
        array = np.asarray(array)
        if array.ndim != 3:
            hint = "; for a single snapshot pass a[None]" if array.ndim == 2 else ""
            raise ValueError(f"expected an array of shape (T, N, N), got {array.shape}{hint}")
        if array.shape[1] != array.shape[2]:
            raise ValueError(
                f"expected an array of shape (T, N, N), got {array.shape}; "
                "if time is the last axis, pass np.moveaxis(a, -1, 0)"
            )
        if array.dtype.kind in "biuf":
            t, i, j = np.nonzero(array)
            wrong = (array[t, i, j] != 1) | (array[t, j, i] != 1) | (i == j)
            if not wrong.any():
                nodes = as_labels(nodes, "node", array.shape[1])
                return cls.from_links(
                    t, i, j, nodes=nodes, times=as_labels(times, "time", len(array))
                )
        return cls.from_sparse(array, nodes=nodes, times=times)  # names the snapshot at fault

    @classmethod
    def from_sparse(
        cls, matrices: Iterable[Any], *, nodes: Labels = None, times: Labels = None
    ) -> TemporalNetwork:
        """Build from one symmetric 0/1 adjacency matrix per snapshot, SciPy sparse or dense.

        Labelled pandas frames are matched by their labels.
        """
        links, sizes = [], []
        for t, matrix in enumerate(matrices):
            if isinstance(matrix, pd.DataFrame) and not isinstance(matrix.index, pd.RangeIndex):
                nodes = as_labels(matrix.index if nodes is None else nodes, "node")
                if not set(nodes) == set(matrix.index) == set(matrix.columns):
                    raise ValueError(
                        f"snapshot {t}'s rows and columns must be labelled by the nodes"
                    )
                matrix = matrix.loc[nodes, nodes]
            size, i, j = adjacency_links(matrix, t)
            links.append(np.stack([np.full(len(i), t), i, j]))
            sizes.append(size)
            if size != sizes[0]:
                raise ValueError(f"snapshot {t} has {size} nodes, but snapshot 0 has {sizes[0]}")
        if not links:
            raise ValueError("a temporal network needs at least one snapshot")
        return cls.from_links(
            *np.hstack(links),
            nodes=as_labels(nodes, "node", sizes[0]),
            times=as_labels(times, "time", len(links)),
        )

    @classmethod
    def from_networkx(cls, graphs: Iterable[Any], *, times: Labels = None) -> TemporalNetwork:
        """Build from one NetworkX graph per snapshot, on the union of their nodes.

        Every edge counts as a link, whatever its direction and attributes. By default the
        snapshots are labelled by the graphs' ``time`` attributes, if all have distinct ones.
        """
        if hasattr(graphs, "edges"):
            raise TypeError("expected one graph per snapshot; for a single one pass [graph]")
        graphs = list(graphs)
        own = [graph.graph.get("time") for graph in graphs]
        if times is None and None not in own and len(set(own)) == len(own):
            times = own
        position = {v: k for k, v in enumerate(dict.fromkeys(v for g in graphs for v in g))}
        links = [(t, position[u], position[v]) for t, g in enumerate(graphs) for u, v in g.edges()]
        return cls.from_links(
            *np.array(links, np.intp).reshape(-1, 3).T,
            nodes=list(position),
            times=as_labels(times, "time", len(graphs)),
        )

    @classmethod
    def concatenate(cls, networks: Iterable[TemporalNetwork]) -> TemporalNetwork:
        """Join networks on the same nodes end to end. Time labels that repeat are renumbered."""
        parts = list(networks)
        if not parts or not all(part.nodes.equals(parts[0].nodes) for part in parts):
            raise ValueError("concatenate needs one or more networks, all with the same nodes")
        t, i, j = np.hstack([part.links() for part in parts])
        offsets = np.cumsum([0, *map(len, parts[:-1])])
        t += np.repeat(offsets, [part.n_links for part in parts])
        times = parts[0].times.append([part.times for part in parts[1:]])
        return cls.from_links(
            t, i, j, nodes=parts[0].nodes, times=times if times.is_unique else len(times)
        )

    def coarsen(self, factor: int) -> TemporalNetwork:
        """Merge every ``factor`` consecutive snapshots. The last window may be shorter."""
        factor = whole_number(factor, "factor", least=1)
        t, i, j = self.links()
        return self.from_links(t // factor, i, j, nodes=self.nodes, times=self.times[::factor])

    @property
    def n_nodes(self) -> int:
        """The number of nodes, isolated ones included."""
        return len(self.nodes)

    @property
    def n_snapshots(self) -> int:
        """The number of snapshots, empty ones included."""
        return len(self.times)

    @property
    def n_links(self) -> int:
        """The number of links, summed over snapshots."""
        return int(self._history.nnz)

    @property
    def pairs(self) -> NDArray[np.intp]:
        """The positions ``(i, j)`` of the pair in each column of :attr:`history`, with ``i < j``.

        Every pair that meets is listed. A selection of snapshots keeps the whole network's list.
        """
        return self._pairs

    @property
    def history(self) -> sparse.csr_array:
        """Whether each of :attr:`pairs` is linked, as a sparse table with a row per snapshot.

        It is the network's own table, so copy it before you change it.
        """
        return self._history

    @property
    def links_per_snapshot(self) -> NDArray[np.intp]:
        """The number of links in each snapshot."""
        return np.diff(self._history.indptr).astype(np.intp)

    def links(self) -> tuple[NDArray[np.intp], NDArray[np.intp], NDArray[np.intp]]:
        """The positions ``(t, i, j)`` of every link, with ``i < j``, sorted."""
        t = np.repeat(np.arange(self.n_snapshots), self.links_per_snapshot)
        i, j = self._pairs[self._history.indices].T
        return t, i, j

    def to_array(self) -> NDArray[np.intp]:
        """The dense array of shape ``(T, N, N)``."""
        t, i, j = self.links()
        array = np.zeros((self.n_snapshots, self.n_nodes, self.n_nodes), np.intp)
        array[t, i, j] = array[t, j, i] = 1
        return array

    def to_pandas(self) -> pd.DataFrame:
        """One row per link, with the labels in columns ``time``, ``source`` and ``target``.

        A table of links cannot show isolated nodes or empty snapshots: see ``nodes``, ``times``.
        """
        t, i, j = self.links()
        return pd.DataFrame(
            {"time": self.times[t], "source": self.nodes[i], "target": self.nodes[j]}
        )

    def to_networkx(self) -> list[Any]:
        """One NetworkX graph per snapshot, each with every node and a ``time`` attribute."""
        try:
            import networkx as nx
        except ImportError as error:
            raise ImportError("to_networkx needs NetworkX: pip install networkx") from error
        graphs = [nx.Graph(time=time) for time in self.times]
        for graph in graphs:
            graph.add_nodes_from(self.nodes)
        t, i, j = self.links()
        for snapshot, u, v in zip(t, self.nodes[i], self.nodes[j], strict=True):
            graphs[snapshot].add_edge(u, v)
        return graphs

    def __getitem__(self, which: int | slice | Sequence[int] | NDArray[Any]) -> TemporalNetwork:
        try:
            rows = np.atleast_1d(np.arange(self.n_snapshots)[which])
        except (TypeError, IndexError) as error:
            raise type(error)(
                f"cannot pick {which!r} from {self.n_snapshots} snapshots, which go by position; "
                "for dates use net[net.times.slice_indexer(first, last)]"
            ) from None
        if not len(rows):
            raise ValueError(f"the selection holds none of the {self.n_snapshots} snapshots")
        times = as_labels(self.times[which if isinstance(which, slice) else rows], "time")
        return TemporalNetwork(self.nodes, times, self._pairs, self._history[rows])

    def __len__(self) -> int:
        return self.n_snapshots

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        return np.asarray(self.to_array(), dtype)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, TemporalNetwork)
            and self.nodes.equals(other.nodes)
            and _same_times(self.times, other.times)
            and np.array_equal(self.links(), other.links())
        )

    def __repr__(self) -> str:
        first, last = self.times[[0, -1]].astype(str)
        return (
            f"<TemporalNetwork: {self.n_nodes:,} nodes, {self.n_snapshots:,} snapshots "
            f"({first} to {last}), {self.n_links:,} links>"
        )


def _same_times(a: pd.Index, b: pd.Index) -> bool:
    """Whether two indexes are equal. Before version 3, pandas also compares their resolutions."""
    if type(a) is type(b) and isinstance(a, pd.DatetimeIndex | pd.TimedeltaIndex):
        return bool(a.as_unit(b.unit).equals(b) and b.as_unit(a.unit).equals(a))
    return bool(a.equals(b))


def require_network(net: object) -> None:
    """Refuse anything but a network, naming the way to make one."""
    if not isinstance(net, TemporalNetwork):
        raise TypeError(
            f"expected a TemporalNetwork, got {type(net).__name__}; "
            "make one with read_contacts or TemporalNetwork.from_array"
        )


def as_labels(labels: int | Labels, kind: str, size: int | None = None) -> pd.Index:
    """Distinct labels as an index: ``labels`` itself, or a range of that (or ``size``) length."""
    if labels is None or isinstance(labels, int | np.integer):
        index = pd.RangeIndex(size if labels is None else int(labels))
    elif isinstance(labels, pd.Index):
        index = labels.to_flat_index()
    else:
        index = pd.Index(list(labels), tupleize_cols=False)
    if size is not None and len(index) != size:
        raise ValueError(f"got {len(index)} {kind} labels where {size} are needed")
    if not len(index):
        raise ValueError(f"a temporal network needs at least one {kind}")
    if not index.is_unique:
        raise ValueError(f"the {kind} label {index[index.duplicated()][0]!r} appears twice")
    return index
