"""Take over the folders of version 0.2, which kept no list of the files that it wrote."""

from __future__ import annotations

from pathlib import Path

from assignments import attempts, writing
from assignments.course import Course
from assignments.inbox import Origin
from assignments.planting import PLANTERS

APOLOGY = (
    "This notebook could not be graded. Either the file is damaged, or one of its cells crashed "
    "Python.\n"
)


def upgrade_course(course: Course) -> None:
    """Nothing tells whether the teacher has changed the marks or feedback, so copies are kept."""
    if not course.has_keys() or (course.root / writing.LIST).exists():
        return
    submitted = {
        (student, name): path
        for student in course.students()
        for name in PLANTERS
        if (path := course.notebook("submitted", name, student)).exists()
    }
    results = [course.feedback(student, name) for student, name in submitted]
    results = [
        path for path in [*results, course.root / "marks.csv"] if submitted and path.exists()
    ]
    copies = {course.root / "earlier" / p.relative_to(course.root): p.read_bytes() for p in results}
    writing.write(course.root, copies)
    for (student, name), path in submitted.items():
        attempts.keep(course, student, name, Origin(f"{student}/{path.name}"), path.read_bytes())
        apology = course.feedback(student, name).with_suffix(".txt")
        if writing.holds(apology, APOLOGY):  # such a notebook now gets a page like any other
            apology.unlink()

    patterns = ["students/*/*.json", "source/*/*.ipynb", "submitted/*/*/*.json"]
    others = [path for pattern in patterns for path in course.root.glob(pattern)]
    writing.adopt(course.root, [*results, *submitted.values(), *others])
    if results:
        print(f"Copies of the marks and feedback so far are in {course.root / 'earlier'}.")


def upgrade_handouts(course: Course, out: Path) -> None:
    """A folder is ours if it has the student's data, and a notebook if nobody has worked in it."""
    if not course.has_keys() or (out / writing.LIST).exists():
        return
    ours: list[Path] = []
    for student in course.students():
        for name in PLANTERS:
            data, notebook = course.data(student, name), course.notebook("release", name)
            for original in filter(Path.exists, [data, notebook]):
                if writing.holds(out / student / original.name, original.read_bytes()):
                    ours += [out / student / original.name]
                    ours += (out / student).glob("replication-0.2.0-py3-none-any.whl")
    if ours:
        writing.adopt(out, set(ours))
