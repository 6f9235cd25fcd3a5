"""The network that the chapters follow: the MIT data, or else its labelled stand-in."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from replication_extras.notebook.showing import (
    layouts,
    picture_html,
    show,
    show_folded,
    show_table,
    table_html,
)
from replication_extras.paper import results, source

TWIN = "The same from this run, on the SYNTHETIC stand-in"
REAL_NOTICE = "*On this page, the MIT network is the real one, in its public copy.*"
NOTICE = (
    "**The real data was not available when this page was run, so `net` is a SYNTHETIC stand-in. "
    "Its people are synthetic too, and so is every number that the code prints from it.** Where a "
    "result was recorded from the real data, the page shows that, and folds its synthetic twin "
    "away. Each caption names its source."
)


class Story:
    """The chapters' network, and a way to show a real result whether or not the data is here."""

    def __init__(self) -> None:
        self.net, self.label, _ = source.network()
        self.synthetic = self.label == source.STAND_IN
        self.notice = NOTICE if self.synthetic else REAL_NOTICE
        self.mark = " (synthetic)" if self.synthetic else ""  # for a number in a sentence
        self.recorded = results.read_recorded()
        self._shown: list[tuple[str, pd.DataFrame, pd.DataFrame]] = []

    def caption(self, text: str) -> str:
        """A caption for something made from ``net``. Real data is named once, in the notice."""
        return f"{text} Source: {self.label}." if self.synthetic else text

    def table(self, ours: pd.DataFrame, real: pd.DataFrame, caption: str, **look: Any) -> None:
        """Show a table made from ``net``; without the data, show its ``real`` record first."""
        real = real.set_axis(ours.index).set_axis(ours.columns, axis=1)
        self._shown.append((caption.partition(".")[0], ours, real))
        if self.synthetic:
            show_table(real, f"{caption} Source: {source.RECORDED}.", **look)
            show_folded(TWIN, table_html(ours, self.caption(caption), **look))
        else:
            show_table(ours, self.caption(caption), **look)

    def figure(
        self, draw: Callable[[Any, str], Figure], ours: Any, real: Any, caption: str, alt: str
    ) -> None:
        """The same for a figure, which ``draw`` makes from results and a warning label."""
        if self.synthetic:
            show(draw(real, ""), f"{caption} Source: {source.RECORDED}.", alt)
            show_folded(TWIN, picture_html(layouts(draw(ours, self.label)), self.caption(caption)))
        else:
            show(draw(ours, ""), caption, alt)

    def compare_with_record(self) -> None:
        """Stop unless every table shown so far equals its record."""
        if self.synthetic:
            print("This run used the SYNTHETIC stand-in, so it cannot be compared with the record.")
            return
        for name, ours, real in self._shown:
            rounding = 1e-4 + 1e-8 * real.abs().max().to_numpy(float)  # the record has nine digits
            if not np.allclose(ours.astype(float), real, rtol=0, atol=rounding, equal_nan=True):
                raise AssertionError(f"check failed: {name} differs from its record")
        print(f"\N{CHECK MARK} all {len(self._shown)} tables equal their record")
