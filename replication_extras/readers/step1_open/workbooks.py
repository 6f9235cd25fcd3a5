"""One sheet of an xlsx workbook, rewritten as CSV."""

from __future__ import annotations

import csv
import io
import warnings
from datetime import timedelta
from itertools import islice
from typing import Any

import pandas as pd

from replication_extras.readers.errors import Problem, option, quote

_SHEET_ROWS = 2**20


def sheet_as_csv(packed: bytes, sheet: str | None) -> tuple[bytes, str]:
    """The text and the sheet's name. Each row is a line, so messages give its row numbers."""
    import openpyxl  # slow to import, and seldom needed

    out = io.StringIO()
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            book = openpyxl.load_workbook(io.BytesIO(packed), read_only=True, data_only=True)
            for page in book.worksheets:
                page.reset_dimensions()
            sheet = _choose_sheet(book.worksheets, sheet)
            csv.writer(out, lineterminator="\n").writerows(
                map(_as_text, row) for row in islice(book[sheet].values, _SHEET_ROWS)
            )
    except Problem:
        raise
    except Exception as error:  # openpyxl lets through whatever its XML parsing raises
        raise Problem(f"the workbook is damaged ({error}); save it again") from None
    return out.getvalue().encode(), sheet


def _choose_sheet(pages: list[Any], wanted: str | None) -> str:
    """The sheet asked for, or the only one wide enough to hold contacts."""
    widths = {
        page.title: max((len(row) - row.count(None) for row in islice(page.values, 100)), default=0)
        for page in pages
    }
    tables = [title for title, width in widths.items() if width >= min(3, max(widths.values()))]
    if wanted in widths or (wanted is None and len(tables) == 1):
        return wanted or tables[0]
    raise Problem(
        f"the sheets are {', '.join(map(quote, widths))}; "
        f"choose one, as in {option('sheet', tables[0])}"
    )


def _as_text(cell: Any) -> str:
    if isinstance(cell, timedelta):  # Python writes a short one as it does a time of day
        return str(pd.Timedelta(cell))
    return "" if cell is None else str(cell).replace("\n", " ").replace("\r", "")
