"""Have nbgrader run the attempts that count, and write the marks and the feedback."""

from __future__ import annotations

import json
import re
import shutil
from collections import defaultdict
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import nbformat
from nbformat import NotebookNode
from nbgrader.api import Gradebook, MissingEntry
from nbgrader.converters import Autograde

from assignments import attempts, nbgrader_calls, tables, writing
from assignments.cells import read_cells
from assignments.course import Course, CourseError
from assignments.merging import Merged, merge
from assignments.planting import PLANTERS
from assignments.roster import Roster, class_roster
from assignments.running import Execute
from assignments.tables import Mark
from assignments.upgrading import upgrade_course

EXPECTED = (None, "AssertionError", "NotImplementedError")  # of a wrong answer, or of none
CHANGED = "changed after it was marked"
# nbgrader's own steps, but for the first, which runs the cells.
STEPS = [Execute, *Autograde.autograde_preprocessors.default()[1:]]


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

    marks = []
    with Gradebook(f"sqlite:///{course.root / 'gradebook.db'}") as gradebook:
        for name in PLANTERS:
            if any(course.root.glob(f"attempts/*/{name}/*.ipynb")):
                marks += _grade_set(name, course, roster, gradebook, seconds)
    for line in left:
        print(f"NOT GRADED: {line}")
    for mark in marks:
        if mark.flags:
            print(f"CHECK: {mark.student} {mark.name}: {'; '.join(mark.flags)}")
    tables.write(marks, roster, course)
    if unmarked := sum(mark.unmarked for mark in marks):
        print(f"Written answers left to mark: {unmarked}. Run `make marking`, then grade again.")


def _grade_set(
    name: str, course: Course, roster: Roster, gradebook: Gradebook, seconds: int
) -> list[Mark]:
    handout = course.notebook("release", name).read_bytes()
    marks, authors = [], defaultdict(list)
    for student in course.students():
        marks.append(mark := Mark(student, name, gradebook.find_assignment(name).max_score))
        if not (attempt := attempts.latest(course, student, name)):
            continue
        merged = merge(read_cells(attempt.content), handout)
        mark.attempt, mark.empty = attempt, merged.empty
        made = attempts.attempts(course, student, name)
        since = made if attempt.origin.refused else made[made.index(attempt) :]
        mark.flags += ["late"] * attempt.origin.late
        mark.flags += [] if attempt.origin.refused else merged.warnings
        mark.flags += [each.origin.refused for each in since if each.origin.refused]
        if (total := len(made)) > attempt.number:
            mark.flags.append(f"attempt {attempt.number} of {total} counts")
        # Any column will do, since a newer roster may take its logins from another.
        own = {each.lower() for each in ["", student, *roster.rows[student].values()]}
        mark.flags += [f"typed the login {each!r}, not theirs" for each in merged.logins - own]
        authors[merged.work].append(mark)

        if (before := course.notebook("submitted", name, student)).exists():
            _unmark(mark, merge(read_cells(before.read_bytes()), handout), merged, gradebook)
        if not _run(student, name, merged.notebook, course, seconds):
            mark.flags.append(f"could not be run: see {course.log(name, student)}")
            continue
        gradebook.db.expire_all()  # nbgrader has written to it
        submission = gradebook.find_submission_notebook(name, name, student)
        failed = _add_points(mark, submission, resubmitted=total > 1)
        if failed and merged.work:
            graded = nbformat.read(course.notebook("autograded", name, student), as_version=4)
            mark.flags += suspicions(merged, graded, failed)
        _feedback(student, name, course, submission)

    for work, same in authors.items():
        for mark in same if work and len(same) > 1 else []:
            others = ", ".join(other.student for other in same if other is not mark)
            mark.flags.append(f"identical to the work of {others}")
    return marks


def suspicions(merged: Merged, graded: NotebookNode, failed: list[str]) -> list[str]:
    """Reasons why tests may have failed although the student's answers were right."""
    code = [cell for cell in graded.cells if cell.cell_type == "code"]
    ours = [cell.source for cell in code if re.search("given|visible|hidden", cell.id)]
    # An empty answer explains why a name that the handout uses is missing, but no other name.
    is_blank = any("answer" in label for label in merged.empty)
    names = re.findall(r"(?<![.\w])\w+", "\n".join(ours)) if is_blank else []
    missing = {f"name {name!r} is not defined" for name in names}
    errors: dict[str, str] = {}
    for cell in code:
        for output in cell.outputs:
            if output.get("ename") not in EXPECTED and output.evalue not in missing:
                errors.setdefault(output.ename, cell.id)
    found = [f"{label} stopped with {error}" for error, label in errors.items()]
    found += [f"{label} passed for the student" for label in failed if label in merged.passed]
    return found + merged.doubts


def _unmark(mark: Mark, before: Merged, now: Merged, gradebook: Gradebook) -> None:
    """Move the points for each written answer that has changed into its comment."""
    with suppress(MissingEntry):
        submission = gradebook.find_submission_notebook(mark.name, mark.name, mark.student)
        comments = {each.name: each for each in submission.comments}
        for each in submission.grades:
            is_marked = each.cell_type != "code" and each.manual_score is not None
            if is_marked and before.written(each.name) != now.written(each.name):
                note = f"This answer {CHANGED} {each.score:g} of {each.max_score:g}."
                comment = comments[each.name]
                comment.manual_comment = f"{note}\n\n{comment.manual_comment or ''}".strip()
                each.manual_score = each.extra_credit = None
        gradebook.db.commit()


def _run(student: str, name: str, notebook: NotebookNode, course: Course, seconds: int) -> bool:
    """Grade the notebook unless that has been done, and say whether nbgrader succeeded."""
    target, done = course.notebook("submitted", name, student), course.done(student, name)
    files = {  # the data and the key are the teacher's copies, whatever the student handed in
        target: nbformat.writes(notebook).encode(),
        target.with_suffix(".json"): course.data(student, name).read_bytes(),
        target.with_name("key.json"): course.key(student, name).read_bytes(),
    }
    if done.exists() and all(writing.holds(*file) for file in files.items()):
        return True
    print(f"Running {student} {name}", flush=True)
    shutil.rmtree(done.parent, ignore_errors=True)
    writing.write(course.root, files)

    settings = {
        "CourseDirectory": {"student_id": student},
        "Autograde": {"autograde_preprocessors": STEPS},
        "Execute": {"timeout": seconds},
        # A test that writes to stderr, as a progress bar does, fails unless that is dropped.
        "IgnorePattern": {"enabled": True, "pattern": "^"},
    }
    if nbgrader_calls.nbgrader(course, "Autograde", name, course.log(name, student), **settings):
        done.write_text("null")
    return done.exists()


def _add_points(mark: Mark, submission: Any, resubmitted: bool) -> list[str]:
    """Return the labels of the tests that lost points, unless the teacher has ruled on them."""
    comments = {each.name: each.comment or "" for each in submission.comments}
    failed = []
    for each in sorted(submission.grades, key=lambda each: each.name):
        if each.cell_type == "code":
            mark.automatic += each.score
            if each.manual_score is None and each.score < each.max_score:
                failed.append(each.name)
            elif resubmitted and each.score != each.auto_score:
                mark.flags.append(f"{each.name} was overruled, perhaps in an earlier attempt")
        elif each.manual_score is None:
            changed = re.search(rf"{CHANGED} \S+ of \d+", comments[each.name])
            mark.flags += [f"{each.name} {changed[0]}"] if changed else []
            mark.unmarked += bool(changed) or each.auto_score is None
        else:
            mark.written += each.score
    mark.is_final = not mark.unmarked
    return failed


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
        folders = {"student_id": student, "feedback_directory": folder}
        log = course.log(name, student, "feedback")
        if nbgrader_calls.nbgrader(course, "GenerateFeedback", name, log, CourseDirectory=folders):
            writing.write(course.root, {page: Path(folder, student, name, page.name).read_bytes()})
            done.write_text(json.dumps(shown))
        else:
            print(f"The feedback for {student} {name} could not be written. See {log}")
