"""Read a roster as a platform exports it, and remember who is who."""

from __future__ import annotations

import csv
import io
import json
import re
from codecs import BOM_UTF16_BE, BOM_UTF16_LE
from collections.abc import Collection
from dataclasses import asdict, dataclass
from pathlib import Path

from assignments.course import Course, CourseError
from assignments.platforms import CANVAS, LAYOUTS, Layout

ID = re.compile(r"[A-Za-z0-9]([A-Za-z0-9_.@+'-]*[A-Za-z0-9])?")
FILE = "students/roster.json"
CANVAS_NOT_STUDENTS = ("Points Possible", "Student, Test", "Test Student")

Row = dict[str, str]  # by the column's name in lower case


@dataclass
class Roster:
    """The class. All values are text, so that an id keeps its leading zeros."""

    header: list[str]
    column: str  # the one that holds the ids
    rows: dict[str, Row]  # by id

    @property
    def layout(self) -> Layout:
        return _layout(self.header)

    def value(self, student: str, column: str) -> str:
        return self.rows[student].get(column.lower(), "")

    def logins(self) -> tuple[str, dict[str, str]]:
        """A column by which all students can find themselves, and each one's entry in it."""
        for column in self.layout.logins:
            logins = {student: self.value(student, column) for student in self.rows}
            if len({login.lower() for login in logins.values() if login}) == len(self.rows):
                return column, logins
        return self.column, {student: student for student in self.rows}

    def as_file(self, course: Course) -> dict[Path, str]:
        return {course.root / FILE: json.dumps(asdict(self), indent=1)}


def class_roster(course: Course, newer: Roster | None = None) -> Roster:
    """All who were given the sets, with what the rosters so far and a newer one say of them."""
    roster = Roster(["id"], "id", {})
    if (course.root / FILE).exists():
        roster = Roster(**json.loads((course.root / FILE).read_bytes()))
    rows = {s: roster.rows.get(s, {}) for s in course.students()} if course.has_keys() else {}
    if newer:
        rows |= {student: rows.get(student, {}) | row for student, row in newer.rows.items()}
        if newer.layout.gradebook or not roster.layout.gradebook:  # a bare id forgets no platform
            roster = newer
    return Roster(roster.header, roster.column, rows)


def read_roster(path: Path, column: str = "", known: Collection[str] = ()) -> Roster:
    """The students by the ids in ``column``, or else in the column that suits ``known`` best."""
    header, table = _table(path)
    names = [name.lower() for name in header]
    lines = {k: _completed(dict(zip(names, line, strict=False))) for k, line in table.items()}
    if "lastname" in names and "student" not in names:  # Canvas can export the name in two parts
        header = ["Student", *header]
    if _layout(header) is CANVAS:
        lines = {
            number: row
            for number, row in lines.items()
            if row["student"] not in CANVAS_NOT_STUDENTS and (row["student"] or row.get("id"))
        }
    column = _id_column(path, header, lines.values(), column, known)

    spelling = {student.lower(): student for student in known}  # some file systems ignore case
    rows: dict[str, Row] = {}
    for number, row in lines.items():
        student = row.get(column.lower(), "")
        where = f"{path}, line {number}: the id {student!r}"
        if not ID.fullmatch(student):
            raise CourseError(
                f"{where} must be letters and digits, with any of _ . @ + ' - between. It is from "
                f'the column {column!r}; ARGS="--id COLUMN" names another.'
            )
        student = spelling.setdefault(student.lower(), student)
        if student in rows:
            raise CourseError(f"{where} appears twice")
        rows[student] = row
    if not rows:
        raise CourseError(f"{path} lists no students")
    return Roster(header, column, rows)


def _table(path: Path) -> tuple[list[str], dict[int, list[str]]]:
    """The header, and the other lines by their numbers."""
    if not path.is_file():
        raise CourseError(f"there is no roster at {path}")
    content = path.read_bytes()
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise CourseError(f"{path} is a workbook. Export the roster as CSV, or save it as CSV.")
    try:
        utf_16 = content.startswith((BOM_UTF16_LE, BOM_UTF16_BE))
        text = content.decode("utf-16" if utf_16 else "utf-8-sig")
    except UnicodeDecodeError:  # as Excel saves it in western Europe and the Americas
        text = content.decode("cp1252", errors="replace").removeprefix("ï»¿")
    delimiter = max(",;\t", key=text.partition("\n")[0].count)
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=delimiter)
    try:
        header = [name.strip() for name in next(reader, [])]
        lines = [(reader.line_num, [field.strip() for field in line]) for line in reader]
    except csv.Error as error:
        raise CourseError(f"{path}, line {reader.line_num}: {error}") from error
    return header, {number: line for number, line in lines if any(line)}


def _layout(header: list[str]) -> Layout:
    names = {name.lower() for name in header}
    return next(each for each in LAYOUTS if names >= {sign.lower() for sign in each.signs})


def _completed(row: Row) -> Row:
    """Add the whole name, and reduce Moodle's "Participant 7001" to its number."""
    first = row.get("first name") or row.get("firstname", "")
    last = row.get("last name") or row.get("lastname") or row.get("surname", "")
    name = row.get("student") or row.get("full name") or f"{first} {last}".strip()
    row = {"name": name, "student": name, "last name": last} | row
    if "identifier" in row:
        row["identifier"] = row["identifier"].removeprefix("Participant").strip()
    return row


def _id_column(
    path: Path, header: list[str], rows: Collection[Row], asked: str, known: Collection[str]
) -> str:
    present = {name.lower(): name for name in header}
    wanted = [asked] if asked else ["id", *_layout(header).ids]
    columns = [present[name.lower()] for name in wanted if name.lower() in present]
    if not columns:
        raise CourseError(
            f"{path} needs a column {wanted[0]!r}; it has {header}. "
            'To name the one with the ids, add ARGS="--id COLUMN".'
        )
    # A class keeps its ids, or everyone would get new numbers.
    ids = {student.lower() for student in known}
    return max(columns, key=lambda c: sum(row.get(c.lower(), "").lower() in ids for row in rows))
