"""A figure laid out again for a phone. Merely shrunk, its labels would be five pixels high."""

from __future__ import annotations

import copy
import math
import textwrap
from itertools import pairwise

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.gridspec import GridSpecBase
from matplotlib.text import Text

WIDTH = 4.0  # inches, which a phone shows at nearly their true size
LETTERS = 48  # that fit across it
SMALLEST = 9  # points, or about 11 pixels


def narrowed(figure: Figure) -> Figure:
    """A copy with letters of the same size, half as many panels in a row, and wrapped labels."""
    # The copy shares each axis's list of categories, which Python 3.14 cannot copy.
    figure = copy.deepcopy(figure, {id(axis.units): axis.units for axis in figure.findobj(Axis)})
    panels = [ax for ax in figure.axes if ax.get_subplotspec() and ax.get_visible()]
    grids = {ax.get_gridspec() for ax in panels}
    columns, height = 1, figure.get_figheight()
    if len(grids) == 1 and (grid := grids.pop()) and grid.ncols > 1:
        columns, rows = _restack(figure, panels, grid)
        height *= max(1, 0.85 * rows / grid.nrows)
    for legend in figure.legends:
        legend.set_loc("outside lower center")
        height += legend.get_window_extent().height / figure.dpi
    for text in figure.texts:
        text.set_text(_wrapped(text.get_text(), LETTERS))
    for ax in panels:
        _wrap_labels(ax, LETTERS // columns)
    for text in figure.findobj(Text):
        text.set_fontsize(max(SMALLEST, float(text.get_fontsize())))
    figure.set_size_inches(WIDTH, height)
    figure.draw_without_rendering()  # only now can we see which labels collide
    for ax in panels:
        boxes = [label.get_window_extent().padded(1) for label in ax.get_xticklabels()]
        if any(one.overlaps(other) for one, other in pairwise(boxes)):
            ax.tick_params(axis="x", labelrotation=90)
    return figure


def _restack(figure: Figure, panels: list[Axes], grid: GridSpecBase) -> tuple[int, int]:
    """Move the panels, in reading order, to a grid with fewer columns. Returns its shape."""
    places = [ax.get_subplotspec().num1 for ax in panels]  # type: ignore[union-attr]
    order = sorted(set(places))  # a twin axis shares its panel's place
    # A drawing can shrink a little, but a chart needs its room.
    columns = grid.ncols // 2 if panels[0].axison else math.ceil(grid.ncols / 2)
    rows = math.ceil(len(order) / columns)
    new = figure.add_gridspec(rows, columns, hspace=0.08)
    for ax, place in zip(panels, places, strict=True):
        ax.set_subplotspec(new[order.index(place)])
        # A panel that now starts a row needs the labels that it used to share with its neighbour.
        leader = panels[places.index(min(p for p in order if p >= place - place % grid.ncols))]
        if order.index(place) % columns == 0 and ax.get_shared_y_axes().joined(ax, leader):
            ax.tick_params(axis="y", labelleft=True, labelrotation=0)
            ax.set_ylabel(ax.get_ylabel() or leader.get_ylabel(), visible=True)
    return columns, rows


def _wrap_labels(ax: Axes, letters: int) -> None:
    names = [label.get_text() for label in ax.get_yticklabels()] if ax.axison else []
    if (longest := max(map(len, names), default=0)) > LETTERS // 2:
        ax.set_yticks(ax.get_yticks(), [_wrapped(name, LETTERS // 2) for name in names])
    letters = max(letters - min(longest, LETTERS // 2), LETTERS // 3)
    for text in (ax.title, ax.xaxis.label):
        text.set_text(_wrapped(text.get_text(), letters))


def _wrapped(text: str, letters: int) -> str:
    if "$" in text:  # a formula cannot be broken
        return text
    return "\n".join(textwrap.fill(line, letters) for line in text.split("\n"))
