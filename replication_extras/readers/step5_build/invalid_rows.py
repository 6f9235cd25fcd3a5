"""Rows that are not contacts: those with no time, no partner, or a weight of 0.

``drop_invalid`` drops them all. Without it, a blank is refused, and the rest count, with a doubt.
"""

from __future__ import annotations

import re
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from replication_extras.readers.account import Notes
from replication_extras.readers.errors import Problem, listed, option, quote, refuse
from replication_extras.readers.options import Options
from replication_extras.readers.spelling.cells import MISSING, NUMBER, ZERO
from replication_extras.readers.step3_choose_columns import Layout

Bools = NDArray[np.bool_]
Coded = tuple[NDArray[Any], list[Any]]  # each row's position among the distinct labels, and those

_DROP = option("drop_invalid", True)
_MARKS = MISSING | {"#DIV/0!", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"}
_NOBODY = {"-1", "-2", "-9", "-99", "-999", "-9999"}
_TOTAL = re.compile(r"(?:grand )?totals?:?|sum", re.IGNORECASE)
_NEARLY_FULL = 0.8  # of pairs times snapshots


def with_times(rows: pd.DataFrame, layout: Layout, options: Options, notes: Notes) -> pd.DataFrame:
    """The rows that have a time. A last row of totals has none, whatever number stands there."""
    labels = rows[list(layout.nodes)].iloc[-1]
    totals = _missing(labels).any() and any(_TOTAL.fullmatch(str(label)) for label in labels)
    if totals and options.drop_invalid and len(rows) > 1:
        notes.add("dropped the last row, which holds totals")
        rows = rows.iloc[:-1]
    times = rows[layout.times[0][0]]
    missing = _missing(times)
    if not missing.any():
        return rows
    if missing.all():
        raise Problem("the time is missing in every row; check columns (--columns)", row=0)
    if not options.drop_invalid:
        mark = times.iloc[np.argmax(missing)]
        marked = isinstance(mark, str) and mark
        fault = f"{quote(mark)} is not a date or a number" if marked else "the time is missing"
        refuse(missing, f"{fault}, {_in(missing)}; fill it in, or {_to_drop(missing)}")
    notes.add(f"dropped {missing.sum():,} row(s) with no time")
    return rows[~missing]


def labels_for_nobody(columns: list[Coded], options: Options, notes: Notes) -> set[Any]:
    """The labels to leave out: a blank, and marks such as ``NA`` or -1."""
    labels = {label for _, distinct in columns for label in distinct}
    marks = {label for label in labels if isinstance(label, str) and label in _MARKS}
    negative = {label for label in labels if str(label)[:1] == "-" and NUMBER.fullmatch(str(label))}
    if all(str(label).removesuffix(".0") in _NOBODY for label in negative):  # else they are ids
        marks |= negative
    if not marks:
        return marks
    rows = _rows_with(columns, marks)
    if rows.all() and (options.drop_invalid or "" in marks):
        raise Problem("a node is missing in every row; check columns (--columns)", row=0)
    if "" in marks and not options.drop_invalid:
        blank = _rows_with(columns, {""})
        refuse(blank, f"a node is missing, {_in(blank)}; fill it in, or {_to_drop(blank)}")
    if options.drop_invalid:
        notes.add(
            f"dropped {rows.sum():,} row(s) with no partner: {listed(sorted(marks, key=str))}"
        )
        return marks
    notes.doubt(
        f"{' or '.join(sorted(map(quote, marks)))} was read as a node, {_in(rows)}; "
        f"if it means nobody, {_to_drop(rows)}"
    )
    return set()


def without_weight(rows: pd.DataFrame, layout: Layout, options: Options, notes: Notes) -> Bools:
    """Which rows to drop for a weight of 0. In a table of all pairs, a missing weight is 0 too."""
    none = np.zeros(len(rows), bool)
    if options.columns is None:
        _doubt_removals(rows, layout, notes)
    columns = layout.weights or layout.possible_weights
    zeros = {k: _zero(rows[k]) for k in columns}
    blanks = {k: _missing(rows[k]) for k in columns}
    if not any(zeros[k].any() or blanks[k].any() for k in columns):
        return none
    if _lists_all_pairs(rows, layout):
        zeros = {k: zeros[k] | blanks[k] for k in columns if not blanks[k].all()}
    elif not layout.weights:
        return none
    titles = [layout.title(k) for k in zeros if zeros[k].any()]
    if not layout.weights and len(titles) > 1:
        notes.doubt(
            f"nearly every pair has a row at every time, and all count as contacts; if one of "
            f"{', '.join(titles)} is 0 where there is none, name it weight and pass {_DROP}"
        )
        return none
    # With several weights, such as one for each direction, any of them makes a contact.
    counted = [zeros[k] for k in zeros if layout.weights or zeros[k].any()]
    empty = np.logical_and.reduce(counted) if counted else none
    if empty.any() and options.drop_invalid:
        notes.add(f"dropped {empty.sum():,} row(s) where {' and '.join(titles)} is 0")
        return empty
    if empty.any():
        notes.doubt(
            f"{' and '.join(titles)} is 0 {_in(empty)}, which count as contacts all the same; "
            f"if 0 means no contact, {_to_drop(empty)}"
        )
    return none


def _doubt_removals(rows: pd.DataFrame, layout: Layout, notes: Notes) -> None:
    for k in layout.weights:
        if rows[k].dtype.kind in "if" and set(rows[k].unique()[:3]) == {-1, 1}:
            notes.doubt(
                f"{layout.title(k)} is always 1 or -1, and both count as contacts; if -1 removes "
                "a link, rewrite the rows with a start and an end, and if not, give columns "
                "(--columns)"
            )


def _in(rows: Bools) -> str:
    return f"in {rows.sum():,} of {len(rows):,} rows"


def _to_drop(rows: Bools) -> str:
    return f"pass {_DROP} to drop {'that row' if rows.sum() == 1 else 'those rows'}"


def _rows_with(columns: list[Coded], wanted: set[Any]) -> Bools:
    found = [np.array([label in wanted for label in labels])[codes] for codes, labels in columns]
    return np.logical_or.reduce(found)


def _missing(column: pd.Series) -> Bools:
    missing = column.isna().to_numpy()
    if column.dtype.kind == "O" and not isinstance(column.dtype, pd.PeriodDtype):
        missing = missing | column.isin(MISSING).to_numpy(bool)
    return missing


def _zero(column: pd.Series) -> Bools:
    codes, distinct = pd.factorize(column, use_na_sentinel=False)
    return np.array([bool(ZERO.fullmatch(str(value).strip())) for value in distinct])[codes]


def _lists_all_pairs(rows: pd.DataFrame, layout: Layout) -> bool:
    nodes, time = list(layout.nodes), list(layout.times[0])
    n_pairs, n_times, n_cells = (
        len(rows[columns].drop_duplicates()) for columns in (nodes, time, nodes + time)
    )
    return min(n_pairs, n_times) > 1 and n_cells >= _NEARLY_FULL * n_pairs * n_times
