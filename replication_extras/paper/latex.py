"""Tables as LaTeX that needs no package."""

from __future__ import annotations

import re
from collections.abc import Iterable

import pandas as pd


def table(cells: pd.DataFrame, caption: str, comment: str) -> str:
    """A table of strings, to ``\\input``. Markdown's bold and italics are translated."""
    rows, columns = cells.reset_index(), "l" * cells.index.nlevels + "r" * cells.shape[1]
    head, *body = (" & ".join(row) + r" \\" for row in [rows.columns, *rows.to_numpy()])
    lines = [
        f"% {comment}",
        r"\begin{table}[htp]\centering\small",
        r"\renewcommand{\arraystretch}{1.15}",
        rf"\caption{{{caption}}}\medskip",
        rf"\begin{{tabular}}{{{columns}}}\hline",
        rf"{head}\hline",
        *body,
        r"\hline\end{tabular}",
        r"\end{table}",
    ]
    text = "\n".join([*lines, ""]).replace("--", "-{}-")  # or an option would begin with a dash
    return re.sub(r"\*([^*]+)\*", r"\\emph{\1}", re.sub(r"\*\*(.+?)\*\*", r"\\textbf{\1}", text))


def document(names: Iterable[str], comment: str) -> str:
    """A whole document of the tables in these files, numbered as the paper numbers them."""
    lines = [
        f"% {comment}",
        r"\documentclass{article}",
        r"\renewcommand{\thetable}{\Roman{table}}",
        r"\begin{document}",
        *(rf"\input{{{name}}}" for name in names),
        r"\end{document}",
    ]
    return "\n".join([*lines, ""])
