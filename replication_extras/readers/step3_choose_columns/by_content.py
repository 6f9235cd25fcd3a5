"""What the values of a column say about its role. Nothing here depends on the order of rows."""

from __future__ import annotations

from functools import cached_property

import numpy as np
import pandas as pd

from replication_extras.readers.account import Notes
from replication_extras.readers.errors import Problem
from replication_extras.readers.options import Options
from replication_extras.readers.spelling.cells import ENDLESS, MISSING, TIME_KINDS, kind_of
from replication_extras.readers.spelling.times import LARGEST, compact_dates, parse_times, unix_unit


class Column:
    """One column, with what is known of it worked out when first asked."""

    def __init__(self, values: pd.Series) -> None:
        self.values = values

    @cached_property
    def distinct(self) -> pd.Index:
        """The values that occur."""
        return pd.Index(np.asarray(self.values.dropna().unique())).drop("", errors="ignore")

    @cached_property
    def numbers(self) -> pd.Index:
        """The distinct values that are numbers."""
        numbers = pd.Index(pd.to_numeric(self.distinct, errors="coerce"))
        return numbers[np.abs(numbers.astype(float)) < LARGEST].unique()

    @cached_property
    def kind(self) -> str:
        """The ``kind_of`` most cells, allowing for a few faulty ones."""
        if self.values.dtype.kind in "iufm":
            return "duration" if self.values.dtype.kind == "m" else "number"
        if self.values.dtype.kind == "M" or isinstance(self.values.dtype, pd.PeriodDtype):
            return "date"
        cells = self.distinct.astype(str)
        if len(cells) > 1000:  # a sample that is the same in any order
            cells = cells[np.argpartition(pd.util.hash_array(cells.to_numpy()), 1000)[:1000]]
        kinds = [kind_of(cell.strip()) for cell in cells]
        order = ("date", "period", "duration", "clock", "number")
        return next((k for k in order if 2 * kinds.count(k) >= len(kinds) > 0), "text")

    @property
    def timelike(self) -> bool:
        """Whether the values could be times."""
        return self.kind in TIME_KINDS

    @property
    def has_clock(self) -> bool:
        """Whether dates come with a time of day. Spreadsheets and pandas add midnight to all."""
        return any(":" in str(v).removesuffix(" 00:00:00") for v in self.distinct[:300])

    @cached_property
    def unix(self) -> bool:
        """Whether the values are typically Unix times."""
        if self.kind != "number" or not len(self.numbers):
            return False
        typical = float(np.median(self.numbers))
        return unix_unit(typical, typical) is not None

    @cached_property
    def absolute(self) -> bool:
        """Whether the values can only be times: dates, written out or as numbers, or the like."""
        if self.kind != "number" or not len(self.numbers):
            return self.kind in ("date", "period", "duration")
        return self.unix or compact_dates(self.numbers.to_numpy()) is not None

    @property
    def constant(self) -> bool:
        """Whether every row has the same value."""
        return len(self.distinct) == 1

    @property
    def counts_rows(self) -> bool:
        """Whether the values are 0, 1, 2, ... or 1, 2, 3, ..., with one row for each."""
        n = len(self.values)
        if self.kind != "number" or len(self.numbers) != n:
            return False
        return any(self.numbers.isin(range(first, first + n)).all() for first in (0, 1))

    @property
    def labels(self) -> pd.Index:
        """The distinct values, in a form that compares between columns."""
        if self.kind == "number":
            return self.numbers
        return self.distinct.astype(str).str.strip().unique()

    def precedes(self, other: Column) -> bool:
        """Whether this column and the other can start and end intervals, some perhaps open."""
        if not (self.timelike and (self.kind, self.absolute) == (other.kind, other.absolute)):
            return False
        closed = other.values.notna() & ~other.values.astype(str).isin(MISSING | ENDLESS)
        if not closed.any():
            return False
        try:
            both = pd.concat([self.values[closed], other.values[closed]], ignore_index=True)
            times = parse_times(both, Options(), Notes())
        except Problem:
            return False
        return bool((times[: closed.sum()] <= times[closed.sum() :]).all())


def node_columns(columns: list[Column], times: list[int]) -> list[int]:
    """The nodes' columns, as in ``i j ... t`` or ``t i j ...``; none if the evidence is split."""
    if times:
        others = [k for k in range(len(columns)) if k not in times][:3]
        pairs = [pair for pair in (others[:2], others[1:]) if len(pair) == 2]
        pairs = [pair for pair in pairs if _alike(*(columns[k] for k in pair))]
        shared = [pair for pair in pairs if overlap(*(columns[k] for k in pair)) > 0]
        return shared[0] if len(shared) == 1 else pairs[0] if len(pairs) == 1 else []
    a, b, c = columns[:3]
    nodes_first = any(later.timelike for later in columns[2:]) and _may_be_nodes(a, b)
    time_first = a.timelike and _may_be_nodes(b, c)
    if nodes_first and time_first:
        nodes_first = _speaks_for(a, b, c, columns[2:]) or _unit_weights(columns)
        time_first = _speaks_for(c, b, a, [a])
    elif time_first and not _alike(b, c):
        return []
    return [] if nodes_first == time_first else [0, 1] if nodes_first else [1, 2]


def _may_be_nodes(*columns: Column) -> bool:
    return all(
        c.kind == "text" or (c.kind == "number" and (c.numbers % 1 == 0).all()) for c in columns
    )


def _alike(a: Column, b: Column) -> bool:
    return _may_be_nodes(a, b) and (a.kind == b.kind or overlap(a, b) > 0)


def _unit_weights(columns: list[Column]) -> bool:
    return len(columns) > 3 and columns[3].timelike and list(columns[2].labels) == [1]


def overlap(a: Column, b: Column) -> float:
    """The share of their labels that two columns have in common."""
    x, y = (c.labels if a.kind == b.kind else c.distinct.astype(str) for c in (a, b))
    shared = int((x.isin(y) & ~x.astype(str).isin(MISSING)).sum())
    return shared / max(len(x) + len(y) - shared, 1)


def _loops(a: Column, b: Column) -> bool:
    return bool((a.values.to_numpy() == b.values.to_numpy()).any())


def _speaks_for(node: Column, middle: Column, rival: Column, times: list[Column]) -> bool:
    """Whether anything shows that ``node``, not ``rival``, is the partner of the middle column."""
    if node.kind != middle.kind:
        return False
    if any(time.absolute for time in times) and not (node.absolute or middle.absolute):
        return True
    if middle.constant and node.constant != rival.constant:
        return node.constant  # one pair over time, rather than one node in one snapshot
    shared, rival_shared = overlap(node, middle), overlap(rival, middle)
    if not shared or middle.kind != "number" or not len(rival.numbers):
        return shared > rival_shared == 0
    ids = node.numbers.union(middle.numbers)
    return bool(
        rival.numbers.min() > ids.max()
        or rival.numbers.max() < ids.min()
        or (shared >= 2 * rival_shared and shared * len(ids) >= 5)
        or (shared >= max(0.5, rival_shared) and _loops(rival, middle) and not _loops(node, middle))
    )
