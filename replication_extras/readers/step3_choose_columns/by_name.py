"""Find columns by the caller's word, or by the header's."""

from __future__ import annotations

from collections.abc import Sequence
from numbers import Integral

from replication_extras.readers.errors import Problem, listed, quote
from replication_extras.readers.spelling.headers import date_part, is_duration, roles_of
from replication_extras.readers.step3_choose_columns.advice import ask_for_columns
from replication_extras.readers.step3_choose_columns.by_content import Column, overlap


def wanted_columns(wanted: Sequence[str | int], names: list[str], width: int) -> list[int]:
    """The positions that the option ``columns`` stands for."""
    found, folded = [], [name.casefold() for name in names]
    for column in wanted.split(",") if isinstance(wanted, str) else wanted:
        name = str(column).strip()
        matches = [k for k, other in enumerate(names) if other == name]
        matches = matches or [k for k, other in enumerate(folded) if other == name.casefold()]
        if isinstance(column, Integral) or not matches:
            matches = [k for k in range(width) if str(k) == name]
        if len(matches) != 1:
            known = f"the names are {listed(names)}, and " if names else "there is no header, and "
            raise Problem(
                f"columns asks for {quote(name)}, which names {len(matches)} columns; "
                f"{known}positions run from 0 to {width - 1}"
            )
        found += matches
    if len(found) not in (3, 4) or len(set(found)) < len(found):
        raise Problem("columns takes different columns for source, target, time and perhaps end")
    return found


def named_nodes(names: list[str], columns: list[Column]) -> list[int]:
    """The source and the target, or nothing if the header does not say."""
    roles = roles_of(names)
    source, target = (
        [k for k in roles.get(role, []) if columns[k].kind != "date"]
        for role in ("source", "target")
    )
    if len(source) == len(target) == 1:
        return source + target
    if source and target:
        times = named_times(names, columns, [])
        raise ask_for_columns("several columns could be the nodes", names, times=times)
    taken = {k for role in ("time", "start", "end", "measure") for k in roles.get(role, [])}
    others = [k for k, name in enumerate(names) if name and k not in taken]
    return others if len(others) == 2 and roles.keys() & {"time", "start"} else []


def named_node_and_partner(names: list[str], columns: list[Column]) -> list[int]:
    """If the header names one node: that, and the only other text that shares its labels."""
    roles = roles_of(names)
    named = roles.get("source", []) + roles.get("target", [])
    if len(named) != 1 or columns[named[0]].kind != "text":
        return []
    texts = [k for k, column in enumerate(columns) if column.kind == "text" and k != named[0]]
    partners = [k for k in texts if overlap(columns[named[0]], columns[k])]
    if len(partners) != 1:
        return []
    return named + partners if "source" in roles else partners + named


def named_times(names: list[str], columns: list[Column], nodes: list[int]) -> list[int]:
    """The time, or a start with its end or its duration; nothing if the header does not say."""
    roles = roles_of(names)

    def best(*wanted: str) -> list[int]:
        found = [k for role in wanted for k in roles.get(role, []) if k not in nodes]
        return _likeliest([k for k in found if columns[k].kind != "clock"] or found, names, columns)

    start, end = best("start") or best("time"), best("end")
    if len(start) == len(end) == 1:
        return start + end
    times = best("time", "start")
    if len(times) != 1 or end:
        return []
    durations = [k for k, name in enumerate(names) if is_duration(name) and k not in nodes]
    starts = roles.get("start", [])  # perhaps only the clock time of a date in another column
    is_start = times[0] in starts or any(columns[k].kind == "clock" for k in starts)
    return times + durations if is_start and len(durations) == 1 else times


def _likeliest(found: list[int], names: list[str], columns: list[Column]) -> list[int]:
    """Of columns named as times, Unix times come first, since they have no zone to doubt.

    Dates come next. A period such as 2024-W05 goes before a part of a date, such as its year.
    """
    unix = [k for k in found if columns[k].unix]
    dates = [k for k in found if columns[k].kind == "date"]
    if others := [k for k in found if columns[k].kind in ("period", "duration")]:
        numbers = [k for k in found if columns[k].kind == "number" and not date_part(names[k])]
        found = numbers or others
    return unix or dates or found
