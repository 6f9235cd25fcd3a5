"""The two highest rungs of the ladder: maximum-entropy ensembles with rhythm, and with presence."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.special import expit

from replication import ConvergenceWarning
from replication._types import Floats, Ints
from replication.network import TemporalNetwork

TOLERANCE = 1e-4  # the sum of the errors in all totals, as a share of the links
MAX_SWEEPS = 5000
TINY = 1e-12  # keeps an empty total from dividing by 0
AT_ONCE = 1_000_000  # cells, where a cell is one pair in one snapshot
MAX_CELLS = 100_000_000  # which take about 3 GB
Progress = Callable[[str], object]  # is told each stage of the work; `str` ignores it


class Presence(NamedTuple):
    """Blocks of pairs: their places in ``net.pairs``, and their chances by pair and snapshot."""

    net: TemporalNetwork
    blocks: list[tuple[Ints, sparse.csr_array]]
    converged: bool


def with_rhythm(net: TemporalNetwork) -> tuple[Floats, Ints, Ints]:
    """The ensemble that keeps each pair's total and each snapshot's total.

    Pairs with equal totals have equal parameters, and so do snapshots. The result is a table of
    chances by class of pair and class of snapshot; each snapshot's class; and the number of pairs
    in each class.
    """
    totals = net.history.sum(axis=0)
    by_pair, n_pairs = np.unique(totals[totals > 0], return_counts=True)
    by_time, snapshot, n_times = np.unique(
        net.links_per_snapshot, return_inverse=True, return_counts=True
    )
    rows, columns = np.indices((len(by_pair), len(by_time))).reshape(2, -1)
    design = _design(np.column_stack([rows, len(by_pair) + columns]), len(by_pair) + len(by_time))
    totals = np.r_[by_pair * n_pairs, by_time * n_times]
    (p,), _ = _meet_totals([design], totals, 2, trials=n_pairs[rows] * n_times[columns])
    return p.reshape(len(by_pair), -1), snapshot, n_pairs


def with_presence(net: TemporalNetwork, report: Progress = str) -> Presence:
    """The ensemble that keeps each pair's total and each node's degree in each snapshot.

    A link is possible only for a pair that meets at some time, in a snapshot where both of its
    nodes have a link. Only those cells are ever listed, a block of pairs at a time.
    """
    n_pairs, T, (t, i, j) = len(net.pairs), len(net), net.links()
    ends = np.array([np.r_[i, j], np.r_[t, t]], np.int32)  # so that the tables' indices are short
    degree = sparse.csr_array((np.ones(2 * len(t)), tuple(ends)), (net.n_nodes, T))
    totals = np.r_[net.history.sum(axis=0), degree.data]
    seen, place = degree > 0, degree.astype(np.int32)
    place.data[:] = np.arange(n_pairs, len(totals))  # of each degree among the totals

    met, designs, tables = np.flatnonzero(totals[:n_pairs]), [], []
    most_cells = seen.sum(axis=1)[net.pairs[met]].min(axis=1)
    blocks = np.split(met, np.flatnonzero(np.diff(most_cells.cumsum() // AT_ONCE)))
    for pairs in blocks:
        i, j = net.pairs[pairs].T.astype(np.int32)
        first, second = place[i].multiply(seen[j]), place[j].multiply(seen[i])
        belongs = np.repeat(pairs, np.diff(first.indptr)), first.data, second.data
        designs.append(_design(np.column_stack(belongs), len(totals)))
        tables.append(first > 0)
        if sum(table.nnz for table in tables) > MAX_CELLS:
            raise ValueError(
                f"the network is too large: its pairs have over {MAX_CELLS:,} occasions to meet. "
                "Use a wider window, or a part of the series"
            )
    chances, converged = _meet_totals(designs, totals, 3, report=report)
    for table, p in zip(tables, chances, strict=True):
        table.data = p
    return Presence(net, list(zip(blocks, tables, strict=True)), converged)


def _design(belongs: Ints, n_totals: int) -> sparse.csr_array:
    """The design matrix: a row for each cell, with a 1 for each total to which it ``belongs``."""
    starts = np.arange(0, belongs.size + 1, belongs.shape[1], dtype=np.int32)
    ones = np.broadcast_to(1.0, belongs.size)  # which take no memory
    columns = belongs.ravel().astype(np.int32)
    return sparse.csr_array((ones, columns, starts), (len(belongs), n_totals))


def _meet_totals(
    designs: list[sparse.csr_array],
    totals: Floats,
    width: int,
    trials: Ints | int = 1,
    report: Progress = str,
) -> tuple[list[Floats], bool]:
    """The chances of greatest entropy, for each block of cells, and whether they meet the totals.

    As in chapter 1, each total has a parameter, and a cell's log-odds is the sum of those of its
    ``width`` totals. They are found by iterative scaling: in each sweep, every parameter moves to
    close its own total's gap. Nesterov's momentum, with restarts, saves most of the sweeps.
    """

    def add_up(blocks: Iterable[Floats]) -> Floats:
        parts = ((trials * each) @ design for each, design in zip(blocks, designs, strict=True))
        return sum(parts, np.zeros(len(totals)))

    room = add_up(np.ones(design.shape[0]) for design in designs)
    # Start as if links were rare, so that each total multiplies the odds by its own density.
    overall = np.log((totals.sum() + TINY) / (room.sum() + TINY))
    parameters = np.log((totals + TINY) / (room + TINY)) - overall * (width - 1) / width
    p, momentum, age = [np.empty(design.shape[0]) for design in designs], 0 * parameters, 0
    for sweep in range(MAX_SWEEPS):
        report(f"fitting presence, sweep {sweep + 1}")
        for chances, design in zip(p, designs, strict=True):
            expit(design @ parameters, out=chances)
        missing = totals - add_up(p)
        if np.abs(missing).sum() <= TOLERANCE * totals.sum() / width:
            return p, True
        if sweep % 3 == 0:  # the variances only scale the steps, and they change slowly
            variance = add_up(chances * (1 - chances) for chances in p)
        # This is Newton's step, kept below 1, and shared among the totals that move each cell.
        step = missing / (variance + np.abs(missing) + TINY) / width
        age = 0 if missing @ momentum < 0 else age + 1  # restart once the momentum leads downhill
        kept = age / (age + 3)
        momentum = kept * momentum + step
        parameters += step + kept * momentum
    warnings.warn("a rung of the ladder did not converge", ConvergenceWarning, stacklevel=4)
    return p, False
