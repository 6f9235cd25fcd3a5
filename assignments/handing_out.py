"""Write each student's folder and one download for the whole class, and keep the answer keys."""

from __future__ import annotations

import hmac
import io
import json
import re
import shutil
from collections.abc import Collection, Mapping
from hashlib import sha256
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

import nbformat
import numpy as np
import starting

from assignments import nbgrader_calls, writing
from assignments.cells import read_cells
from assignments.course import FOLDERS, SECRET, Course, CourseError
from assignments.notebooks import teachers_notebook
from assignments.planting import PLANTERS
from assignments.roster import Roster, class_roster
from assignments.upgrading import upgrade_course, upgrade_handouts

SHORTEST_SECRET = 16  # the generator is public, so a student could try out short secrets
CONFIG = """\
c = get_config()
c.Exchange.root = "."  # unused, but nbgrader complains if it cannot write there
"""
ANY_WHEEL = re.compile(r"replication-[\w.]+-py3-none-any\.whl")


def hand_out(
    roster: Roster, secret: str, course: Course, out: Path, renew: Collection[str] = ()
) -> None:
    """Fill ``out/<id>`` with the notebooks, that student's data, and the package's wheel."""
    if len(secret) < SHORTEST_SECRET:
        raise CourseError(
            f"set {SECRET} to a secret of at least {SHORTEST_SECRET} characters, and keep it. "
            'To make one: python3 -c "import secrets; print(secrets.token_hex(16))"'
        )
    _check_folder(course)
    everyone = class_roster(course, roster)
    planted = _data_and_keys(list(roster.rows), secret, course)
    _check_handouts(out, planted, course)
    upgrade_handouts(course, out)
    upgrade_course(course)
    if not (config := course.root / "nbgrader_config.py").exists():
        planted[config] = CONFIG
    writing.write(course.root, planted | everyone.as_file(course))
    notebooks = {name: _release(name, course, name in renew) for name in PLANTERS}

    files: dict[Path, str | bytes] = {}
    for student in roster.rows:
        files[out / student / starting.WHEEL] = starting.wheel()
        for name, notebook in notebooks.items():
            files[out / student / f"{name}.ipynb"] = notebook
            files[out / student / f"{name}.json"] = planted[course.data(student, name)]
    shared = {name: text for name, text in notebooks.items() if "q0-login-1" in text}
    for name, notebook in shared.items():
        files[out / f"{name}.zip"] = for_everyone(name, notebook, everyone, course)
    writing.write(out, files)

    print(f"Each student's folder is in {out}. Give a student only their own.")
    if shared:
        print(
            f"Or post {', '.join(f'{name}.zip' for name in shared)} from there, once for everyone. "
            f"Students then find their own numbers by their {everyone.logins()[0]}."
        )
    print(f"The answer keys and model solutions are in {course.root}. Keep that folder private.")


def generator(secret: str, student: str, name: str) -> np.random.Generator:
    """Random numbers that belong to one student and problem set, and do not reveal the secret."""
    digest = hmac.digest(secret.encode(), f"{student}/{name}".encode(), "sha256")
    return np.random.default_rng(int.from_bytes(digest))


def _check_folder(course: Course) -> None:
    """nbgrader empties its folders as it pleases, so they must not be anybody else's."""
    if not course.has_keys():
        for path in (course.root / name for name in [*FOLDERS, "gradebook.db"]):
            if path.exists():
                raise CourseError(f"{path} is in the way. Choose another folder with --course.")


def _check_handouts(out: Path, planted: Mapping[Path, str], course: Course) -> None:
    """All classes have the same names for their zips, so each needs a folder of its own."""
    for path in (path for name in PLANTERS for path in out.glob(f"*/{name}.json")):
        data = course.data(path.parent.name, path.stem)
        ours = data.read_bytes() if data.exists() else planted.get(data, "").encode()
        if not writing.holds(path, ours):
            raise CourseError(
                f"{out} holds another class's handouts, such as {path}, so nothing was written. "
                'Move that folder away, or add ARGS="--course DIR --out ANOTHER_DIR".'
            )


def _data_and_keys(students: list[str], secret: str, course: Course) -> dict[Path, str]:
    """The files to keep. They must not change what a student has already been given."""
    files: dict[Path, str] = {}
    for student in students:
        for name, plant in PLANTERS.items():
            given, key = plant(generator(secret, student, name))
            path, text = course.data(student, name), json.dumps({"student": student} | given)
            if path.exists() and path.read_text() != text:
                raise CourseError(
                    f"{student} already has other data for {name}, so nothing was written. Use the "
                    f"same secret as before. For a new class, first move {course.root} elsewhere."
                )
            files |= {path: text, course.key(student, name): json.dumps(key, indent=1)}
    return files


def _release(name: str, course: Course, renew: bool) -> str:
    """The notebook without its solutions. A class keeps the questions that it was handed."""
    source, release = course.notebook("source", name), course.notebook("release", name)
    text = nbformat.writes(teachers_notebook(name)).encode()
    earlier = source.read_bytes() if source.exists() and release.exists() else None
    if earlier and _questions(earlier) != _questions(text):
        if not renew:
            print(
                f"This class keeps {name} as it was handed out, though the questions have changed "
                f'since. If nobody has started on it, you can add ARGS="--renew {name}".'
            )
            text = earlier
        elif any(course.root.glob(f"attempts/*/{name}")):
            raise CourseError(f"{name} cannot be renewed, because some have handed it in")
    if text != earlier:
        writing.write(course.root, {source: text})
        log = course.log(name)
        if not nbgrader_calls.nbgrader(course, "GenerateAssignment", name, log):
            if earlier:
                writing.write(course.root, {source: earlier})
            raise CourseError(f"nbgrader refused {name}:\n{log.read_text()}")
        for stale in course.root.glob(f"autograded/*/{name}"):  # graded by the earlier tests
            shutil.rmtree(stale)
    # A notebook that was kept names the package of its own time.
    return ANY_WHEEL.sub(starting.WHEEL, release.read_text(encoding="utf-8"))


def _questions(notebook: bytes) -> list[str]:
    """The text and code that are given, and the labels of the other cells."""
    cells = read_cells(notebook) or []
    return [ANY_WHEEL.sub("", cell.text) if cell.role == "given" else cell.label for cell in cells]


def for_everyone(name: str, notebook: str, roster: Roster, course: Course) -> bytes:
    """One set for everyone. The data is filed under digests, so that it shows no class list."""
    column, logins = roster.logins()
    numbers = {"login.txt": column}
    for student, login in logins.items():
        data = json.loads(course.data(student, name).read_bytes())
        del data["student"]
        numbers[sha256(login.lower().encode()).hexdigest()] = json.dumps(data)
    packed = _zip(dict(sorted(numbers.items())))
    return _zip(
        {f"{name}.ipynb": notebook, f"{name}.data": packed, starting.WHEEL: starting.wheel()}
    )


def _zip(files: Mapping[str, str | bytes]) -> bytes:
    """The same files always give the same bytes, since they carry no date."""
    with ZipFile(content := io.BytesIO(), "w") as archive:
        for name, each in files.items():
            member = ZipInfo(name)
            member.external_attr = 0o644 << 16  # anyone may read it
            archive.writestr(member, each, ZIP_DEFLATED)
    return content.getvalue()
