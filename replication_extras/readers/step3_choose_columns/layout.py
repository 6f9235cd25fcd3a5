"""The role of each column that is read, and how the columns of one role are joined."""

from __future__ import annotations

from dataclasses import dataclass

import pandas as pd

from replication_extras.readers.spelling import headers
from replication_extras.readers.spelling.cells import MISSING
from replication_extras.readers.step3_choose_columns.column import Column, Role

# What stands before each part of a date, so that the parts read as 2024-W5 or 2024-1-31 9:05.
_BEFORE = {"quarter": "Q", "month": "-", "week": "-W", "day": "-", "minute": ":", "second": ":"}


@dataclass(frozen=True)
class Layout:
    """What each column is for."""

    roles: dict[str, Role]  # the source, the target, the time and perhaps the end
    unused: list[Column]
    weights: list[Column]  # those of the unused whose zeros are not contacts
    possible_weights: list[Column]  # the same, if the table proves to list every pair

    @classmethod
    def of(cls, columns: list[Column], roles: list[Role]) -> Layout:
        """Complete a choice of nodes and times with their clocks and weights."""
        unused = [c for c in columns if not any(c in role for role in roles)]
        weights = [c for c in unused if headers.is_weight(c.name)]
        bare = not any(c.name for c in columns)
        if bare and [c.position for role in roles for c in role] == [0, 1, 3]:
            weights = [c for c in unused[:1] if c.kind == "number"]  # as in KONECT
        possible = [c for c in unused if bare or not headers.is_identifier(c.name)]
        roles = roles[:2] + _with_clocks(roles[2:], unused)
        return cls(
            dict(zip(("source", "target", "time", "end"), roles, strict=False)),
            [c for c in unused if not any(c in role for role in roles)],
            weights,
            [c for c in possible if not weights and c.zeros.any() and not c.counts_rows],
        )

    def positions(self) -> tuple[list[int], list[int]]:
        """The columns to read: those of the nodes, and those of the times."""
        source, target, *times = ([c.position for c in role] for role in self.roles.values())
        return source + target, [k for role in times for k in role]

    def joined(self, rows: pd.DataFrame) -> pd.DataFrame:
        """The rows, with one more column for each role, under that role's name."""
        return rows.assign(**{name: _joined(rows, role) for name, role in self.roles.items()})


def _with_clocks(times: list[Role], unused: list[Column]) -> list[Role]:
    """Give bare dates their clock times, those beside them or the only ones; and the reverse."""
    days = [c for c in unused if c.bare_dates]
    clocks = [c for c in unused if c.kind == "clock" and not headers.is_duration(c.name)]
    moments = [role for role in times if not headers.is_duration(role[0].name)]

    def with_clock(role: Role) -> Role:
        if role in moments and role[0].kind == "clock" and len(days) == 1:
            return days[0], *role
        if role[1:] or not role[0].bare_dates:
            return role
        if len(clocks) == len(moments) == 1:
            return *role, *clocks
        return *role, *(c for c in clocks if c.position == role[0].position + 1)

    return list(map(with_clock, times))


def _joined(rows: pd.DataFrame, role: Role) -> pd.Series:
    """One column from several: a name in parts, a date in parts, or a date and a clock time."""
    if len(role) == 1:
        return rows[role[0].position]
    cells = [_as_text(rows[c.position]) for c in role]
    parts = ["" if c.kind == "clock" else c.part or "" for c in role]
    text = cells[0].str.removesuffix(" 00:00:00")
    if parts[:2] == ["day", "hour"] and role[0].kind == "number":
        text += " days"
    for part, cell in zip(parts[1:], cells[1:], strict=True):
        text += _BEFORE.get(part, " ") + (cell.str.zfill(2) if _BEFORE.get(part) == ":" else cell)
    text += {"hour": ":00:00", "minute": ":00"}.get(parts[-1], "")
    needed = cells if role[-1].kind != "clock" or role[-1].role == "end" else cells[:1]
    return text.str.strip().mask((pd.concat(needed, axis=1) == "").any(axis=1), "").astype(object)


def _as_text(column: pd.Series) -> pd.Series:
    text = column.astype(str).str.strip().str.removesuffix(".0")
    return text.mask(column.isna() | text.isin(MISSING), "")
