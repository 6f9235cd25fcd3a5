"""The whole measurement, step by step."""

from __future__ import annotations

import warnings
from collections.abc import Iterable
from dataclasses import replace

import pandas as pd

from replication import solver
from replication._validation import break_positions, whole_number
from replication.fitting import ConvergenceWarning
from replication.network import TemporalNetwork, require_network
from replication_extras.memory import cusum, nodes, regimes, strength, swaps
from replication_extras.memory.cautions import cautions
from replication_extras.memory.likelihood import Likelihood
from replication_extras.memory.result import ALPHA, NODE_COLUMNS, UNKNOWN, Memory
from replication_extras.memory.turnover import turnover


def measure_memory(
    net: TemporalNetwork, breaks: Iterable[int] | None = None, *, min_length: int = 14
) -> Memory:
    """Measure memory apart from friendship and rhythm. The result is deterministic.

    Some pairs meet more than others, and some snapshots are busier than others. Both pass for
    memory in the paper's six models. Here each pair's total in each regime, and each snapshot's
    total, are held fixed, so that only the *order* of a pair's links is evidence. Read the
    result's ``notes``, which say when the data cannot tell or the estimate is inflated.

    Parameters
    ----------
    net
        The network, with its snapshots evenly spaced in time.
    breaks
        The positions at which new regimes start. By default they are searched for, as lasting
        changes in who meets whom. ``[]`` means one regime.
    min_length
        The shortest regime that the search may make, counted in snapshots that have links.

    Warns
    -----
    ConvergenceWarning
        If a fit stopped short of its maximum.
    """
    require_network(net)
    min_length = whole_number(min_length, "min_length", least=4)
    if len(net) < 2:
        raise ValueError("memory needs at least 2 snapshots, and there is 1; use a narrower window")
    with solver.one_thread():
        cuts = cusum.find(net, min_length) if breaks is None else break_positions(breaks, len(net))
        memory = _within_regimes(net, cuts, min_length if breaks is None else None)
    if not memory.converged:
        warnings.warn("the fit of memory did not converge", ConvergenceWarning, stacklevel=2)
    return memory


def _within_regimes(net: TemporalNetwork, breaks: list[int], min_length: int | None) -> Memory:
    """Fit the likelihood, and let the swaps confirm what it finds: the larger p-value counts.

    Memory must always be confirmed. Differences between nodes take more data to see, so they must
    be confirmed only where the swaps show something that could imitate them.
    """
    check = swaps.check(net, breaks)
    found, plain_node_p, strict_node_p, converged = UNKNOWN, 1.0, 0.0, check.converged
    table = pd.DataFrame([UNKNOWN[:3]] * net.n_nodes, net.nodes, NODE_COLUMNS)
    if changing := regimes.split(net, breaks):
        profile = strength.Profile(Likelihood(changing), len(net.pairs))
        found = strength.estimate(profile, check.herding)
        herding, converged = check.node_herding, converged and profile.likelihood.converged
        table = nodes.estimates(net, profile, herding)
        plain_node_p = nodes.differences(net, profile.scores, profile.information, herding)
        if not check.is_clean(found.log_y):
            strict_node_p = nodes.differences(net, check.scores, check.information, herding)
    memory = Memory(
        log_y=found.log_y,
        low=found.low,
        high=found.high,
        p_value=max(found.p_value, check.confirms(found.log_y)),
        node_p_value=max(plain_node_p, strict_node_p),
        nodes=table,
        strict=check.estimate,
        breaks=breaks,
        sizes=turnover(net, breaks),
        times=net.times,
        notes=[],
        converged=converged,
    )
    return replace(memory, notes=cautions(memory, net, check, plain_node_p < ALPHA, min_length))
