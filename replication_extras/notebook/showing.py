"""Figures and tables with captions, in a form that suits both Jupyter and the book."""

from __future__ import annotations

import base64
from html import escape
from typing import Any

import matplotlib.pyplot as plt
import pandas as pd
from IPython.display import HTML, Markdown, display
from matplotlib.figure import Figure

from replication_extras import plots
from replication_extras.notebook.narrow import narrowed

PNG = "data:image/png;base64,"


def show(figure: Figure, caption: str, alt: str) -> None:
    """Display a figure with its caption and a description for those who cannot see it."""
    wide, narrow = encoded(figure)
    metadata = {"image/png": {"alt": alt, "width": 750}, "narrow": narrow}  # the book uses both
    display({"image/png": wide}, raw=True, metadata=metadata)
    display(Markdown(f"*{caption}*"))


def show_table(
    table: pd.DataFrame,
    caption: str,
    form: Any = "{:,.0f}",
    least: int | None = None,
    among: str | None = None,
) -> None:
    """Display a table, in bold where least along axis ``least``, perhaps ``among`` one column."""
    display(HTML(table_html(table, caption, form, least, among)))


def show_folded(title: str, html: str) -> None:
    """Display something that stays closed until the reader asks for it."""
    display(HTML(f'<details class="twin"><summary>{escape(title)}</summary>{html}</details>'))


def encoded(figure: Figure, dpi: int = 150) -> list[str]:
    """The figure as two PNGs in base 64: for a wide screen, and for a phone's finer pixels."""
    wide = plots.as_bytes(figure, dpi=dpi)
    plt.close(figure)  # or Jupyter would show it again
    with plt.rc_context(plots.STYLE):
        narrow = plots.as_bytes(narrowed(figure), dpi=dpi * 4 // 3)
    return [base64.b64encode(picture).decode() for picture in (wide, narrow)]


def image_html(pictures: list[str], alt: str) -> str:
    """The tags for a result of :func:`encoded`."""
    wide, narrow = pictures
    return picture_html(PNG + wide, PNG + narrow, alt)


def picture_html(wide: str, narrow: str, alt: str) -> str:
    """The tags for a picture, given its address for a wide screen and for a phone."""
    return (
        f'<picture><source media="screen and (max-width: 540px)" srcset="{narrow}">'
        f'<img alt="{escape(alt)}" style="max-width:100%" src="{wide}"></picture>'
    )


def table_html(
    table: pd.DataFrame,
    caption: str,
    form: Any = "{:,.0f}",
    least: int | None = None,
    among: str | None = None,
) -> str:
    """The table that :func:`show_table` displays. Its caption wraps even if the table scrolls."""
    if table.index.nlevels == table.columns.nlevels == 1 and table.columns.name is None:
        # The rows' name goes into the corner, and needs no line of its own.
        table = table.rename_axis(index=None, columns=table.index.name)
    numbers = table.select_dtypes("number").columns
    style = table.style.format(escape="html").format(form, subset=numbers, na_rep="")
    if least is not None:
        numbers = numbers if among is None else pd.Index([among])
        grouped = least == 1 and numbers.nlevels > 1  # then within each group of columns
        for _, columns in numbers.to_series().groupby(lambda name: name[0] if grouped else 0):
            style = style.highlight_min(list(columns), axis=least, props="font-weight: bold")
    body = style.to_html(table_attributes='class="results"')
    return f'<p class="table-caption"><em>{escape(caption)}</em></p><div class="wide">{body}</div>'
