"""How each learning platform lays out its roster, its downloads and its gradebook.

The layouts follow Canvas's ``gradebook_importer.rb`` and ``content_zipper.rb``, Moodle's
``mod/assign`` and its page "Grade import", and Blackboard's help on working offline.
"""

from __future__ import annotations

import re
from dataclasses import dataclass


@dataclass(frozen=True)
class Layout:
    """Columns are named as the platform names them, and are found in any case."""

    platform: str
    signs: tuple[str, ...]  # the columns by which its roster is recognised
    ids: tuple[str, ...]  # the columns that can serve as the id, the best first
    logins: tuple[str, ...]  # those that students know of themselves, the best first
    gradebook: tuple[str, ...] = ()  # those that its importer wants before the marks
    upload: str = ""  # where the teacher imports the gradebook


CANVAS = Layout(
    "Canvas",
    signs=("ID", "Section", "Student"),
    ids=("ID", "SIS User ID", "SIS Login ID"),
    logins=("SIS Login ID", "Student"),
    gradebook=("Student", "ID", "SIS User ID", "SIS Login ID", "Section"),
    upload="Grades > Import",
)
# A participant has another number in each assignment, so the address is the better id.
MOODLE_WORKSHEET = Layout(
    "Moodle",
    signs=("Identifier", "Grade"),
    ids=("Email address", "ID number", "Identifier"),
    logins=("Email address", "Full name"),
    gradebook=("Identifier", "Full name", "Last modified (grade)"),
    upload="the assignment's Upload grading worksheet",
)
BLACKBOARD = Layout(
    "Blackboard",
    signs=("Last Name", "Username", "Student ID"),
    ids=("Username", "Student ID"),
    logins=("Username",),
    gradebook=("Last Name", "First Name", "Username"),
    upload="Grade Center > Work Offline > Upload",
)
MOODLE = Layout(
    "Moodle",
    signs=("First name", "Email address"),
    ids=("Email address", "ID number", "Username"),
    logins=("Email address",),
    gradebook=("First name", "Last name", "ID number", "Email address"),
    upload="Grades > Import > CSV file, matching users by Email address",
)
PLAIN = Layout("plain", signs=(), ids=("id", "Username"), logins=())
LAYOUTS = [CANVAS, MOODLE_WORKSHEET, BLACKBOARD, MOODLE, PLAIN]  # the first that fits is taken

# How a download names a student's file or folder, the most distinctive first. A group in capitals
# is looked up in the roster's column of that name. Of two attempts the later has the larger stamp.
DOWNLOADS = [
    re.compile(r"(?P<USERNAME>.+?)_attempt_(?P<stamp>(?P<date>\d{4}(-\d\d){5}))"),
    re.compile(r"(?P<NAME>.*?)_(?P<IDENTIFIER>\d+)_assignsubmission_"),
    re.compile(r".*?_(?P<late>LATE_)?(?P<ID>\d+)_(?P<stamp>\d+)_"),
]
