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
    wide, narrow = encoded(figure), _for_phones(figure)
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


def encoded(figure: Figure, dpi: int = 150) -> str:
    """The figure as a PNG in base 64. It is closed, so that Jupyter does not show it again."""
    picture = base64.b64encode(plots.as_bytes(figure, dpi=dpi)).decode()
    plt.close(figure)
    return picture


def _for_phones(figure: Figure, dpi: int = 150) -> str:
    with plt.rc_context(plots.STYLE):
        return encoded(narrowed(figure), dpi * 4 // 3)  # their pixels are finer


def figure_html(figure: Figure, alt: str, dpi: int = 150) -> str:
    """The tags for a figure, in both its layouts."""
    return picture_html(PNG + encoded(figure, dpi), PNG + _for_phones(figure, dpi), alt)


def picture_html(wide: str, narrow: str, alt: str) -> str:
    """The tags for a picture, given its address for a wide screen and for a phone."""
    return (
        f'<picture><source media="screen and (max-width: 540px)" srcset="{narrow}">'
        f'<img alt="{escape(alt)}" style="max-width:100%" src="{wide}"></picture>'
    )


def image_html(picture: str, alt: str) -> str:
    """The tag for a result of :func:`encoded`."""
    return f'<img alt="{escape(alt)}" style="max-width:100%" src="{PNG}{picture}">'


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
