"""The commands behind ``make assignments``, ``make grade`` and ``make marking``."""

from __future__ import annotations

import argparse
import os
from datetime import datetime
from pathlib import Path

from assignments.course import ROOT, SECRET, Course, CourseError
from assignments.grading import grade
from assignments.handing_out import hand_out
from assignments.nbgrader_calls import open_formgrader
from assignments.planting import PLANTERS
from assignments.roster import Roster, read_roster


def main(arguments: list[str] | None = None) -> None:
    """Run one command, and report a mistake in its input without a traceback."""
    parser = _parser()
    options = parser.parse_args(arguments)
    course = Course(options.course.expanduser().resolve())
    try:
        if options.command == "hand-out":
            roster, out = _roster(options, course), options.out.expanduser()
            hand_out(roster, os.environ.get(SECRET, ""), course, out, options.renew)
        elif options.command == "grade":
            path = _given(options.submissions, "make grade SUBMISSIONS=FOLDER_OR_ZIP")
            newer = _roster(options, course) if options.roster else None
            grade(path, course, options.seconds, newer, options.due)
        else:
            open_formgrader(course, options.server)
    except (CourseError, OSError) as error:
        parser.exit(1, f"error: {error}\n")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("python -m assignments")
    commands = parser.add_subparsers(dest="command", required=True)
    handing = commands.add_parser("hand-out", help="write each student's problem sets")
    handing.add_argument("roster", help="a platform's export, or a CSV file with a column 'id'")
    handing.add_argument("--out", type=Path, default=ROOT / "_build" / "assignments")
    handing.add_argument(
        "--renew", nargs="+", choices=PLANTERS, default=[], help="take these sets' new questions"
    )
    grading = commands.add_parser("grade", help="run the submissions; write marks and feedback")
    grading.add_argument("submissions", help="a platform's zip, or a folder with one for each id")
    grading.add_argument("--seconds", type=int, default=60, help="the time limit of each cell")
    grading.add_argument("--roster", help="a newer export of the roster")
    grading.add_argument(
        "--due", type=deadline, help="flag work dated after this: 2027-03-01T17:00"
    )
    marking = commands.add_parser("mark", help="open the written answers in a browser")
    marking.add_argument("server", nargs="*", help="after --, options for Jupyter's server")
    for command in handing, grading:
        command.add_argument("--id", default="", help="the roster's column that holds the ids")
    for command in handing, grading, marking:
        command.add_argument(
            "--course", type=Path, default=ROOT / "marking", help="where keys and marks are kept"
        )
    return parser


def deadline(text: str) -> datetime:
    """A day without a time lasts to its end."""
    return datetime.fromisoformat(text if ":" in text else f"{text}T23:59:59")


def _roster(options: argparse.Namespace, course: Course) -> Roster:
    path = _given(options.roster, "make assignments ROSTER=roster.csv")
    known = course.students() if course.has_keys() else []
    roster = read_roster(path, options.id, known)
    new = f", {len(roster.rows.keys() - set(known))} of them new" if known else ""
    print(
        f"This {roster.layout.platform} roster has {len(roster.rows)} students{new}. Their ids are "
        f'from the column {roster.column!r}; ARGS="--id COLUMN" names another.'
    )
    return roster


def _given(path: str, usage: str) -> Path:
    if not path:
        raise CourseError(f"a path is missing. The command is: {usage}")
    return Path(path).expanduser()


if __name__ == "__main__":
    main()
