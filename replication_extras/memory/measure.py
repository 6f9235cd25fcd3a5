"""The whole measurement, step by step."""

from __future__ import annotations

import warnings
from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import pandas as pd

from replication import ConvergenceWarning, solver
from replication._validation import break_positions, whole_number
from replication.network import TemporalNetwork, require_network
from replication_extras.ladder import beats_presence
from replication_extras.memory import changes, cusum, nodes, regimes, strength, trades
from replication_extras.memory.likelihood import Likelihood
from replication_extras.memory.notes import notes
from replication_extras.memory.result import ALPHA, DOUBLING, UNKNOWN, Estimate, Memory
from replication_extras.memory.surprises import come_and_go
from replication_extras.memory.turnover import turnover


def measure_memory(
    net: TemporalNetwork, breaks: Iterable[int] | None = None, *, min_length: int = 14
) -> Memory:
    """Measure a link's own memory, apart from friendship, rhythm and absences.

    All three pass for memory in the paper's six models. The *plain* estimate holds each pair's
    total and each snapshot's total fixed. The *strict* one also cancels nodes' comings and goings,
    and the *local* one cancels drift and timetables. The verdict believes the plain estimate
    unless the data gives a reason to doubt it, and then the weakest estimate that allows for the
    reason. The result is deterministic.

    Parameters
    ----------
    net
        The network, with its snapshots evenly spaced in time.
    breaks
        The positions at which new regimes start. By default they are searched for, as sudden and
        lasting changes in who meets whom. ``[]`` means one regime.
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
        if breaks is None:
            dated, gradual = cusum.find(net, min_length)
        else:
            dated, gradual = break_positions(breaks, len(net)), None
        memory = _within_regimes(net, dated, gradual)
    if not memory.converged:
        warnings.warn("the fit of memory did not converge", ConvergenceWarning, stacklevel=2)
    return replace(memory, notes=notes(memory, min_length if breaks is None else None))


def _within_regimes(net: TemporalNetwork, breaks: list[int], gradual: list[int] | None) -> Memory:
    cuts = sorted(breaks + (gradual or []))  # friendships may differ across any change
    traded = trades.trades(net, cuts)
    strict, absences = traded.estimate(), come_and_go(net, breaks)

    plain, node_p_value, converged = UNKNOWN, 1.0, True
    table = pd.DataFrame([UNKNOWN] * net.n_nodes, net.nodes).drop(columns="p_value")
    if changing := regimes.split(net, breaks):
        profile = strength.Profile(Likelihood(changing), len(net.pairs))
        plain, table = strength.estimate(profile), nodes.estimates(net, profile)
        node_p_value, converged = nodes.differences(net, profile), profile.likelihood.converged
    if absences:  # which lengthen some nodes' runs more than others'
        node_p_value = max(node_p_value, traded.node_p_value())

    basis, believed = _believe(net, changes.find(net, cuts), plain, strict, absences)
    return Memory(
        *plain[:3],
        p_value=believed.p_value,
        node_p_value=node_p_value,
        nodes=table,
        strict=strict,
        breaks=breaks,
        sizes=turnover(net, breaks),
        times=net.times,
        notes=[],
        converged=converged,
        believed=believed,
        basis=basis,
        absences=absences,
        drifts=None if gradual is None else bool(gradual),
    )


def _believe(
    net: TemporalNetwork, changed: pd.DataFrame, plain: Estimate, strict: Estimate, absences: bool
) -> tuple[str, Estimate]:
    """The weakest of the plain estimate and of those that allow for what the data suggests."""
    estimates = [("plain", plain)]
    if _rules_out(local := trades.swaps(net, changed, beyond=1).estimate(), plain):
        estimates.append(("local", local))
    if plain.p_value < ALPHA and abs(plain.log_y) < DOUBLING:  # drift too slight to see gives this
        estimates.append(("local", trades.swaps(net, changed).estimate()))
    if cycle := changes.cycle(net, changed):
        estimates.append(("local", trades.swaps(net, changed, beyond=cycle).estimate()))
    doubted = _rules_out(strict, plain) or (absences and strict.p_value < ALPHA) or changed.empty
    if absences and not doubted and _weakest(estimates)[1].p_value < ALPHA:
        doubted = not beats_presence(net)  # the trades are too few to speak, so ask the ladder
    return _weakest([("strict", strict), *estimates] if doubted else estimates)


def _rules_out(rival: Estimate, plain: Estimate) -> bool:
    """Whether the plain estimate shows a memory, and the rival's interval falls short of it."""
    short = rival.high < plain.log_y if plain.log_y > 0 else rival.low > plain.log_y
    return short and plain.p_value < ALPHA


def _weakest(estimates: list[tuple[str, Estimate]]) -> tuple[str, Estimate]:
    """The estimate that leaves the least room for memory. Estimates of opposite sign show none."""
    if show_none := [(name, each) for name, each in estimates if each.p_value >= ALPHA]:
        return min(show_none, key=lambda named: named[1].high - named[1].low)  # the sharpest
    basis, weakest = max(estimates, key=lambda named: named[1].p_value)
    if len({np.sign(each.log_y) for _, each in estimates}) > 1:
        return basis, Estimate(weakest.log_y, min(weakest.low, 0), max(weakest.high, 0), ALPHA)
    return basis, weakest
