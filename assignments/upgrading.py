"""Take over the folders of version 0.2, which kept no list of the files that it wrote."""

from __future__ import annotations

from itertools import product
from pathlib import Path

from assignments import attempts, writing
from assignments.course import Course
from assignments.inbox import Origin
from assignments.planting import PLANTERS

APOLOGY = (
    b"This notebook could not be graded. Either the file is damaged, or one of its cells crashed "
    b"Python.\n"
)


def upgrade_course(course: Course) -> None:
    """Nothing tells whether the teacher has changed the marks or feedback, so copies are kept."""
    if not course.has_keys() or (course.root / writing.LIST).exists():
        return
    patterns = ["students/*/*.json", "source/*/*.ipynb", "submitted/*/*/*.json"]
    ours = {path: path.read_bytes() for each in patterns for path in course.root.glob(each)}
    for student, name in product(course.students(), PLANTERS):
        if not (path := course.notebook("submitted", name, student)).exists():
            continue
        ours[path], page = path.read_bytes(), course.feedback(student, name)
        for result in filter(Path.exists, [page, course.root / "marks.csv"]):
            copy = course.root / "earlier" / result.relative_to(course.root)
            ours[result] = ours[copy] = result.read_bytes()
        if _has_lines(apology := page.with_suffix(".txt"), APOLOGY):
            apology.unlink()  # such a notebook now gets a page like any other
        attempts.keep(course, student, name, Origin(f"{student}/{path.name}"), ours[path])
    writing.write(course.root, ours)  # a file that is written as it stands is only listed
    if (course.root / "earlier").exists():
        print(f"Copies of the marks and feedback so far are in {course.root / 'earlier'}.")


def upgrade_handouts(course: Course, out: Path) -> None:
    """A folder is ours if it has the student's data, and a notebook if nobody has worked in it."""
    if not course.has_keys() or (out / writing.LIST).exists():
        return
    ours: list[Path] = []
    for student, name in product(course.students(), PLANTERS):
        data, notebook = course.data(student, name), course.notebook("release", name)
        for original in filter(Path.exists, [data, notebook]):
            if _has_lines(handed := out / student / original.name, original.read_bytes()):
                ours += [handed, *handed.parent.glob("replication-0.2.0-py3-none-any.whl")]
    if ours:
        writing.write(out, {path: path.read_bytes() for path in ours})


def _has_lines(path: Path, content: bytes) -> bool:
    """Whether the file holds this text, with the line ends of any system."""
    return path.is_file() and path.read_bytes().splitlines() == content.splitlines()
