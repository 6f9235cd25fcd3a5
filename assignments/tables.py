"""The marks as tables: ``marks.csv`` for the teacher, and gradebooks for the platform."""

from __future__ import annotations

import csv
import io
from dataclasses import dataclass, field

from assignments import writing
from assignments.attempts import Attempt
from assignments.course import Course
from assignments.platforms import BLACKBOARD, CANVAS, MOODLE_WORKSHEET
from assignments.roster import Roster

Table = list[list[str | float]]


@dataclass
class Mark:
    student: str
    name: str
    out_of: float
    automatic: float = 0
    written: float = 0
    unmarked: int = 0
    is_final: bool = False  # nothing is left to mark, so students may see it
    attempt: Attempt | None = None
    empty: list[str] = field(default_factory=list)  # the labels of the answers left out
    flags: list[str] = field(default_factory=list)  # what the teacher should look at

    @property
    def total(self) -> float:
        return self.automatic + self.written

    @property
    def note(self) -> str:
        if not self.attempt:
            return "not submitted"
        questions = dict.fromkeys(label.split("-")[0].removeprefix("q") for label in self.empty)
        empty = [f"answers left empty in question {', '.join(questions)}"] if questions else []
        return "; ".join(self.flags + empty)


def write(marks: list[Mark], roster: Roster, course: Course) -> None:
    """Write the tables into the course's folder, and say where they go."""
    files = {course.root / "marks.csv": _csv(_marks(marks, roster))}
    layout = roster.layout
    for name in sorted({mark.name for mark in marks}) if layout.gradebook else []:
        table = _gradebook([mark for mark in marks if mark.name == name], roster)
        # Blackboard asks for quotes. The mark at the start tells a spreadsheet that this is UTF-8.
        text = "\N{BYTE ORDER MARK}" + _csv(table, layout is BLACKBOARD)
        files[course.root / f"gradebook_{name}.csv"] = text
    writing.write(course.root, files)
    table_of_marks, *gradebooks = files
    print(f"The marks are in {table_of_marks}, and the feedback in the folder beside it.")
    for path in gradebooks:
        print(f"For {layout.platform}, upload {path} at {layout.upload}.")
    if gradebooks:
        print("Each lists only the students who are fully marked, and replaces their marks there.")
    if (outdated := course.root / "gradebook.csv").exists():  # version 0.3 wrote it
        print(f"Do not upload {outdated}: it is out of date, and its blanks would clear marks.")


def _marks(marks: list[Mark], roster: Roster) -> Table:
    points = ["automatic", "written", "total", "out_of", "unmarked"]
    table: Table = [["id", "set", *points, "note", "name", "attempt", "file"]]
    for mark in sorted(marks, key=lambda mark: (mark.student, mark.name)):
        row = [mark.student, mark.name, *(getattr(mark, column) for column in points), mark.note]
        row.append(roster.value(mark.student, "name"))
        row += [mark.attempt.number, mark.attempt.origin.file] if mark.attempt else ["", ""]
        table.append(row)
    return table


def _gradebook(marks: list[Mark], roster: Roster) -> Table:
    """One set's final marks. It has no blank, which would clear a mark entered on the platform."""
    name, layout = marks[0].name, roster.layout
    # The roster's own heading for a set has the number by which the platform finds the column.
    heading = next((each for each in roster.header if each.startswith(name)), name)
    table: Table = [[*layout.gradebook, "Grade" if layout is MOODLE_WORKSHEET else heading]]
    if layout is CANVAS:
        table.append(["Points Possible", *[""] * (len(layout.gradebook) - 1), marks[0].out_of])
    for mark in marks:
        who = [roster.value(mark.student, column) for column in layout.gradebook]
        if layout is MOODLE_WORKSHEET and mark.attempt:  # each assignment numbers people afresh
            number = mark.attempt.origin.participant or who[0]
            who = (
                [f"Participant {number}", roster.value(mark.student, "name"), ""] if number else []
            )
        if mark.is_final and any(who):  # the platform does not know someone added by id alone
            table.append([*who, mark.total])
    return table


def _csv(table: Table, quote_all: bool = False) -> str:
    text = io.StringIO()
    writer = csv.writer(
        text, quoting=csv.QUOTE_ALL if quote_all else csv.QUOTE_MINIMAL, lineterminator="\n"
    )
    writer.writerows([_field(value) for value in row] for row in table)
    return text.getvalue()


def _field(value: str | float) -> str:
    """A spreadsheet would run a name such as ``=1+1`` as a formula, but not after an apostrophe."""
    if not isinstance(value, str):
        return f"{value:g}"
    value = "".join(letter if letter.isprintable() else " " for letter in value)
    return f"'{value}" if value.lstrip().startswith(("=", "+", "-", "@")) else value
