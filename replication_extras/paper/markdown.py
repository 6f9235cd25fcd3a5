"""Tables as Markdown, for the reports."""

from __future__ import annotations

from typing import Any

import pandas as pd


def table(rows: pd.DataFrame) -> str:
    """The columns of a table under their names. Its index is left out."""
    lines = [list(rows.columns), ["---"] * rows.shape[1], *rows.map(_cell).to_numpy()]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def _cell(value: Any) -> str:
    if pd.isna(value):
        return ""
    return f"{value:,.2f}" if isinstance(value, float) else str(value)
