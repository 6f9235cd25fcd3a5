"""Find the time among columns that the header does not settle."""

from __future__ import annotations

from replication_extras.readers.account import Notes
from replication_extras.readers.errors import Problem, listed
from replication_extras.readers.spelling.headers import (
    date_part,
    is_identifier,
    roles_of,
    unit_in,
)
from replication_extras.readers.step3_choose_columns.advice import (
    ask_for_columns,
    columns_option,
    title,
)
from replication_extras.readers.step3_choose_columns.by_content import Column

_SURELY_ROW_NUMBERS, _PERHAPS_ROW_NUMBERS = 10, 4  # fewer rows may count up by chance
_SECONDS_IN_A_DAY = 86_400


def times_by_content(
    names: list[str], columns: list[Column], nodes: list[int], notes: Notes
) -> list[int]:
    """The one column that can be the time, or the two that can be a start and an end."""
    roles = roles_of(names)
    found = [k for k, c in enumerate(columns) if c.timelike and k not in nodes]
    if names:
        found = [k for k in found if _may_be_time(names[k], columns[k])]
        found = [k for k in found if names[k]] or found
    found = [k for k in found if columns[k].absolute] or found
    found = [k for k in found if columns[k].kind not in ("period", "duration")] or found
    if not found:
        raise Problem(
            "has no times: no column holds dates, or numbers other than ids and weights; "
            "if one of those is the time after all, give it in columns (--columns)"
            + (f"; the names are {listed(names)}" if names else "")
        )
    if not columns[found[0]].absolute:
        _refuse_date_in_parts(names)
    found = [k for k in found if not columns[k].constant or _has_open_ends(columns[k])] or found
    if len(found) == 1:
        named = any(found[0] in roles.get(role, []) for role in ("time", "start", "end"))
        if not named and not columns[found[0]].absolute:
            _check_plain_numbers(names, columns, nodes, found[0], notes)
        return found
    first, second = columns[found[0]], columns[found[1]]
    if len(found) == 2 and "time" not in roles and first.absolute and first.precedes(second):
        return found
    these = listed([names[k] for k in found]) if names else str(found[:12])[1:-1]
    doubt = f"the time could be any of columns {these}, or two of them a start and an end"
    raise ask_for_columns(doubt, names, nodes, _running_time(names, columns, found))


def _may_be_time(name: str, column: Column) -> bool:
    if is_identifier(name):  # pandas saves an index of dates with no name
        return column.absolute and (not name or column.kind != "number")
    return "measure" not in roles_of([name])


def _has_open_ends(column: Column) -> bool:
    return column.absolute and bool((column.values.isna() | (column.values == "")).any())


def _check_plain_numbers(
    names: list[str], columns: list[Column], nodes: list[int], time: int, notes: Notes
) -> None:
    """Small numbers are the time only for want of another column."""
    n_rows, chosen = len(columns[time].values), title(names, time)
    confirm = f"if it is the time, pass {columns_option([*nodes, time])}"
    one_pair = all(columns[k].constant for k in nodes)
    if columns[time].counts_rows and n_rows >= _PERHAPS_ROW_NUMBERS and not one_pair:
        if n_rows >= _SURELY_ROW_NUMBERS:
            raise Problem(f"has no times: {chosen} only numbers the rows; {confirm}")
        notes.doubt(f"{chosen} was read as the time, but may only number the rows; {confirm}")
    elif (
        names and not (date_part(names[time]) or unit_in(names[time])) and names[time] != str(time)
    ):
        notes.doubt(f"no column is named as the time, so {chosen} was taken; {confirm}")


def _refuse_date_in_parts(names: list[str]) -> None:
    parts = {part: name for name in names if (part := date_part(name))}
    if {"year", "month"} <= parts.keys():
        fields = [p for p in parts if p not in ("quarter", "week")]
        given = ", ".join(f"{part}=frame[{parts[part]!r}]" for part in fields)
        join = f"pd.to_datetime(dict({given}{'' if 'day' in parts else ', day=1'}))"
    elif {"year", "week"} <= parts.keys():
        fields = ["year", "week"]
        join = " + '-W' + ".join(f"frame[{parts[part]!r}].astype(str)" for part in fields)
    else:
        return
    message = f"the date is split between columns {listed([parts[part] for part in fields])}"
    raise Problem(message, recipe=[f"frame['date'] = {join}"])


def _running_time(names: list[str], columns: list[Column], found: list[int]) -> list[int]:
    """The column to suggest: the only one that is not a part of a date, or a time of day."""
    whole = [k for k in found if names and not date_part(names[k])]
    if len(whole) == 1 and columns[whole[0]].kind == "number":
        named = whole[0] in roles_of(names).get("time", [])
        return whole if named and columns[whole[0]].numbers.max() > _SECONDS_IN_A_DAY else []
    return []
