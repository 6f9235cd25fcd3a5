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
from replication_extras.readers.errors import Problem, listed, option, refuse
from replication_extras.readers.options import Options
from replication_extras.readers.spelling.cells import MISSING, NUMBER, among
from replication_extras.readers.step3_choose_columns.layout import Layout

Bools = NDArray[np.bool_]
Coded = tuple[NDArray[Any], list[Any]]  # each row's position among the distinct labels, and those

_DROP = option("drop_invalid", True)
_MARKS = MISSING | {"#DIV/0!", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"}
_NOBODY = {"-1", "-2", "-9", "-99", "-999", "-9999"}
_TOTAL = re.compile(r"(?:grand )?totals?:?|sum", re.IGNORECASE)
_NEARLY_FULL = 0.8  # of pairs times snapshots


def with_times(rows: pd.DataFrame, options: Options, notes: Notes) -> pd.DataFrame:
    """The rows that have a time. A row of totals has none, whatever number stands there."""
    if options.drop_invalid:
        ends = rows.loc[among(rows["source"], MISSING) | among(rows["target"], MISSING)]
        totals = ends[["source", "target"]].map(lambda end: bool(_TOTAL.fullmatch(str(end))))
        if 0 < totals.any(axis=1).sum() < len(rows):
            notes.add("dropped a row that holds totals")
            rows = rows.drop(ends.index[totals.any(axis=1)])
    missing = among(rows["time"], MISSING)
    dropped = _dropped(missing, "the time is missing", options, notes, blank=True)
    return rows[~missing] if dropped else rows


def marks_among(labels: set[Any]) -> set[Any]:
    """The labels that may name nobody: a blank, and marks such as ``NA`` or -1."""
    negative = {label for label in labels if str(label)[:1] == "-" and NUMBER.fullmatch(str(label))}
    are_ids = any(str(label).removesuffix(".0") not in _NOBODY for label in negative)
    return (labels & _MARKS) | (set() if are_ids else negative)


def labels_for_nobody(columns: list[Coded], options: Options, notes: Notes) -> set[Any]:
    """The labels to leave out."""
    marks = marks_among({label for _, distinct in columns for label in distinct})
    blank = "" in marks or options.drop_invalid
    fault = "a node is missing" if blank else f"{listed(sorted(marks, key=str))} was read as a node"
    wanted = {""} if blank and not options.drop_invalid else marks
    found = [np.array([label in wanted for label in labels])[codes] for codes, labels in columns]
    return marks if _dropped(np.logical_or.reduce(found), fault, options, notes, blank) else set()


def without_weight(rows: pd.DataFrame, layout: Layout, options: Options, notes: Notes) -> Bools:
    """Which rows to drop for a weight of 0. In a table of all pairs, a missing weight is 0 too."""
    none = np.zeros(len(rows), bool)
    weights = {str(c): c for c in layout.weights or layout.possible_weights}
    zeros = {title: c.zeros.to_numpy(bool)[rows.index] for title, c in weights.items()}
    blanks = {title: among(c.values, MISSING)[rows.index] for title, c in weights.items()}
    if any(zeros[k].any() or blanks[k].any() for k in weights) and _lists_all_pairs(rows):
        zeros = {k: zeros[k] | blanks[k] for k in weights if not blanks[k].all()}
    elif not layout.weights:
        return none
    if not layout.weights and len(zeros) > 1:
        notes.doubt(
            f"nearly every pair has a row at every time, and all count as contacts; if one of "
            f"{', '.join(zeros)} is 0 where there is none, name it weight and pass {_DROP}"
        )
        return none
    # With several weights, such as one for each direction, any of them makes a contact.
    empty = np.logical_and.reduce(list(zeros.values())) if zeros else none
    return empty if _dropped(empty, f"{' and '.join(zeros)} is 0", options, notes) else none


def _dropped(bad: Bools, fault: str, options: Options, notes: Notes, blank: bool = False) -> bool:
    """Whether there are such rows, and they are to be dropped. If not, refuse or doubt them."""
    if not bad.any():
        return False
    if blank and bad.all():
        raise Problem(f"{fault} in every row; check columns (--columns)", row=0)
    said = f"{fault} in {bad.sum():,} of {len(bad):,} rows"
    if options.drop_invalid:
        notes.add(f"{said}, which were dropped")
    elif blank:
        refuse(bad, f"{said}; fill it in, or pass {_DROP} to drop them")
    else:
        notes.doubt(f"{said}, which count as contacts; if they are not, pass {_DROP} to drop them")
    return options.drop_invalid


def _lists_all_pairs(rows: pd.DataFrame) -> bool:
    subsets = ["source", "target"], ["time"], ["source", "target", "time"]
    n_pairs, n_times, n_cells = (len(rows[subset].drop_duplicates()) for subset in subsets)
    return min(n_pairs, n_times) > 1 and n_cells >= _NEARLY_FULL * n_pairs * n_times
