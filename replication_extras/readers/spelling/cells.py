"""What one cell looks like: a number, some kind of time, a mark for "no value", or other text."""

from __future__ import annotations

import re

import numpy as np
import pandas as pd
from numpy.typing import NDArray

_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}\.?"
_DAY = r"\d\d?(?:st|nd|rd|th|\.)?"
YEAR_LAST = r"\d\d?[-/.] ?\d\d?[-/.] ?\d{4}|\d\d?[/.]\d\d?[/.]\d\d"
_DATE = (
    r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6},? )?"
    rf"(?P<day>\d{{4}}[-/.]\d\d?(?:[-/.]\d\d?)?|\d{{8}}(?=T)|{YEAR_LAST}"
    rf"|{_DAY}[- /]?{_MONTH},?[- /]?(?:\d{{4}}|\d\d)|{_MONTH} {_DAY},? \d{{4}})"
)
_CLOCK = (
    r"(?P<clock>\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?(?:\s?[ap]m)?|(?<=T)\d{6})"
    r" ?(?P<zone>Z|UTC|GMT|[+-](?:[01]\d|2[0-3])(?::?[0-5]\d)?)?"
)
DATE = re.compile(rf"{_DATE}(?:(?:T|,? +){_CLOCK})?", re.IGNORECASE)
CLOCK = re.compile(_CLOCK, re.IGNORECASE)
NUMBER = re.compile(r"[+-]?(?:\d+(?:[.,]\d*)?|\.\d+)(?:[eE][+-]?\d+)?", re.ASCII)
GROUPED = re.compile(r"\d{1,3}([,.'\u2019\s])\d{3}(?:\1\d{3})*(?:[.,]\d+)?")  # by thousands
ZERO = re.compile(r"[+-]?0+(?:[.,]0*)?|false|no", re.IGNORECASE)
HOURS = r"\d+:\d\d:\d\d(?:\.\d+)?"
# As pandas and Python write them: "0 days 09:00:00", "1 day, 9:00:00", "P0DT9H0M0S".
DURATION = re.compile(rf"-?\d+ days?(?:,? \+?{HOURS})?|P-?\d+DT\d+H\d+M[\d.]+S", re.ASCII)
PERIODS = [
    re.compile(pattern, re.IGNORECASE | re.ASCII)
    for pattern in (
        r"(?P<year>\d{4})[- ]?W(?P<week>\d\d?)(?:-?(?P<weekday>[1-7]))?",  # 2024-W05
        r"(?P<year>\d{4})[- /]?Q(?P<quarter>[1-4])",  # 2024Q1
        r"Q(?P<quarter>[1-4])[- /]?(?P<year>\d{4})",  # Q1 2024
        rf"(?P<month>{_MONTH}|\d\d?(?=[-/]))[- /](?P<year>\d{{4}})",  # Jan 2024, 01/2024
        rf"(?P<year>\d{{4}})[- /](?P<month>{_MONTH})",  # 2024 Jan
        r"(?P<year>\d{4})-(?P<month>\d\d)-(?P<day>\d\d)/\d{4}-\d\d-\d\d",  # pandas' weeks
    )
]
_KINDS = [
    ("number", NUMBER),
    ("date", DATE),
    ("clock", CLOCK),
    ("duration", DURATION),
    *(("period", pattern) for pattern in PERIODS),
    ("grouped", GROUPED),
]
TIME_KINDS = ("date", "period", "duration", "number", "grouped")

# The case matters, since Na and Nan are names.
MISSING = frozenset(
    ["", "NA", "N/A", "n/a", "#N/A", "#NA", "<NA>", "NaN", "nan", "NaT", "NULL", "null"]
) | {"None", "none", "Unknown", "unknown", r"\N", "?", "-", "."}
_INFINITY = ["Inf", "inf", "INF", "Infinity", "infinity"]
BEGINNINGLESS = frozenset(f"-{word}" for word in _INFINITY)
ENDLESS = frozenset([*_INFINITY, "+Inf", "+inf", "present", "Present", "ongoing", "9999-12-31"])


def kind_of(cell: str) -> str:
    """One of ``TIME_KINDS``, ``clock``, other ``text``, or empty."""
    for kind, pattern in _KINDS:
        if pattern.fullmatch(cell):
            return kind
    return "text" if cell else ""


def kinds_of(cells: pd.Index) -> pd.Series:
    """The kinds of up to 1,000 distinct cells, by position. They are the same ones in any order."""
    sample = np.argsort(pd.util.hash_array(cells.to_numpy(object), categorize=False))[:1000]
    return pd.Series([kind_of(cell.strip()) for cell in cells[sample]], sample, dtype=object)


def among(column: pd.Series, words: frozenset[str]) -> NDArray[np.bool_]:
    """Which cells are one of these marks, or what pandas makes of one: infinity, or no value."""
    marks = [float(word) for word in words & {"Inf", "-Inf"}]
    found = column.isna() & ("" in words)
    if column.dtype.kind in "fO":
        found |= column.isin([*marks, *words] if column.dtype.kind == "O" else marks)
    return found.to_numpy(bool)


def is_time(cell: str) -> bool:
    """Whether a cell could be the time of a contact."""
    return kind_of(cell) in TIME_KINDS
