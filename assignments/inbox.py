"""The files in a folder or a zip, and whose they are.

A zip is read in memory, so the names in it never decide where anything is written.
"""

from __future__ import annotations

import io
import re
import unicodedata
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo, is_zipfile

from assignments.course import FOLDERS, Course, CourseError
from assignments.platforms import DOWNLOADS
from assignments.roster import Roster

MB = 1_000_000
LARGEST_FILE = 50 * MB
LARGEST_TOTAL = 2_000 * MB
MOST_FILES = 20_000
DEEPEST = 2  # the platform's zip, and a student's zip inside it


@dataclass(frozen=True)
class File:
    name: str  # its path in the folder or zip, with / between the parts
    content: bytes = b""
    saved: str = ""  # when, in ISO format
    refused: str = ""  # why it was not read


@dataclass(frozen=True)
class Origin:
    """What is known of a file, apart from its content."""

    file: str
    stamp: int = 0  # the platform's own order of attempts, if it gives one
    date: str = ""  # when it was handed in, in ISO format
    late: bool = False
    participant: str = ""  # the student's number in this assignment of Moodle
    refused: str = ""  # why it cannot be graded


def files(path: Path, course: Course) -> Iterator[File]:
    """Every file at or below ``path``, with each zip replaced by what it holds."""
    if not path.exists():
        raise CourseError(f"there is no folder or zip file {path}")
    if not (path.is_dir() or is_zipfile(path)):
        raise CourseError(f"{path} is neither a folder nor a whole zip file")
    found = _in_folder(path, course) if path.is_dir() else _in_zip(path, "", depth=1)
    total = 0
    for count, file in enumerate(found, 1):
        total += len(file.content)
        if count > MOST_FILES or total > LARGEST_TOTAL:
            raise CourseError(
                f"{path} holds more than {MOST_FILES:,} files or {LARGEST_TOTAL // MB:,} MB, "
                "so nothing was graded. Grade it in parts."
            )
        yield file


def whose(file: File, roster: Roster) -> dict[str, Origin]:
    """The students to whom a part of the file's path points. There should be exactly one."""
    found: dict[str, Origin] = {}
    for part in file.name.split("/"):
        if students := _look_up(roster, "", part):
            origin = Origin(file.name, date=file.saved)
        elif match := next(filter(None, (pattern.match(part) for pattern in DOWNLOADS)), None):
            students, origin = _downloaded(file, match.groupdict(), roster)
        for student in students:
            found.setdefault(student, origin)
    return found


def _downloaded(file: File, fields: dict[str, str], roster: Roster) -> tuple[list[str], Origin]:
    date = "{}-{}-{}T{}:{}:{}".format(*fields["date"].split("-")) if "date" in fields else ""
    stamp = int(fields.get("stamp", "0").replace("-", ""))
    origin = Origin(file.name, stamp, date, bool(fields.get("late")), fields.get("IDENTIFIER", ""))
    if origin.participant:
        for student in roster.rows:  # only this assignment's worksheet has the number
            if roster.value(student, "identifier") == origin.participant:
                late = re.search(r"\blate\b", roster.value(student, "status"))
                return [student], replace(origin, late=bool(late))
        name = _words(fields["NAME"])
        return [s for s in roster.rows if name and _words(roster.value(s, "name")) == name], origin
    if "ID" in fields:
        return _look_up(roster, "id", fields["ID"]), origin
    # The assignment's title comes before the username, and both may hold underscores.
    words = fields["USERNAME"].split("_")
    endings = (_look_up(roster, "username", "_".join(words[k:])) for k in range(1, len(words)))
    return next(filter(None, endings), []), origin


def _look_up(roster: Roster, column: str, value: str) -> list[str]:
    """Who has this value in the column. Where the roster has no such column, the id stands in."""
    return [s for s in roster.rows if (roster.value(s, column) or s).lower() == value.lower()]


def _words(name: str) -> list[str]:
    """A name in any order, without the punctuation that a file's name may have lost."""
    name = unicodedata.normalize("NFKC", name).replace("_", " ").casefold()
    return sorted(re.sub(r"[^\w\s]", "", name).split())


def _in_folder(path: Path, course: Course) -> Iterator[File]:
    for each in sorted(path.rglob("*")):
        ours = any(each.resolve().is_relative_to(course.root / folder) for folder in FOLDERS)
        if ours or each.is_dir():
            continue
        name = each.relative_to(path).as_posix()
        if not each.is_file():
            yield File(name, refused="is a broken link, or no ordinary file")
        elif each.suffix.lower() == ".zip":
            yield from _in_zip(each, name, depth=1)
        elif each.stat().st_size > LARGEST_FILE:
            yield File(name, refused=f"is larger than {LARGEST_FILE // MB} MB")
        else:
            saved = datetime.fromtimestamp(each.stat().st_mtime).isoformat(timespec="seconds")
            yield File(name, each.read_bytes(), saved)


def _in_zip(source: Path | io.BytesIO, name: str, depth: int) -> Iterator[File]:
    try:
        with ZipFile(source) as archive:
            for member in (each for each in archive.infolist() if not each.is_dir()):
                file = _member(archive, member, name)
                if file.refused or not file.name.lower().endswith(".zip"):
                    yield file
                elif depth < DEEPEST:
                    yield from _in_zip(io.BytesIO(file.content), file.name, depth + 1)
                else:
                    yield File(file.name, refused="is a zip inside two others")
    except (BadZipFile, NotImplementedError, ValueError):
        yield File(name or str(source), refused="is a damaged zip")


def _member(archive: ZipFile, member: ZipInfo, within: str) -> File:
    name = f"{within}/{member.filename}".replace("\\", "/").removeprefix("/")
    if member.file_size > LARGEST_FILE:
        return File(name, refused=f"is larger than {LARGEST_FILE // MB} MB")
    # With other methods, Python cannot stop at the size that the file claims to have.
    if member.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
        return File(name, refused="is compressed in an unusual way: unpack it yourself")
    try:
        with archive.open(member) as stream:
            content = stream.read(LARGEST_FILE)
    except (BadZipFile, EOFError, RuntimeError, zlib.error):
        return File(name, refused="is damaged, or needs a password")
    return File(name, content, "{}-{:02}-{:02}T{:02}:{:02}:{:02}".format(*member.date_time))
