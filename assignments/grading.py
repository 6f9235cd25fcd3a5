"""Have nbgrader run the attempts that count, and write the marks and the feedback."""

from __future__ import annotations

import json
import shutil
from collections import defaultdict
from datetime import datetime
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import nbformat
from nbformat import NotebookNode
from nbgrader.api import Gradebook

from assignments import attempts, programs, tables, writing
from assignments.carrying import Carried, carry, without_code
from assignments.cells import read_cells
from assignments.course import Course, CourseError
from assignments.planting import PLANTERS
from assignments.roster import Roster, class_roster
from assignments.tables import Mark
from assignments.upgrading import upgrade_course

CRASHED = "could not be run: it crashed Python, so its code is shown as comments"


def grade(
    submissions: Path,
    course: Course,
    seconds: int,
    newer: Roster | None = None,
    due: datetime | None = None,
) -> None:
    """Run what is new or changed, then write the marks and the feedback for all so far."""
    if seconds < 1:
        raise CourseError(f"--seconds must be at least 1, not {seconds}")
    students = course.students()
    upgrade_course(course)
    roster = class_roster(course, newer)
    if strangers := [student for student in roster.rows if student not in students]:
        print(f"Never given the sets, and so left out: {', '.join(strangers)}")
        roster.rows = {student: roster.rows[student] for student in students}
    left = attempts.collect(submissions, course, roster, due)
    writing.write(course.root, roster.as_file(course))

    with Gradebook(f"sqlite:///{course.root / 'gradebook.db'}") as gradebook:
        marks = [
            mark
            for name in PLANTERS
            if any(course.root.glob(f"attempts/*/{name}/*.ipynb"))
            for mark in _grade_set(name, course, gradebook, seconds)
        ]
    for line in left:
        print(f"NOT GRADED: {line}")
    for mark in marks:
        if mark.flags:
            print(f"CHECK: {mark.student} {mark.name}: {'; '.join(mark.flags)}")
    tables.write(marks, roster, course)
    if unmarked := sum(mark.unmarked for mark in marks):
        print(f"Written answers left to mark: {unmarked}. Run `make marking`, then grade again.")


def _grade_set(name: str, course: Course, gradebook: Gradebook, seconds: int) -> list[Mark]:
    handout = course.notebook("release", name).read_bytes()
    marks, authors = [], defaultdict(list)
    for student in course.students():
        marks.append(mark := Mark(student, name, gradebook.find_assignment(name).max_score))
        if not (attempt := attempts.latest(course, student, name)):
            continue
        carried = carry(read_cells(attempt.content), handout)
        mark.attempt, mark.empty = attempt, carried.empty
        mark.flags += ["late"] * attempt.origin.late + carried.warnings
        if (total := len(attempts.attempts(course, student, name))) > attempt.number:
            mark.flags.append(f"attempt {attempt.number} of {total} counts")
        authors[carried.work].append(mark)

        ran = _run(student, name, carried.notebook, course, seconds)
        gradebook.db.expire_all()  # another process has written to it
        submission = gradebook.find_submission_notebook(name, name, student)
        failed = _add_points(mark, submission.grades)
        if not ran:
            mark.flags.insert(0, CRASHED)
        elif failed and carried.work:
            graded = nbformat.read(course.notebook("autograded", name, student), as_version=4)
            mark.flags += suspicions(carried, graded, failed)
        _feedback(student, name, course, submission)

    for work, same in authors.items():
        for mark in same if work and len(same) > 1 else []:
            others = ", ".join(other.student for other in same if other is not mark)
            mark.flags.append(f"identical to the work of {others}")
    return marks


def suspicions(carried: Carried, graded: NotebookNode, failed: list[str]) -> list[str]:
    """Reasons why tests may have failed although the student's answers were right."""
    expected = {"AssertionError", "NotImplementedError"}
    if any("answer" in label for label in carried.empty):
        expected.add("NameError")
    errors: dict[str, str] = {}
    for cell in graded.cells:
        for output in cell.get("outputs", []):
            if output.output_type == "error" and output.ename not in expected:
                errors.setdefault(output.ename, cell.id)
    found = [f"{label} stopped with {error}" for error, label in errors.items()]
    found += [f"{label} passed for the student" for label in failed if label in carried.passed]
    return found + carried.doubts


def _run(student: str, name: str, notebook: NotebookNode, course: Course, seconds: int) -> bool:
    """Grade the notebook unless that has been done, and say whether its code could be run.

    If not, it is graded without its code, so that it still appears in the marking pages.
    """
    target, graded = (
        course.notebook(stage, name, student) for stage in ("submitted", "autograded")
    )
    beside = {  # the teacher's copies, whatever the student handed in
        target.with_suffix(".json"): course.data(student, name).read_bytes(),
        target.with_name("key.json"): course.key(student, name).read_bytes(),
    }
    versions = [
        (True, beside | {target: nbformat.writes(notebook).encode()}),
        (False, beside | {target: nbformat.writes(without_code(notebook)).encode()}),
    ]
    done = course.done(student, name)
    for has_code, files in versions:
        if done.exists() and all(writing.holds(*file) for file in files.items()):
            return has_code
    print(f"Running {student} {name}", flush=True)
    if graded.exists():
        print("  It was graded before. Any marks that you gave by hand are kept: check them.")

    # nbgrader fails a test that writes to stderr, as a progress bar does, unless that is dropped.
    options = ["--force", "--IgnorePattern.enabled=True", "--IgnorePattern.pattern=^"]
    options += [f"--student={student}", f"--Execute.timeout={seconds}"]
    for has_code, files in versions:
        writing.check(course.root, files)
        shutil.rmtree(graded.parent, ignore_errors=True)
        writing.write(course.root, files)
        log = course.log(name, student) if has_code else course.log(name, student, "without code")
        if programs.nbgrader(course, "autograde", name, *options, log=log):
            done.write_text("null")
            return has_code
    raise CourseError(f"nbgrader fails even without the student's code. See {log}")


def _add_points(mark: Mark, grades: list[Any]) -> list[str]:
    """Return the labels of the tests that lost points, unless the teacher has ruled on them."""
    tests = [each for each in grades if each.cell_type == "code"]
    written = [each for each in grades if each.cell_type != "code"]
    mark.automatic = sum(each.score for each in tests)
    mark.written = sum(each.score for each in written)
    mark.unmarked = sum(each.auto_score is None and each.manual_score is None for each in written)
    return sorted(t.name for t in tests if t.score < t.max_score and t.manual_score is None)


def _feedback(student: str, name: str, course: Course, submission: Any) -> None:
    """Write the page, unless it already shows these marks and comments."""
    page, done = course.feedback(student, name), course.done(student, name)
    shown = {each.name: each.score for each in submission.grades}
    shown |= {f"{each.name} comment": each.comment for each in submission.comments}
    if page.exists() and json.loads(done.read_bytes()) == shown:
        return
    if page.exists() and not writing.is_ours(course.root, page):
        print(f"{page} has been changed by hand, so it was not brought up to date.")
        return
    # nbgrader would empty the folder of the page, and copy the key into it.
    with TemporaryDirectory() as folder:
        options = [f"--student={student}", f"--CourseDirectory.feedback_directory={folder}"]
        log = course.log(name, student, "feedback")
        if programs.nbgrader(course, "generate_feedback", name, *options, log=log):
            writing.write(course.root, {page: Path(folder, student, name, page.name).read_bytes()})
            done.write_text(json.dumps(shown))
        else:
            print(f"The feedback for {student} {name} could not be written. See {log}")
