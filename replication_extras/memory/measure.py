"""The whole measurement, step by step."""

from __future__ import annotations

import warnings
from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise

import pandas as pd

from replication import ConvergenceWarning, solver
from replication._validation import break_positions, whole_number
from replication.network import TemporalNetwork, require_network
from replication_extras.memory import (
    cusum,
    excess,
    nodes,
    profile_likelihood,
    regimes,
    rules,
    trades,
)
from replication_extras.memory.forecast_errors import has_absences
from replication_extras.memory.likelihood import Likelihood
from replication_extras.memory.notes import notes
from replication_extras.memory.result import UNKNOWN, Memory
from replication_extras.memory.turnover import turnover
from replication_extras.null_models import Presence, Progress, with_presence


def measure_memory(
    net: TemporalNetwork, breaks: Iterable[int] | None = None, *, min_length: int = 14
) -> Memory:
    """Ask whether links persist beyond friendship, rhythm and presence, and find any breaks.

    The ``outcome`` rests on :func:`replication.excess_persistence`, taken within each regime. The
    other results describe the *one-step memory* y: how much more a link makes the next one likely
    than older links do. A memory that lasts longer mostly cancels in it. The result is
    deterministic, and does not depend on the nodes' names.

    Source: chapter 11. The estimates are conditional likelihoods, after Chamberlain (1985).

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

    Examples
    --------
    >>> net = rp.Ensemble.from_weights([0.3] * 20, [2.0] * 20, 50).sample(rng=0)  # synthetic
    >>> memory = rp.measure_memory(net)
    >>> memory.outcome, memory.breaks
    ('excess', [])
    """
    require_network(net)
    return measure(net, breaks, min_length)


def measure(
    net: TemporalNetwork,
    breaks: Iterable[int] | None,
    min_length: int,
    presence: Presence | None = None,
    report: Progress = str,
) -> Memory:
    """The same, for a caller that may have fitted the whole series' ``presence`` already."""
    min_length = whole_number(min_length, "min_length", least=4)
    if len(net) < 2:
        raise ValueError("memory needs at least 2 snapshots, and there is 1; use a narrower window")
    with solver.one_thread():
        report("seeking changes")
        if breaks is None:
            dated, gradual = cusum.find(net, min_length)
        else:
            dated, gradual = break_positions(breaks, len(net)), None
        parts = [net[start:stop] for start, stop in pairwise([0, *dated, len(net)])]
        fits = [presence] if presence and not dated else [with_presence(p, report) for p in parts]
        memory = _within_regimes(net, dated, gradual, fits, report)
    if not memory.converged:
        warnings.warn("the fit of memory did not converge", ConvergenceWarning, stacklevel=3)
    return replace(memory, notes=notes(memory, min_length if breaks is None else None))


def _within_regimes(
    net: TemporalNetwork,
    breaks: list[int],
    gradual: list[int] | None,
    fits: list[Presence],
    report: Progress,
) -> Memory:
    report("measuring the excess at each lag")
    curve, open_share = excess.curve(fits), excess.open_share(fits)

    report("estimating the one-step memory")
    cuts = sorted(breaks + (gradual or []))  # friendships may differ across any change
    unnamed = trades.in_canonical_order(net)
    traded, local = trades.trades(unnamed, cuts), trades.swaps(unnamed, cuts).estimate()
    strict, absences = traded.estimate(), has_absences(net, breaks)

    plain, node_p_value, converged = UNKNOWN, 1.0, True
    table = pd.DataFrame([UNKNOWN] * net.n_nodes, net.nodes).drop(columns="p_value")
    if changing := regimes.split(net, breaks):
        profile = profile_likelihood.Profile(Likelihood(changing), len(net.pairs))
        plain, table = profile_likelihood.estimate(profile), nodes.estimates(net, profile)
        node_p_value, converged = nodes.differences(net, profile), profile.likelihood.converged
    if absences:  # which lengthen some nodes' runs more than others'
        node_p_value = max(node_p_value, traded.node_p_value())

    basis, believed = rules.one_step(plain, strict, local, absences, curve)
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
        converged=converged and all(fit.converged for fit in fits),
        believed=believed,
        basis=basis,
        absences=absences,
        drifts=None if gradual is None else bool(gradual),
        outcome=rules.outcome(curve, open_share),
        excess=curve,
        open_share=open_share,
    )
