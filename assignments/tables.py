"""The marks as tables: ``marks.csv`` for the teacher, and a gradebook for the platform."""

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
    attempt: Attempt | None = None
    empty: list[str] = field(default_factory=list)  # the labels of the answers left out
    flags: list[str] = field(default_factory=list)  # what the teacher should look at

    @property
    def total(self) -> float:
        return self.automatic + self.written

    @property
    def final(self) -> float | str:
        """The total, once there is nothing left to mark. Students see what is uploaded."""
        return self.total if self.attempt and not self.unmarked else ""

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
    for file, table in _gradebooks(marks, roster).items():
        # Blackboard asks for quotes. The mark at the start tells a spreadsheet that this is UTF-8.
        files[course.root / file] = "\N{BYTE ORDER MARK}" + _csv(table, layout is BLACKBOARD)
    writing.write(course.root, files)
    table_of_marks, *gradebooks = files
    print(f"The marks are in {table_of_marks}, and the feedback in the folder beside it.")
    for path in gradebooks:
        print(f"For {layout.platform}, upload {path} at {layout.upload}.")


def _marks(marks: list[Mark], roster: Roster) -> Table:
    points = ["automatic", "written", "total", "out_of", "unmarked"]
    table: Table = [["id", "set", *points, "note", "name", "attempt", "file"]]
    for mark in sorted(marks, key=lambda mark: (mark.student, mark.name)):
        row = [mark.student, mark.name, *(getattr(mark, column) for column in points), mark.note]
        row.append(roster.value(mark.student, "name"))
        row += [mark.attempt.number, mark.attempt.origin.file] if mark.attempt else ["", ""]
        table.append(row)
    return table


def _gradebooks(marks: list[Mark], roster: Roster) -> dict[str, Table]:
    columns = roster.layout.gradebook
    out_of = {mark.name: mark.out_of for mark in marks}
    if not columns:
        return {}
    if roster.layout is MOODLE_WORKSHEET:
        return {f"gradebook_{name}.csv": _worksheet(name, marks, roster) for name in out_of}

    table: Table = [[*columns, *(_heading(name, roster) for name in out_of)]]
    if roster.layout is CANVAS:
        table.append(["Points Possible", *[""] * (len(columns) - 1), *out_of.values()])
    final = {(mark.student, mark.name): mark.final for mark in marks}
    for student in roster.rows:
        who = [roster.value(student, column) for column in columns]
        if any(who):  # the platform does not know someone who was added by id alone
            table.append([*who, *(final[student, name] for name in out_of)])
    return {"gradebook.csv": table}


def _heading(name: str, roster: Roster) -> str:
    """The roster's own heading for a set has the number by which the platform finds the column."""
    return next((heading for heading in roster.header if heading.startswith(name)), name)


def _worksheet(name: str, marks: list[Mark], roster: Roster) -> Table:
    """Each assignment numbers its participants afresh, so the numbers come from its download."""
    table: Table = [[*MOODLE_WORKSHEET.gradebook, "Grade"]]
    for mark in marks:
        if mark.name == name and mark.attempt:
            number = mark.attempt.origin.participant or roster.value(mark.student, "identifier")
            if number:
                who = roster.value(mark.student, "name")
                table.append([f"Participant {number}", who, "", mark.final])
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
