"""Find the time, or the start and the end, and speak up where another choice is as likely."""

from __future__ import annotations

import re

import numpy as np

from replication_extras.readers.account import Notes
from replication_extras.readers.errors import Problem
from replication_extras.readers.spelling import cells, headers
from replication_extras.readers.step3_choose_columns.column import Column, Role, as_option

_SURELY_ROW_NUMBERS, _PERHAPS_ROW_NUMBERS = 10, 4  # fewer rows may count up by chance
_ON = r"\+?1|on|up|(?:open|add|start|begin|creat|form|connect|join)\w*"
_OFF = r"-1|off|down|(?:clos|remov|delet|end|stop|dissol|disconnect|leav)\w*"
_STATE = r"(?i)(?:link|tie|edge)?.?(?:state|status|change|action|event|on.?off)"  # where 0 is off


def named_times(columns: list[Column]) -> list[Column]:
    """The time, or a start with its end or its duration; nothing if the header does not say."""

    def best(*roles: str) -> list[Column]:
        """Unix times come first, since they have no zone to doubt, and dates next."""
        found = [c for c in columns if c.role in roles]
        found = [c for c in found if c.kind != "clock"] or found
        dated = [c for c in found if c.unix] or [c for c in found if c.kind == "date"]
        if periods := [c for c in found if c.kind in ("period", "duration")]:  # before their years
            found = [c for c in found if c.kind == "number" and not c.part] or periods
        return dated or found

    start, end = best("start") or best("time"), best("end")
    if len(start) == len(end) == 1:
        return start + end
    times = best("time", "start")
    if len(times) != 1 or end:
        return []
    durations = [c for c in columns if headers.is_duration(c.name)]
    # A start may be only the clock time of a date in another column.
    starts = any(c.role == "start" and (c in times or c.kind == "clock") for c in columns)
    return times + durations if starts and len(durations) == 1 else times


def possible_times(others: list[Column]) -> list[list[Role]]:
    """Each way to read a time, or a start and an end, from the columns besides the nodes'."""
    found = [c for c in others if c.timelike and c.role != "measure"]
    if any(c.name for c in others):  # pandas saves an index of dates with no name
        dated = [c for c in found if c.absolute and (not c.name or c.kind != "number")]
        found = [c for c in found if c in dated or not headers.is_identifier(c.name)]
        found = [c for c in found if c.name] or found
    found = [c for c in found if c.absolute] or found
    found = [c for c in found if c.kind in ("date", "number")] or found
    parts = {c.part: c for c in others if c.part and not c.absolute}
    if "year" in parts and parts.keys() & {"month", "week"} and not any(c.absolute for c in found):
        order = ["year", "week"]
        if "month" in parts:
            order = [
                part for part in headers.DATE_PARTS if part in parts.keys() - {"quarter", "week"}
            ]
        named = [c for c in found if c.role == "time" and not c.part]
        return [[role] for role in [tuple(parts[part] for part in order), *zip(named)]]
    open_ends = [c for c in found if c.absolute and cells.among(c.values, frozenset([""])).any()]
    found = [c for c in found if not c.constant or c in open_ends] or found
    ways: list[list[Role]] = [[(c,)] for c in found]
    if len(found) == 2 and all(c.role != "time" for c in others) and found[0].precedes(found[1]):
        return [[(found[0],), (found[1],)], *([] if found[0].absolute else ways)]
    return ways


def doubt_time(columns: list[Column], roles: list[Role], notes: Notes) -> None:
    """Speak up if the one time may be no time, a part of a date, or the start of an interval."""
    nodes, (time, *more) = roles[:2], [c for role in roles[2:] for c in role]
    if more:
        return
    others = [c for c in columns if (c,) not in roles]
    own = f"pass {as_option(*nodes, (time,))}"

    def doubt(guess: str, *times: Role) -> None:
        other = f"pass {as_option(*nodes, *times)}"
        notes.doubt(f"{time} was read as the time; if {guess}, {other}, and if not, {own}")

    part, plain = time.part, not time.absolute
    if plain and time.role not in ("time", "start", "end"):
        one_pair = all(role[0].constant for role in nodes)
        if time.counts_rows and len(time.values) >= _PERHAPS_ROW_NUMBERS and not one_pair:
            if len(time.values) >= _SURELY_ROW_NUMBERS:
                raise Problem(f"has no times: {time} only numbers the rows; if it is one, {own}")
            notes.doubt(f"{time} may only number the rows; if it is the time, {own}")
        elif time.name not in ("", str(time.position)) and not (part or headers.unit_in(time.name)):
            notes.doubt(f"no column is named as the time; if {time} is, as was assumed, {own}")
    if plain and part:
        finer = [
            c for c in others if c.part in headers.DATE_PARTS[headers.DATE_PARTS.index(part) + 1 :]
        ]
        if dated := [c for c in others if c.absolute and c.kind != "duration"]:
            doubt(f"{dated[0]} holds it", (dated[0],))
        elif finer and part in ("year", "day"):
            doubt(f"{finer[0]} belongs to it", (time, *finer))
        elif finer or _wraps_around(time, part):
            notes.doubt(
                f"{time} was read as a count; if it is part of a calendar, and so starts again "
                f"from 1, write whole dates, and if not, {own}"
            )
        return
    may_start = time.role == "start" or (time.role != "time" and time.absolute)
    for c in others:
        if headers.is_duration(c.name) and "dur" in c.name.lower() and time.role != "end":
            return doubt(f"a contact lasts from then for its {c}", (time,), (c,))
        spare = c.role in (None, "target") and not (c.name and headers.is_identifier(c.name))
        if spare and may_start and time.precedes(c):
            return doubt(f"a contact ends at its {c}", (time,), (c,))


def doubt_changes(columns: list[Column], roles: list[Role], notes: Notes) -> None:
    """Speak up if the rows may say when links are switched on and off, and not when they exist."""
    for c in columns:
        marks = list(c.labels.index) if (c,) not in roles and len(c.distinct) <= 3 else []
        ends = f"{_OFF}|0" if re.fullmatch(_STATE, c.name) else _OFF
        on, off = ([m for m in marks if re.fullmatch(p, m, re.IGNORECASE)] for p in (_ON, ends))
        if on and off and len(marks) == 2:
            notes.doubt(
                f"{c} is always {on[0]} or {off[0]}, which looks like a list of changes, but every "
                f"row counts as a contact; if {off[0]} ends a link, write one row with a start and "
                f"an end for each, and if not, pass {as_option(*roles)}"
            )


def _wraps_around(column: Column, part: str) -> bool:
    """Whether days, weeks or months lie at both ends of their range, with a gap between."""
    cycle = {"day": 31, "week": 53, "month": 12}.get(part)
    numbers = np.sort(column.numbers)
    if cycle is None or len(numbers) < 2 or numbers[0] < 1 or numbers[-1] > cycle:
        return False
    return bool(np.diff(numbers).max() > max(cycle / 4, numbers[0] + cycle - numbers[-1]))
