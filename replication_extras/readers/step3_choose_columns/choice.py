"""Choose the columns: by the caller's word, or by the evidence. If that is split, ask."""

from __future__ import annotations

import re
from collections.abc import Sequence

import pandas as pd

from replication_extras.readers.account import Notes
from replication_extras.readers.errors import Problem, listed, option, quote
from replication_extras.readers.options import Options
from replication_extras.readers.step3_choose_columns import node_columns, time_column
from replication_extras.readers.step3_choose_columns.column import Column, Role, reading
from replication_extras.readers.step3_choose_columns.layout import Layout
from replication_extras.readers.step3_choose_columns.node_columns import Ends

_KONECT = re.compile(rb"\s*%\s*(sym|asym|bip)\s+\w+[ \t]*\n")
_MOST_READINGS = 8


def columns_of(rows: pd.DataFrame, names: list[str] | None) -> list[Column]:
    """The columns of a table, under the names in its header, if it has one."""
    return [Column(k, names[k] if names else "", rows[k]) for k in range(rows.shape[1])]


def is_plain(columns: list[Column], options: Options) -> bool:
    """Whether names or the option settle every column's role, so that values need not be seen."""
    if options.columns:
        return len(options.columns) == len(columns)
    times = [c for c in time_column.named_times(columns) if not c.part]  # may wrap round
    return len(node_columns.named_ends(columns)) == 1 and len(times) == len(columns) - 2 > 0


def choose_columns(
    columns: list[Column], options: Options, notes: Notes, time: Column | None = None
) -> Layout:
    """The layout of a table. A ``time`` that is known already is not sought."""
    if options.columns is not None:
        roles = _wanted(options.columns, columns, time)
    else:
        roles = _by_evidence(columns, [time] if time else time_column.named_times(columns))
        node_columns.doubt_ends(columns, roles, notes)
        time_column.doubt_changes(columns, roles, notes)
        if time is None:
            time_column.doubt_time(columns, roles, notes)
    if len(roles[0] + roles[1]) == 2 and not options.groups:
        node_columns.doubt_merged(columns, roles, notes)
    return Layout.of(columns, roles)


def konect_columns(data: bytes, width: int) -> list[int] | None:
    """The columns of a file with KONECT's first line."""
    konect = _KONECT.match(data)
    if konect and konect[1] == b"bip":
        raise Problem(
            "is a bipartite KONECT network, where one number names two nodes; "
            "relabel one side, then pass columns=[0, 1, 3] (--columns 0,1,3)"
        )
    if konect and width < 4:
        raise Problem(
            "has no times, which KONECT keeps in a fourth column; "
            "if the third holds them, pass columns=[0, 1, 2] (--columns 0,1,2)"
        )
    return [0, 1, 3] if konect else None


def _wanted(wanted: Sequence[str | int], columns: list[Column], time: Column | None) -> list[Role]:
    """The columns that the option ``columns`` stands for."""

    def find(word: object) -> Role:
        name = str(word).strip()
        named = [c for c in columns if c.name.casefold() == name.casefold() and word == str(word)]
        found = [c for c in named if c.name == name] or named
        found = found or [c for c in columns if str(c.position) == name]
        if not found and "+" in name:
            return tuple(c for part in name.split("+") for c in find(part))
        if len(found) != 1:
            raise Problem(
                f"columns asks for {quote(name)}, which names {len(found)}; {_all(columns)}"
            )
        return (found[0],)

    roles = [find(word) for word in wanted]
    roles += [(time,)] if time and len(roles) == 2 else []
    if not 3 <= len(set(roles)) == len(roles) <= 4:
        raise Problem("columns takes different columns for source, target, time and perhaps end")
    return roles


def _by_evidence(columns: list[Column], times: list[Column]) -> list[Role]:
    """The one reading that the header and the values allow."""

    def readings(pairs: list[Ends]) -> list[list[Role]]:
        found = []
        for ends in pairs:
            others = [c for c in columns if c not in (ends.a, ends.b)]
            ways = [[(c,) for c in times]] if times else time_column.possible_times(others)
            found += [[*ends.roles, *way] for way in ways]
        return found

    usual, likely = node_columns.likely_ends(columns, times)
    if len(usual) == 1 and len(found := readings(usual)) == 1:
        return found[0]
    if not (found := readings(likely)) and likely:
        raise Problem(
            "has no times: no column holds dates, or numbers other than ids and weights; if one "
            "of those is the time after all, give it in columns (--columns), and if the file is "
            f"one snapshot, pass its folder; {_all(columns)}"
        )
    raise _question(found, columns)


def _question(readings: list[list[Role]], columns: list[Column]) -> Problem:
    """A refusal with a line for each reading, which the command line turns into a command."""
    spells = [roles for roles in readings if len(roles) == 4 and _are_spells(roles)]
    if spells:  # so other columns that share their values are times, and not nodes
        readings = [roles for roles in readings if any(roles[:2] == each[:2] for each in spells)]
    doubt = "cannot tell which columns are the nodes and the time"
    if grouped := [v for c in columns if c.kind == "grouped" for v in c.distinct[:1]]:
        doubt += f", perhaps as {quote(grouped[0])} has separators between its thousands"
    advice = (
        "give source, target, time and perhaps end in columns (--columns), or a group, its member "
        f"and the time with {option('groups', True)}; {_all(columns)}"
    )
    ways = [f"  {reading(roles)}" for roles in readings[:_MOST_READINGS]]
    return Problem("\n".join([doubt, *ways, f"Otherwise {advice}" if ways else f"So {advice}"]))


def _are_spells(roles: list[Role]) -> bool:
    """Whether no interval starts before the last one of the same pair has ended."""
    rows = pd.concat([role[0].values for role in roles], axis=1, keys=["a", "b", "start", "end"])
    rows = rows.assign(**{k: pd.to_numeric(rows[k], errors="coerce") for k in ("start", "end")})
    rows = rows.drop_duplicates().sort_values(["start", "end"])
    return not (rows["start"] < rows.groupby(["a", "b"], observed=True)["end"].shift()).any()


def _all(columns: list[Column]) -> str:
    names = [c.name for c in columns]
    header = f"the names are {listed(names)}" if any(names) else "there is no header"
    return f"{header}, and positions run from 0 to {len(names) - 1}"
