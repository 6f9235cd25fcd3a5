"""Figures and tables with captions, in a form that suits both Jupyter and the book."""

from __future__ import annotations

import base64
import re
from html import escape
from typing import Any

import matplotlib.pyplot as plt
import pandas as pd
from IPython.display import HTML, Markdown, display
from matplotlib.figure import Figure

from replication_extras import plots
from replication_extras.notebook.narrow import narrowed

SVG = "data:image/svg+xml;base64,"
BLANK = ">&nbsp;<"  # what pandas writes in an empty heading
TYPE = "Helvetica, Arial, sans-serif"  # as in book.css and drawing.js
STYLE: dict[Any, Any] = plots.STYLE | {
    "font.sans-serif": ["Arial", "Liberation Sans", "DejaVu Sans"],  # two have Helvetica's widths
    "mathtext.fontset": "custom",  # formulas in the same font
    "mathtext.cal": "sans:italic",
    "svg.hashsalt": "book",  # the same figure gives the same file
}


def show(figure: Figure, caption: str, alt: str) -> None:
    """Display a figure with its caption and a description for those who cannot see it."""
    # Jupyter shows a PNG even in a notebook that it does not trust. The book takes the SVGs.
    png = base64.b64encode(plots.as_bytes(figure)).decode()
    metadata = {"image/png": {"alt": alt, "width": 750}, "layouts": layouts(figure)}
    display({"image/png": png}, raw=True, metadata=metadata)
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


def layouts(figure: Figure) -> list[str]:
    """The figure as two SVGs: for a wide screen, and for a phone."""
    plt.close(figure)  # or Jupyter would show it again
    with plt.rc_context(STYLE):
        drawn = [plots.as_bytes(each, "svg", 200).decode() for each in (figure, narrowed(figure))]
    # The reader may lack this machine's fonts. The page's type replaces them, and the file's date.
    font = f"<style>* {{ font-family: {TYPE} !important }}</style>"
    return [re.sub("<metadata>.*</metadata>", font, svg, flags=re.DOTALL) for svg in drawn]


def picture_html(svgs: list[str], alt: str) -> str:
    """The tags for a picture in its two :func:`layouts`."""
    wide, narrow = (SVG + base64.b64encode(svg.encode()).decode() for svg in svgs)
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
    # pandas gives the rows' names a line of their own. They go into the corner, if that is empty.
    corner = table.index.names if not any(table.columns.names) else []
    if corner:
        table = table.rename_axis(index=[None] * len(corner))
    numbers = table.select_dtypes("number").columns
    style = table.style.format(escape="html").format(form, subset=numbers, na_rep="")
    if least is not None:
        numbers = numbers if among is None else pd.Index([among])
        grouped = least == 1 and numbers.nlevels > 1  # then within each group of columns
        for _, columns in numbers.to_series().groupby(lambda name: name[0] if grouped else 0):
            style = style.highlight_min(list(columns), axis=least, props="font-weight: bold")
    body = style.to_html(table_attributes='class="results"')
    for name in reversed(corner):
        before, _, after = body.rpartition(BLANK)
        body = f"{before}>{escape(str(name or ''))}<{after}"
    return f'<p class="table-caption">{escape(caption)}</p><div class="wide">{body}</div>'
