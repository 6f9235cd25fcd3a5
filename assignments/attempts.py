"""Keep every notebook that a student hands in, and choose the one that counts.

An attempt is ``<number>.ipynb``, exactly as it came, with its origin in ``<number>.json``.
A file that came instead of a notebook, such as a PDF, is an empty attempt whose origin says so.
"""

from __future__ import annotations

import json
from collections import defaultdict
from dataclasses import asdict, dataclass, replace
from datetime import datetime
from itertools import product
from pathlib import Path, PurePosixPath

from assignments import inbox, writing
from assignments.cells import read_cells, which_set
from assignments.course import Course, CourseError
from assignments.inbox import File, Origin
from assignments.merging import merge
from assignments.planting import PLANTERS
from assignments.roster import Roster

HIDDEN = "is a hidden file"


@dataclass(frozen=True)
class Attempt:
    number: int
    origin: Origin
    content: bytes


def collect(path: Path, course: Course, roster: Roster, due: datetime | None = None) -> list[str]:
    """Keep what is new in a folder or zip. Return a line for each file that will not be graded."""
    handouts = {name: course.notebook("release", name).read_bytes() for name in PLANTERS}
    sets = {name: read_cells(handout) or [] for name, handout in handouts.items()}
    found, strays, left = defaultdict(list), defaultdict(list), []
    for file in inbox.files(path, course):
        owners, cells = inbox.whose(file, roster), read_cells(file.content)
        name = (cells and which_set(cells, sets)) or _named(file)
        if reason := _why_not(file, list(owners), name, is_notebook=cells is not None):
            left.append(f"{_printable(file.name)} {reason}")
        for student, origin in owners.items() if reason != HIDDEN else []:
            if due and origin.date > due.isoformat():
                origin = replace(origin, late=True)
            if reason:
                strays[student, name].append((File(file.name), replace(origin, refused=left[-1])))
            else:
                found[student, name].append((file, origin))
    if not (names := {name for _, name in found or strays if name}):
        example = f"{next(iter(roster.rows))}/{next(iter(PLANTERS))}.ipynb"
        raise CourseError(
            "\n  ".join([f"{path} holds no submission. One would be named {example}.", *left])
        )
    for student, name in product(roster.rows, names):  # a stray that names no set may be for any
        found.setdefault((student, name), strays[student, name] + strays[student, ""])

    for (student, name), files in found.items():
        for file, origin in sorted(files, key=lambda pair: (pair[1].stamp, pair[0].saved)):
            keep(course, student, name, origin, file.content)
        counted = latest(course, student, name)
        left += [
            f"{_printable(file.name)} is kept, but {_printable(counted.origin.file)} counts"
            for file, _ in files
            if counted and file.content not in (counted.content, b"")
        ]
    return left


def keep(course: Course, student: str, name: str, origin: Origin, content: bytes) -> None:
    """Add an attempt. One that was seen before stays where it is, so an old zip undoes nothing."""
    folder = course.attempts(student, name)
    numbers = [int(path.stem) for path in folder.glob("*") if path.stem.isdecimal()]
    number = max(numbers, default=0) + 1
    for earlier in attempts(course, student, name):
        is_same = (earlier.content, earlier.origin.refused) == (content, origin.refused)
        if is_same and origin.stamp in (0, earlier.origin.stamp):
            if not origin.late or earlier.origin.late or origin.file != earlier.origin.file:
                return
            number = earlier.number  # only now is it known to be late
    files: dict[Path, str | bytes] = {folder / f"{number}.ipynb": content}
    files[folder / f"{number}.json"] = json.dumps(asdict(origin), indent=1)
    writing.write(course.root, files)


def attempts(course: Course, student: str, name: str) -> list[Attempt]:
    """In the order in which they were collected."""
    found = []
    for record in course.attempts(student, name).glob("*.json"):
        if record.stem.isdecimal() and (notebook := record.with_suffix(".ipynb")).exists():
            origin = Origin(**json.loads(record.read_bytes()))
            found.append(Attempt(int(record.stem), origin, notebook.read_bytes()))
    return sorted(found, key=lambda attempt: attempt.number)


def latest(course: Course, student: str, name: str) -> Attempt | None:
    """The last to be collected, unless the platform says that another was handed in after it.

    An untouched handout or a damaged file never takes the place of real work.
    """
    candidates = attempts(course, student, name)
    if len(candidates) > 1:
        handout = course.notebook("release", name).read_bytes()
        worked = [each for each in candidates if merge(read_cells(each.content), handout).work]
        candidates = worked or candidates
    counted, newest = None, 0
    for attempt in candidates:
        if not attempt.origin.stamp or attempt.origin.stamp >= newest:
            counted, newest = attempt, max(newest, attempt.origin.stamp)
    return counted


def _named(file: File) -> str:
    """The set that a file's name claims, for when its contents do not tell."""
    return next((name for name in PLANTERS if name in PurePosixPath(file.name.lower()).name), "")


def _why_not(file: File, owners: list[str], name: str, is_notebook: bool) -> str:
    if any(part.startswith((".", "__MACOSX")) for part in file.name.split("/") if part != "."):
        return HIDDEN
    if file.refused:
        return file.refused
    if not name or not (is_notebook or ".ipynb" in file.name.lower()):
        return "is none of the problem sets" if is_notebook else "is not a notebook"
    if len(owners) > 1:
        return f"could belong to any of {', '.join(owners)}"
    return "" if owners else "belongs to nobody on the roster"


def _printable(name: str) -> str:
    return "".join(letter if letter.isprintable() else "?" for letter in name)
