"""Does memory differ between people, and does a person keep it from one period to the next?"""

from __future__ import annotations

from functools import cache
from itertools import product

import numpy as np
import pandas as pd
from joblib import Parallel, delayed

from data.studies.subjects import LOADERS, subject
from data.studies.twins import Twin
from replication import TemporalNetwork
from replication.network.counts import sum_per_node
from replication_extras.memory import measure_memory, nodes, regimes, trades
from replication_extras.memory.evidence import Evidence
from replication_extras.memory.likelihood import Likelihood
from replication_extras.memory.result import Z_95
from replication_extras.memory.strength import Profile
from replication_extras.paper.beyond.generators import NODE_SPREAD
from replication_extras.paper.beyond.twins import shuffled

N_DRAWS = 20
CONTROLS = ("shuffled", "synthetic, alike", "synthetic, alike with absences", "synthetic, a trait")
PERIODS = {
    "MIT": {"first": (None, "2004-12-17"), "second": ("2005-01-31", None)},  # the two terms
    "workplace": {"first": (None, "5 days 00:00:00"), "second": ("7 days 00:00:00", None)},
}
REAL = ("real", "real, one regime")
USABLE = (0.5, 1.0)  # two choices of the largest standard error with which a node counts


def draw(data: str, version: str, seed: int) -> TemporalNetwork:
    """The real network, or a control that has its regimes.

    In the synthetic twins everyone has the same memory, unless each has a lasting one as a trait.
    """
    net, memory = subject(data)
    if not version.startswith("synthetic"):
        return net if version in REAL else shuffled(net, seed, memory.breaks)
    return _twin(data, version, seed // 5 if version.endswith("trait") else 0).sample(seed)


@cache
def _twin(data: str, version: str, traits_seed: int) -> Twin:
    net, memory = subject(data)
    if version.endswith("absences"):  # which supply the rest of the measured memory
        return Twin(net, memory.strict.log_y, memory.breaks, absences=True)
    spread = NODE_SPREAD if version.endswith("trait") else 0
    by_node = np.random.default_rng(traits_seed).normal(0, spread, net.n_nodes)
    return Twin(net, memory.log_y, memory.breaks, by_node=by_node)


def evidence(net: TemporalNetwork, breaks: list[int]) -> dict[str, tuple[pd.DataFrame, float]]:
    """By the likelihood and by trades: each node's estimate, and the p-value of differences.

    A plain estimate is one Newton step from the common ln y, so that its error does not depend on
    it. A strict one comes from the trades in which the node takes part.
    """
    profile = Profile(Likelihood(regimes.split(net, breaks)), len(net.pairs))
    i, j = net.pairs.T
    total, own = (sum_per_node(i, j, v, net.n_nodes) for v in (profile.scores, profile.information))
    own = np.where(own > 0, own, np.nan)
    plain = {"log_y": profile.log_y + total / own, "error": np.sqrt(profile.dispersion() / own)}

    traded = trades.trades(net, breaks)
    members = traded.changes[["i", "j"]].to_numpy()[traded.moves]
    own_moves = (traded.moves[(members == node).any(axis=(1, 2))] for node in range(net.n_nodes))
    log_y, low, high, _ = np.transpose(
        [Evidence(traded.changes, moves, traded.gap).estimate() for moves in own_moves]
    )
    strict = {"log_y": log_y, "error": (high - low) / (2 * Z_95)}
    index = net.nodes.rename("node")
    return {
        "plain": (pd.DataFrame(plain, index), nodes.differences(net, profile)),
        "strict": (pd.DataFrame(strict, index), traded.node_p_value()),
    }


def by_period(data: str, net: TemporalNetwork, breaks: list[int]) -> pd.DataFrame:
    """Both estimates of the nodes that are usable in both periods."""
    parts = {}
    for period, span in PERIODS[data].items():
        start, stop, _ = net.times.slice_indexer(*span).indices(len(net))
        found = evidence(net[start:stop], [t - start for t in breaks if start < t < stop])
        both = pd.concat({name: each[0] for name, each in found.items()}, names=["estimate"])
        parts[period] = both.add_prefix(f"{period}_")
    table = pd.concat(parts.values(), axis=1)
    return table[(table.filter(like="error") <= max(USABLE)).all(axis=1)].reset_index()


def trial(data: str, version: str, seed: int) -> list[dict[str, object]]:
    """A row for each kind of estimate, and each choice of who is usable.

    ``ceiling`` is the correlation that a perfect trait would show through this much noise: the
    geometric mean over the periods of the share of the estimates' variance that is not noise.
    ``spread`` is the standard deviation of the estimates with the noise taken out.
    """
    net = draw(data, version, seed)
    breaks = [] if version.endswith("one regime") else subject(data)[1].breaks
    level, halves, rows = measure_memory(net, breaks).level, by_period(data, net, breaks), []
    for (name, (whole, p_value)), usable in product(evidence(net, breaks).items(), USABLE):
        whole = whole[whole["error"] <= usable]
        precise = (halves.filter(like="error") <= usable).all(axis=1)
        table = halves[precise & (halves["estimate"] == name)]
        row = {"data": data, "version": version, "seed": seed, "estimate": name, "level": level}
        row |= {"p_value": p_value, "usable": usable}
        row |= {"spread": np.sqrt(_signal(whole["log_y"], whole["error"]))}
        row["n_nodes"] = len(table)
        if len(table) > 3:
            first, second = (table[f"{period}_log_y"] for period in PERIODS[data])
            real = _signal(first, table["first_error"]) * _signal(second, table["second_error"])
            row["correlation"] = r = first.corr(second)
            half = 1.96 / np.sqrt(len(table) - 3)  # Fisher's interval
            row["low"], row["high"] = np.tanh(np.arctanh(r) + np.array([-half, half]))
            row["ceiling"] = np.sqrt(real / (first.var() * second.var()))
        rows.append(row)
    return rows


def _signal(estimates: pd.Series, errors: pd.Series) -> float:
    return max(estimates.var() - (errors**2).mean(), 0)


def memory_traits(n_jobs: int | None = None) -> pd.DataFrame:
    """:func:`trial` on each real network, and on draws of each control."""
    draws = [*product(REAL, [0]), *product(CONTROLS, range(N_DRAWS))]
    trials = Parallel(n_jobs)(delayed(trial)(data, *each) for data in LOADERS for each in draws)
    return pd.DataFrame([row for rows in trials for row in rows])


def memory_by_period(n_jobs: int | None = None) -> pd.DataFrame:
    """:func:`by_period` on the real networks."""
    tables = {data: by_period(data, subject(data)[0], subject(data)[1].breaks) for data in LOADERS}
    table = pd.concat(tables, names=["data"]).reset_index(0).reset_index(drop=True)
    return table.astype({"node": int})
