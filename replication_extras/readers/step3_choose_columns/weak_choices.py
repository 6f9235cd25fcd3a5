"""Speak up where the columns were chosen without the caller, and another reading is as likely."""

from __future__ import annotations

from itertools import combinations

import numpy as np

from replication_extras.readers.account import Notes
from replication_extras.readers.spelling.headers import (
    DATE_PARTS,
    date_part,
    is_duration,
    is_identifier,
    roles_of,
)
from replication_extras.readers.step3_choose_columns.advice import columns_option, title
from replication_extras.readers.step3_choose_columns.by_content import Column, overlap

_MOST_COMPARED = 12  # columns, each with every other


def doubt_nodes(
    names: list[str], columns: list[Column], nodes: list[int], times: list[int], notes: Notes
) -> None:
    """The two columns share no label, though two others do."""
    if overlap(columns[nodes[0]], columns[nodes[1]]):
        return
    texts = [k for k, column in enumerate(columns) if column.kind == "text" and k not in times]
    for a, b in combinations(texts[:_MOST_COMPARED], 2):
        if overlap(columns[a], columns[b]):
            notes.doubt(
                f"{title(names, nodes[0])} and {title(names, nodes[1])} were read as the nodes, "
                f"but share no label; if {title(names, a)} and {title(names, b)} are the nodes, "
                f"pass {columns_option([a, b, *times])}, "
                f"and if not, pass {columns_option(nodes + times)}"
            )
            return


def doubt_time(
    names: list[str], columns: list[Column], nodes: list[int], time: int, notes: Notes
) -> None:
    """The one time is only a part of a date, or a column beside it may say when contacts end."""
    others = [k for k in range(len(names)) if k not in (*nodes, time)]
    if date_part(names[time]) and not columns[time].absolute:
        doubt = _part_of_a_date(names, columns, nodes, time, others)
    else:
        doubt = _unused_end(names, columns, nodes, time, others)
    if doubt:
        notes.doubt(f"{doubt}, and if not, pass {columns_option([*nodes, time])}")


def _unused_end(
    names: list[str], columns: list[Column], nodes: list[int], time: int, others: list[int]
) -> str | None:
    role = roles_of([names[time]])
    may_start = "start" in role or ("time" not in role and columns[time].absolute)
    for k in others:
        if is_duration(names[k]) and "dur" in names[k].lower() and "end" not in role:
            guess = f"it lasts from then for its {title(names, k)}"
        elif (names[k] and is_identifier(names[k])) or roles_of([names[k]]).keys() - {"target"}:
            continue
        elif may_start and columns[time].precedes(columns[k]):
            guess = f"it ends at its {title(names, k)}"
        else:
            continue
        return (
            f"each contact counts only at its {title(names, time)}; "
            f"if {guess}, pass {columns_option([*nodes, time, k])}"
        )
    return None


def _part_of_a_date(
    names: list[str], columns: list[Column], nodes: list[int], time: int, others: list[int]
) -> str | None:
    chosen, part = title(names, time), str(date_part(names[time]))
    if dated := [k for k in others if columns[k].absolute and columns[k].kind != "duration"]:
        return (
            f"{chosen} was read as the time; if {title(names, dated[0])} holds it, "
            f"pass {columns_option([*nodes, dated[0]])}"
        )
    finer = DATE_PARTS[DATE_PARTS.index(part) + 1 :]
    if unused := [k for k in others if date_part(names[k]) in finer]:
        return (
            f"{chosen} was read as the time, without {title(names, unused[0])}; "
            "if that matters, join the two in one column"
        )
    if _wraps_around(columns[time], part):
        return (
            f"{chosen} was read as a count; "
            "if it starts again from 1, as a calendar's does, write whole dates"
        )
    return None


def _wraps_around(column: Column, part: str) -> bool:
    """Whether days, weeks or months lie at both ends of their range, with a gap between."""
    cycle = {"day": 31, "week": 53, "month": 12}.get(part)
    numbers = np.sort(column.numbers)
    if cycle is None or len(numbers) < 2 or numbers[0] < 1 or numbers[-1] > cycle:
        return False
    return bool(np.diff(numbers).max() > max(cycle / 4, numbers[0] + cycle - numbers[-1]))
