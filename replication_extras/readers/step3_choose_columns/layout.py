"""The role of each column that is read."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import pandas as pd

from replication_extras.readers.account import Notes
from replication_extras.readers.spelling.cells import MISSING, ZERO
from replication_extras.readers.spelling.headers import is_duration, is_identifier, is_weight
from replication_extras.readers.step3_choose_columns.advice import ask_for_columns, title
from replication_extras.readers.step3_choose_columns.by_content import Column, node_columns
from replication_extras.readers.step3_choose_columns.by_name import (
    named_node_and_partner,
    named_nodes,
    named_times,
    wanted_columns,
)
from replication_extras.readers.step3_choose_columns.dialects import refuse_timesets
from replication_extras.readers.step3_choose_columns.time_column import times_by_content
from replication_extras.readers.step3_choose_columns.weak_choices import doubt_nodes, doubt_time


@dataclass(frozen=True)
class Layout:
    """Positions of columns."""

    names: list[str]  # of every column; empty text if there is no header
    nodes: tuple[int, int]
    times: tuple[tuple[int, ...], ...]  # one, or a start and an end; each may be a date and a clock
    weights: tuple[int, ...]  # whose zeros are not contacts
    possible_weights: tuple[int, ...]  # the same, if the table proves to list every pair

    def numbers(self) -> list[int]:
        """The columns to read besides the nodes'."""
        return [*(k for time in self.times for k in time), *self.weights, *self.possible_weights]

    def time_columns(self, rows: pd.DataFrame) -> list[pd.Series]:
        """The time, or the start and the end, under their names and with any clock joined on."""
        columns = [
            (_joined(rows[day], rows[clock[0]]) if clock else rows[day]).rename(self.names[day])
            for day, *clock in self.times
        ]
        if len(self.times) == 2 and self.times[0][0] == self.times[1][0]:  # one date for both
            columns[1] = columns[1].mask(_as_text(rows[self.times[1][1]]) == "", "")
        return columns

    def title(self, k: int) -> str:
        """A column as a message names it."""
        return title(self.names, k)

    def described(self) -> tuple[str, ...]:
        """The source, the target and the times, in words."""
        groups = [*((k,) for k in self.nodes), *self.times]
        return tuple(" + ".join(self.names[k] or self.title(k) for k in group) for group in groups)

    def unused(self) -> list[str]:
        """The columns that are neither nodes nor times, in words."""
        used = {*self.nodes, *(k for time in self.times for k in time)}
        return [self.title(k) for k in range(len(self.names)) if k not in used]


def choose_columns(
    names: list[str],
    sample: pd.DataFrame,
    whole: Callable[[], pd.DataFrame],
    wanted: Sequence[str | int] | None,
    notes: Notes,
) -> Layout:
    """The layout of a table. ``whole`` gives every row, and is called only if names fall short."""
    columns = _columns(sample)
    if wanted is None:
        columns, (source, target), times = _find(names, columns, whole, notes)
    else:
        source, target, *times = wanted_columns(wanted, names, len(columns))
        refuse_timesets(names and [names[times[0]]], [columns[times[0]]])
    unused = [k for k in range(len(columns)) if k not in (source, target, *times)]
    weights = [k for k in unused if names and is_weight(names[k])]
    if not names and (source, target, *times) == (0, 1, 3) and columns[2].kind == "number":
        weights = [2]  # as in KONECT and Network Repository
    possible = [k for k in unused if not weights and _may_be_weight(names, k, sample)]
    names = names or [""] * len(columns)
    joined = _with_clocks(times, unused, names, columns)
    return Layout(names, (source, target), joined, tuple(weights), tuple(possible))


def _find(
    names: list[str], columns: list[Column], whole: Callable[[], pd.DataFrame], notes: Notes
) -> tuple[list[Column], list[int], list[int]]:
    """The columns that were judged, and those of the nodes and the times."""
    nodes = named_nodes(names, columns)
    times = named_times(names, columns, nodes)
    if not times or columns[times[0]].kind == "text":
        refuse_timesets(names, columns)
    if not nodes or not times:
        columns, named = _columns(whole()), bool(nodes)
        nodes = nodes or named_node_and_partner(names, columns) or node_columns(columns, times)
        if not nodes:
            doubt = "cannot tell which columns are the nodes and the time"
            raise ask_for_columns(doubt, names, times=times)
        times = times or times_by_content(names, columns, nodes, notes)
        if not named:
            doubt_nodes(names, columns, nodes, times, notes)
    if len(times) == 1:
        doubt_time(names or [""] * len(columns), columns, nodes, times[0], notes)
    return columns, nodes, times


def _columns(frame: pd.DataFrame) -> list[Column]:
    return [Column(frame.iloc[:, k]) for k in range(frame.shape[1])]


def _may_be_weight(names: list[str], k: int, sample: pd.DataFrame) -> bool:
    if names and is_identifier(names[k]):
        return False
    cells = [str(cell) for cell in sample.iloc[:, k]]
    return any(map(ZERO.fullmatch, cells)) and not Column(pd.Series(cells)).counts_rows


def _with_clocks(
    times: list[int], unused: list[int], names: list[str], columns: list[Column]
) -> tuple[tuple[int, ...], ...]:
    """Give bare dates their clock times, those beside them or the only ones; and the reverse."""
    days = [k for k in unused if columns[k].kind == "date" and not columns[k].has_clock]
    clocks = [k for k in unused if columns[k].kind == "clock" and not is_duration(names[k])]
    moments = [k for k in times if not is_duration(names[k])]

    def with_clock(k: int) -> tuple[int, ...]:
        if k in moments and columns[k].kind == "clock" and len(days) == 1:
            return days[0], k
        if columns[k].kind != "date" or columns[k].has_clock:
            return (k,)
        if len(clocks) == len(moments) == 1:
            return k, clocks[0]
        return (k, k + 1) if k + 1 in clocks else (k,)

    return tuple(map(with_clock, times))


def _joined(days: pd.Series, clocks: pd.Series) -> pd.Series:
    dates = _as_text(days).str.removesuffix(" 00:00:00")
    return (dates + " " + _as_text(clocks)).str.strip().mask(dates == "", "").astype(object)


def _as_text(column: pd.Series) -> pd.Series:
    text = column.astype(str)
    return text.mask(column.isna() | text.isin(MISSING), "")
