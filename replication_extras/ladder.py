"""The ladder: how much persistence each of five ensembles without memory expects.

Each rung is a maximum-entropy ensemble that keeps what the one below keeps, and one thing more.
The first three are the paper's H3nm, H2nm and H1nm. On the last two, the odds of a link are
:math:`x_{ij} w_t` and :math:`x_{ij} z_{it} z_{jt}`.
"""

from __future__ import annotations

import warnings
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, cg
from scipy.special import expit

from replication import ConvergenceWarning, fit, solver
from replication._types import Floats, Ints
from replication.network import TemporalNetwork, require_network

TOLERANCE = 1e-3  # the largest error in a total, in links
MAX_STEPS = 200
PAIRS_AT_ONCE = 500


class Cells(NamedTuple):
    """The chance ``p`` of a link in each snapshot ``t`` where it is possible, pair by pair."""

    pair: Ints
    t: Ints
    p: Floats


def explain_persistence(net: TemporalNetwork) -> pd.Series:
    """The share of links that are still there a snapshot later, and what would explain it.

    The entries ``chance``, ``sociability``, ``friendship``, ``rhythm`` and ``presence`` are the
    shares expected with no memory at all. They keep, in turn, the number of links, each node's
    total, each pair's total, each snapshot's total as well, and each node's degree in each
    snapshot. The last entry is the ``observed`` share. All are NaN if no snapshot before the last
    has a link.

    This is a description, and :func:`replication.measure_memory` is the test. The rung
    ``presence`` takes up some true memory, and in a sparse network it can exceed what is observed.

    Warns
    -----
    ConvergenceWarning
        If an ensemble does not meet its totals.
    """
    require_network(net)
    if len(net) < 2:
        raise ValueError("persistence needs at least 2 snapshots, and there is 1")
    rungs = ["chance", "sociability", "friendship", "rhythm", "presence", "observed"]
    shares = pd.Series(np.nan, rungs, name="share of links that persist")
    earlier, later = net.history[:-1], net.history[1:]
    if not earlier.nnz:
        return shares

    for rung, model in {"chance": "H3nm", "sociability": "H2nm"}.items():
        fitted = fit(net, model)
        shares[rung] = fitted.expected_persisting_degree().sum() / fitted.expected_degree().sum()
    p = net.history.sum(axis=0) / len(net)
    shares["friendship"] = p @ p / p.sum()
    with solver.one_thread():
        chances, snapshot, n_pairs = with_rhythm(net)
        shares["rhythm"] = (chances.T * n_pairs @ chances)[snapshot[:-1], snapshot[1:]].sum()
        shares["presence"] = _kept_by_presence(net).sum()
    shares["observed"] = earlier.multiply(later).nnz
    shares["rhythm":] /= earlier.nnz  # these rungs keep each snapshot's total, and so this sum
    return shares


def beats_presence(net: TemporalNetwork) -> bool:
    """Whether the odds that a link persists are at least double what the highest rung expects.

    A smaller excess is no evidence of memory, because friendships that drift would also give it.
    """
    earlier = net.history[:-1]
    observed, expected = earlier.multiply(net.history[1:]).sum(axis=1), _kept_by_presence(net)
    kept, explained, excess = observed.sum(), expected.sum(), observed - expected
    doubled = kept * (earlier.nnz - explained) >= 2 * explained * (earlier.nnz - kept)
    return bool(doubled and excess.sum() > 2 * np.sqrt(excess @ excess))  # 2 standard errors


def _kept_by_presence(net: TemporalNetwork) -> Floats:
    """How many links the highest rung expects to persist from each snapshot to the next."""
    pair, t, p = with_presence(net)
    in_a_row = (pair[:-1] == pair[1:]) & (t[:-1] + 1 == t[1:])
    return np.bincount(t[:-1].astype(np.intp), p[:-1] * p[1:] * in_a_row, len(net))[:-1]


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
    p = _meet_totals(
        belongs=np.column_stack([rows, len(by_pair) + columns]),
        totals=np.concatenate([by_pair * n_pairs, by_time * n_times]),
        trials=n_pairs[rows] * n_times[columns],
    )
    return p.reshape(len(by_pair), -1), snapshot, n_pairs


def with_presence(net: TemporalNetwork) -> Cells:
    """The ensemble that keeps each pair's total and each node's degree in each snapshot.

    A link is possible only for a pair that meets at some time, in a snapshot where both of its
    nodes have a link. Only those cells are ever listed.
    """
    T, (t, i, j) = len(net), net.links()
    visits, degree = np.unique(np.stack([i, j]).astype(np.int64) * T + t, return_counts=True)
    seen = sparse.csr_array((np.ones(len(visits), bool), np.divmod(visits, T)), (net.n_nodes, T))
    totals = net.history.sum(axis=0)
    met = np.flatnonzero(totals)
    blocks = np.array_split(net.pairs[met], len(met) // PAIRS_AT_ONCE + 1)
    both_seen = sparse.vstack([seen[b[:, 0]].multiply(seen[b[:, 1]]) for b in blocks], "csr")
    row, t = both_seen.nonzero()
    ends = visits.searchsorted(net.pairs[met[row]].astype(np.int64) * T + t[:, None])
    p = _meet_totals(
        belongs=np.column_stack([row, len(met) + ends]),
        totals=np.concatenate([totals[met], degree]),
        trials=np.ones(len(row)),
    )
    return Cells(met[row], t, p)


def _meet_totals(belongs: Ints, totals: Ints, trials: Ints | Floats) -> Floats:
    """The chances of greatest entropy, given the totals to which each cell ``belongs``.

    As in chapter 1, each total has a parameter, and a cell's log-odds is the sum of its totals'
    parameters. They are found by Newton's method. The Hessian is too large to write down, so each
    step is solved by conjugate gradients, which only multiply by it.
    """
    n_cells, width = belongs.shape
    design = sparse.csr_array(
        (np.ones(belongs.size), belongs.ravel(), np.arange(n_cells + 1) * width),
        (n_cells, len(totals)),
    )
    log_odds = np.full(n_cells, np.log(totals.sum() / width / trials.sum()))
    for _ in range(MAX_STEPS):
        p = expit(log_odds)
        missing = totals - design.T @ (trials * p)
        if np.abs(missing).max() < TOLERANCE:
            return p
        step = _newton_step(design, trials * p * (1 - p), missing)
        # Far from the solution a step can overshoot. It is halved until, at its end, the likelihood
        # falls at most half as steeply as it rose at its start.
        move, rise = design @ step, missing @ step
        while trials * (expit(log_odds + move) - p) @ move > 1.5 * rise:
            move, rise = move / 2, rise / 2
        log_odds += move
    warnings.warn("a rung of the ladder did not converge", ConvergenceWarning, stacklevel=4)
    return p


def _newton_step(design: sparse.csr_array, variance: Floats, missing: Floats) -> Floats:
    # Some changes of the parameters move no chance at all. The ridge keeps steps out of them.
    ridge = 0.1 * min(np.abs(missing).max(), 1)
    hessian = LinearOperator(
        (len(missing),) * 2, lambda v: design.T @ (variance * (design @ v)) + ridge * v, dtype=float
    )
    scales = sparse.diags_array(1 / (design.T @ variance + ridge))
    return cg(hessian, missing, rtol=0.1, M=scales)[0]
