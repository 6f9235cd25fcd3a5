"""A figure's layout for phones, which `show` makes of whatever figure it is given."""

import matplotlib as mpl
import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

from replication_extras import plots
from replication_extras.notebook.narrow import narrowed


@pytest.fixture
def figure():
    with mpl.rc_context(plots.STYLE):
        yield Figure()


def long_words(figure):
    for ax in figure.subplots(1, 2, sharey=True):
        ax.barh([f"claim {k}, which takes a whole sentence to state" for k in range(4)], range(4))
        ax.set(title="a title that fills its panel on a wide screen", xlabel="a long name, " * 3)
    figure.suptitle("A title that runs from one side of the figure right over to the other side")


def twin_axes(figure):
    for ax in figure.subplots(1, 2):
        ax.twinx().set_ylabel("twin")


def colour_bar(figure):
    figure.colorbar([ax.imshow(np.eye(3)) for ax in figure.subplots(1, 2)][-1], label="shade")


def mosaic(figure):
    figure.subplot_mosaic("AAB;CDB")


def subfigures(figure):
    for part in figure.subfigures(1, 2):
        part.subplots().set_title("a part")


def outer_legend(figure):
    figure.subplots().plot(np.eye(3), label=["one", "two", "three"])
    figure.legend(loc="outside right center")


def dates(figure):
    links = pd.Series(range(240), pd.date_range("2004-09-15", periods=240))
    figure.subplots().plot(links)


def no_axes(figure):
    figure.text(0.5, 0.5, "Nothing to draw.", ha="center")


@pytest.mark.parametrize(
    "draw", [long_words, twin_axes, colour_bar, mosaic, subfigures, outer_legend, dates, no_axes]
)
def test_everything_fits_and_the_original_is_untouched(figure, draw):
    draw(figure)
    plots.as_bytes(figure, dpi=30)
    places = [ax.get_position().bounds for ax in figure.axes]
    narrow = narrowed(figure)
    narrow.draw_without_rendering()
    everything = narrow.get_tightbbox()
    assert -0.02 < everything.x0 < everything.x1 < 4.02
    assert -0.02 < everything.y0 < everything.y1 < narrow.get_figheight() + 0.02
    assert figure.get_figwidth() == 7.5
    assert [ax.get_position().bounds for ax in figure.axes] == places


def test_an_axis_of_names_is_copied_without_its_counter(figure):
    """The counter is an ``itertools.count``, which cannot be copied from Python 3.14 on."""
    ax = figure.subplots()
    ax.barh(["chance", "observed"], [3, 38])
    (copy,) = narrowed(figure).axes
    assert copy.yaxis.units is ax.yaxis.units
    assert [label.get_text() for label in copy.get_yticklabels()] == ["chance", "observed"]


def test_panels_keep_their_order_and_each_row_gets_the_shared_labels(figure):
    axes = figure.subplots(1, 4, sharey=True)
    axes[0].set_ylabel("links")
    axes[3].set_title("tiny", size=6)
    panels = narrowed(figure).axes
    places = [(ax.get_subplotspec().rowspan[0], ax.get_subplotspec().colspan[0]) for ax in panels]
    assert places == [(0, 0), (0, 1), (1, 0), (1, 1)]
    assert [ax.get_ylabel() for ax in panels] == ["links", "", "links", ""]
    assert [bool(ax.get_yticklabels()) for ax in panels] == [True, False, True, False]
    assert panels[3].title.get_fontsize() == 9


@pytest.mark.parametrize(("name", "angle"), [("a", 0), ("Wednesday", 90)])
def test_ticks_are_turned_only_if_they_collide(figure, name, angle):
    figure.subplots().set_xticks(range(7), [name] * 7)
    assert narrowed(figure).axes[0].get_xticklabels()[0].get_rotation() == angle
