"""Data from which the thing that a claim is about has been taken out."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from replication import diagnostics, fit_degrees
from replication_extras.paper import published
from replication_extras.paper.beyond.shuffling import shuffled
from replication_extras.paper.results import OnDemand, Results, days_table


class Control(NamedTuple):
    """One way to make such data."""

    draw: Callable[[OnDemand, Generator], Results]  # given the real results
    n_draws: int  # fewer where a draw is slow, but p cannot reach 0.05 with under 19
    meaning: str


def _all_days(real: OnDemand, rng: Generator) -> Results:
    return OnDemand(shuffled(real.net, rng))


def _in_segments(real: OnDemand, rng: Generator) -> Results:
    return OnDemand(shuffled(real.net, rng, published.breaks(real.net.times)))


def _moved(real: OnDemand, rng: Generator) -> Results:
    net = real.net
    order = np.roll(np.arange(len(net)), rng.integers(1, len(net)))
    return OnDemand(replace(net[order], times=net.times))


def _renamed(real: OnDemand, rng: Generator) -> Results:
    net = real.net
    names = np.array([rng.permutation(net.n_nodes) for _ in range(len(net))])
    t, i, j = net.links()
    return OnDemand(net.from_links(t, names[t, i], names[t, j], nodes=net.nodes, times=net.times))


def _random_breaks(real: OnDemand, rng: Generator) -> Results:
    breaks = rng.choice(np.arange(1, len(real.net)), real["days"]["our_break"].sum(), replace=False)
    return {"days": days_table(real.net, breaks)}


def _identical(real: OnDemand, rng: Generator) -> Results:
    net = real.net
    a = net.to_array()
    for start, stop in published.periods(net).values():
        k, h = diagnostics.degree(net[start:stop]), diagnostics.persisting_degree(net[start:stop])
        active = k > 0
        if active.any():
            k, h = active * k[active].mean(), active * h[active].mean()
            a[start:stop] = fit_degrees(k, h, n_snapshots=stop - start).sample(rng).to_array()
    return OnDemand(net.from_array(a, nodes=net.nodes, times=net.times))


CONTROLS = {
    "all days shuffled": Control(
        _all_days, 20, "Each pair keeps its number of links, and all order in time is lost."
    ),
    "periods moved at random": Control(
        _moved, 20, "The days stay in order, but the periods no longer lie between breaks."
    ),
    "people's names shuffled each day": Control(
        _renamed,
        20,
        "Each day keeps its network, but nobody is busier than others in the long run.",
    ),
    "days shuffled between the authors' breaks": Control(
        _in_segments, 20, "Friendships and regimes stay, but no day depends on the one before."
    ),
    "breaks on random days": Control(
        _random_breaks, 1000, "The same number of breaks is placed without looking at the network."
    ),
    "synthetic, identical people": Control(
        _identical, 100, "Each period is redrawn from H2, with all of its active people alike."
    ),
}
