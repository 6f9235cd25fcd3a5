"""What the values of a column say about its role. Nothing here depends on the order of rows."""

from __future__ import annotations

from functools import cached_property

import numpy as np
import pandas as pd

from replication_extras.readers.account import Notes
from replication_extras.readers.errors import Problem, quote
from replication_extras.readers.options import Options
from replication_extras.readers.spelling import cells, headers
from replication_extras.readers.spelling.times import LARGEST, compact_dates, parse_times, unix_unit


class Column:
    """One column, with what is known of it worked out when first asked."""

    def __init__(self, position: int, name: str, values: pd.Series) -> None:
        self.position, self.name, self.values = position, name, values
        self.role = next(iter(headers.roles_of([name])), None)  # what its name says that it is
        self.part = headers.date_part(name)  # of a date, if its name is one

    def __str__(self) -> str:
        return quote(self.name) if self.name else f"column {self.position}"

    @cached_property
    def distinct(self) -> pd.Index:
        """The values that occur."""
        found = pd.Index(np.asarray(self.values.dropna().unique()))
        return found[found != ""]

    @cached_property
    def numbers(self) -> pd.Index:
        """The distinct values that are numbers."""
        numbers = pd.Index(pd.to_numeric(self.distinct, errors="coerce"))
        return numbers[np.abs(numbers.astype(float)) < LARGEST].unique()

    @cached_property
    def labels(self) -> pd.Series:
        """The number of rows with each value, in a spelling that compares between columns."""
        counts = self.values.value_counts()
        text = counts.index.astype(str).str.strip().str.replace(r"^0+\B|\.0$", "", regex=True)
        counts = counts.groupby(text.to_numpy(object)).sum()
        return counts[(counts > 0) & ~counts.index.isin(cells.MISSING)]

    @cached_property
    def zeros(self) -> pd.Series:
        """Which rows hold 0, or a word for it."""
        return self.values.isin([v for v in self.distinct if cells.ZERO.fullmatch(str(v).strip())])

    @cached_property
    def kind(self) -> str:
        """The ``kind_of`` most cells, allowing for a few faulty ones."""
        if self.values.dtype.kind in "iufmM":
            return {"m": "duration", "M": "date"}.get(self.values.dtype.kind, "number")
        kinds = cells.kinds_of(self.distinct.astype(str)).tolist()
        most = (k for k in (*cells.TIME_KINDS, "clock") if 2 * kinds.count(k) >= len(kinds) > 0)
        return next(most, "text")

    @property
    def timelike(self) -> bool:
        """Whether the values could be times."""
        return self.kind in cells.TIME_KINDS

    @property
    def nodelike(self) -> bool:
        """Whether the values could be the names of nodes."""
        whole = self.kind == "number" and (self.numbers % 1 == 0).all()
        return whole or self.kind in ("text", "grouped")

    @property
    def bare_dates(self) -> bool:
        """Whether these are dates with no time of day. Spreadsheets and pandas add midnight."""
        spelled = (str(cell).removesuffix(" 00:00:00") for cell in self.distinct)
        return self.kind == "date" and not any(":" in cell for cell in spelled)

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

    def precedes(self, other: Column) -> bool:
        """Whether this column and the other can start and end intervals, some perhaps open."""
        if not (self.timelike and (self.kind, self.absolute) == (other.kind, other.absolute)):
            return False
        closed = ~cells.among(other.values, cells.MISSING | cells.ENDLESS)
        if not closed.any():
            return False
        try:
            both = pd.concat([self.values[closed], other.values[closed]], ignore_index=True)
            times = parse_times(both, Options(), Notes())
        except Problem:
            return False
        return bool((times[: closed.sum()] <= times[closed.sum() :]).all())


Role = tuple[Column, ...]  # the column that holds a node or a time, or several that are joined


def reading(roles: list[Role]) -> str:
    """One way to read the table, and the option that asks for it."""
    a, b, *times = (" + ".join(map(str, role)) for role in roles)
    when = f"at time {times[0]}" if len(times) == 1 else f"from {times[0]} to {times[1]}"
    return f"if {a} meets {b} {when}, pass {as_option(*roles)}"


def as_option(*roles: Role) -> str:
    """The option ``columns``, as Python and the command line spell it."""
    words = ["+".join(str(column.position) for column in role) for role in roles]
    in_python = ", ".join(word if word.isdecimal() else f'"{word}"' for word in words)
    return f"columns=[{in_python}] (--columns {','.join(words)})"
