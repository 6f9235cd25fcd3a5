"""A picture of each of the verdict's findings, on the data's own time axis."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from replication._types import Ints
from replication.network import TemporalNetwork
from replication_extras import plots
from replication_extras.analysis.paper_pictures import SHOWN, label, mark_events
from replication_extras.analysis.verdict import Verdict
from replication_extras.analysis.wording import NAMED

N_PAIRS = 60  # rows in the picture of who meets whom
N_PARTNERS = 8  # rows for each of two nodes
MAX_COLUMNS = 600


def ladder(figure: Figure, verdict: Verdict) -> None:
    """The links that persist, beside what each ensemble without memory would keep."""
    figure.set_figheight(2.6)
    plots.ladder(figure.subplots(), verdict.ladder.fillna(0))


def excess(figure: Figure, verdict: Verdict) -> None:
    """The curve on which the outcome rests."""
    figure.set_figheight(2.8)
    plots.excess(figure.subplots(), verdict.memory.excess)


def changes(figure: Figure, verdict: Verdict) -> None:
    """The pairs that vary most, in the order of their links' mean time, and the breaks."""
    net = verdict.net
    top, ax, x = _under_activity(figure, net, verdict.memory.breaks)
    totals = net.history.sum(axis=0)
    variance = totals * (len(net) - totals + 0.5)  # the half puts "always" before "never"
    pairs = np.argsort(-variance, kind="stable")[: min(N_PAIRS, np.count_nonzero(totals))]
    when = np.arange(len(net)) @ net.history[:, pairs] / totals[pairs]
    _histories(ax, x, net, pairs[np.argsort(when)])
    ax.set(ylabel=f"{len(pairs)} pairs", yticks=[])
    edges = (x[1:] + x[:-1]) / 2  # the edge before snapshot t is at t - 1
    for t in verdict.memory.breaks:
        ax.axvline(edges[t - 1], color=plots.BLUE, lw=1)
    above = top.get_xaxis_transform()
    for t, size in verdict.breaks[["snapshot", "size"]][:NAMED].itertuples(index=False):
        top.text(edges[t - 1], 1.08, f"{size:.0%}", transform=above, ha="center", color=plots.BLUE)
    mark_events(top, verdict.events)
    if verdict.events or verdict.memory.breaks:
        figure.legend(*top.get_legend_handles_labels(), loc="outside upper right", ncols=2)


def nodes(figure: Figure, verdict: Verdict) -> None:
    """The busiest nodes' factors, with their intervals."""
    table = _bounded(verdict).sort_values("log_y")
    figure.set_figheight(1 + 0.17 * len(table))
    ax, rows = figure.subplots(), range(len(table))
    ax.hlines(rows, np.exp(table["low"]), np.exp(table["high"]), color=plots.GREY)
    ax.plot(table["odds_ratio"], rows, "o", color=plots.BLUE)
    ax.axvline(np.exp(verdict.memory.log_y), color=plots.ORANGE, label="all nodes together")
    ax.axvline(1, color=plots.INK, lw=1, ls=":", label="no memory")
    ax.set_yticks(rows, [label(node) for node in table["node"]])
    ax.set_xscale("log", base=2)
    ax.xaxis.set_major_formatter("{x:g}")
    ax.set(xlabel="plain factor on the odds of the next link", ylabel="node")
    figure.legend(loc="outside upper right", ncols=2)


def extremes(figure: Figure, verdict: Verdict) -> None:
    """The histories of the busy nodes whose memory is most surely strong, and most surely weak."""
    net, table = verdict.net, _bounded(verdict)
    _, ax, x = _under_activity(figure, net)
    totals, blocks, names = net.history.sum(axis=0), [], []
    for node in table["low"].idxmax(), table["high"].idxmin():
        own = np.flatnonzero((net.pairs == node).any(axis=1))
        blocks.append(own[np.argsort(-totals[own], kind="stable")[:N_PARTNERS]])
        names.append(f"{label(table['node'][node])}\nfactor {table['odds_ratio'][node]:.1f}")
    _histories(ax, x, net, np.concatenate(blocks))
    first, second = map(len, blocks)
    ax.axhline(first - 0.5, color=plots.ORANGE)
    ax.set_yticks([(first - 1) / 2, first + (second - 1) / 2], names)


def shows_nodes(verdict: Verdict) -> bool:
    """Whether nodes differ, and their own estimates, which are plain ones, are to be believed."""
    memory = verdict.memory
    return memory.level == "node" and memory.basis == "plain" and len(_bounded(verdict)) > 1


def _bounded(verdict: Verdict) -> pd.DataFrame:
    table = verdict.nodes
    return table[np.isfinite(table[["low", "high"]]).all(axis=1)].nlargest(SHOWN, "links")


def _under_activity(
    figure: Figure, net: TemporalNetwork, breaks: Iterable[int] = ()
) -> tuple[Axes, Axes, np.ndarray]:
    """A strip with the links in each snapshot, empty axes under it, and the snapshots' places."""
    figure.set_figheight(4)
    top, ax = figure.subplots(2, sharex=True, height_ratios=[1, 3])
    plots.activity(top, net, breaks)
    ax.set_xlabel(top.get_xlabel())
    top.set_xlabel("")
    top.margins(x=0)
    ax.margins(x=0)
    return top, ax, np.asarray(top.lines[0].get_xdata(orig=False))


def _histories(ax: Axes, x: np.ndarray, net: TemporalNetwork, pairs: Ints) -> None:
    """One pair to a row, dark where linked. A long series is averaged in bins."""
    column = np.arange(len(net)) * min(len(net), MAX_COLUMNS) // len(net)
    t, row = net.history[:, pairs].nonzero()
    share = np.zeros((len(pairs), column[-1] + 1))
    np.add.at(share, (row, column[t]), 1 / np.bincount(column)[column[t]])
    half = max(np.ptp(x) / (len(x) - 1) / 2, 1e-9)  # clock times repeat when summer time ends
    extent = x.min() - half, x.max() + half, len(pairs) - 0.5, -0.5
    ax.imshow(share, "Greys", vmin=0, vmax=1.15, aspect="auto", extent=extent, interpolation="none")
