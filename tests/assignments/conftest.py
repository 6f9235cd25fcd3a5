"""Handouts and a class without nbgrader's processes or a kernel, so that most tests are quick."""

import copy
import io
import json
from functools import cache
from types import SimpleNamespace
from zipfile import ZIP_DEFLATED, ZipFile

import nbformat
import pytest

from assignments import handing_out, nbgrader_calls
from assignments.course import Course
from assignments.notebooks import teachers_notebook
from assignments.planting import PLANTERS
from assignments.roster import read_roster

SECRET = "a secret for the tests alone"
# Invented people, in each platform's layout.
ROSTERS = {
    "plain": b"id\ns001\ns002\ns003\n",
    "canvas": (
        "Student,ID,SIS User ID,SIS Login ID,Section,1_entropy (88),Current Score\r\n"
        ",,,,,Manual Posting,\r\n"
        "    Points Possible,,,,,20.00,(read only)\r\n"
        '"\xc1lpha, A",101,0071,aalpha,One,,\r\n'
        '"Beta, B",102,0072,bbeta,One,,\r\n'
        '"=1+1",103,,ggamma,Two,,\r\n'
        '"Student, Test",999,,5f1c0e,One,,\r\n'
    ).encode("utf-8-sig"),
    "moodle": (
        '"First name","Last name","ID number","Email address"\n'
        "A,\xc1lpha,0071,a@example.org\nB,O'Beta,,o'beta@example.org\nG,Gamma,0073,g@example.org\n"
    ).encode("utf-8-sig"),
    "worksheet": (
        'Identifier,"Full name","Email address",Status,Grade,"Last modified (grade)"\n'
        '"Participant 7001","A \xc1lpha",a@example.org,"Submitted for grading",,-\n'
        '"Participant 7002","G Gamma",g2@example.org,"Submitted for grading - 2 hours late",,-\n'
        '"Participant 7003","G Gamma",g@example.org,"No submission",,-\n'
    ).encode("utf-8-sig"),
    "blackboard": (
        '"Last Name"\t"First Name"\t"Username"\t"Student ID"\t"1_entropy [Total Pts: 20] |55"\r\n'
        '"\xc1lpha"\t"A"\t"0071"\t"1"\t""\r\n"Beta"\t"B"\t"b_0071"\t"2"\t""\r\n'
        '"Gamma"\t"G"\t"gg"\t"3"\t""\r\n'
    ).encode("utf-16"),
}


def released(notebook):
    """What nbgrader makes of the teacher's notebook. A slow test compares it with the real one."""
    steps = pytest.importorskip("nbgrader.preprocessors")
    for step in steps.ClearSolutions, steps.ClearHiddenTests:
        notebook, _ = step().preprocess(copy.deepcopy(notebook), {})
    return notebook


@pytest.fixture(scope="session")
def sets():
    """Each set as the teacher has it, as it is handed out, and as a right student hands it in."""
    model = cache(teachers_notebook)

    @cache
    def handout(name):
        return nbformat.writes(released(model(name))).encode()

    def solved(name="1_entropy", words="My answer."):
        notebook = nbformat.from_dict(json.loads(handout(name)))
        for cell, solution in zip(notebook.cells, model(name).cells, strict=True):
            cell.source = "".join(cell.source)
            if "answer" in cell.id:
                cell.source = solution.source
            elif "written" in cell.id:
                cell.source = f"{words} ({cell.id})"
        return notebook

    def file(name="1_entropy", words="My answer."):
        return json.dumps(solved(name, words)).encode()

    return SimpleNamespace(model=model, handout=handout, solved=solved, file=file)


@pytest.fixture
def exported(tmp_path):
    def export(platform):
        (path := tmp_path / f"{platform}.csv").write_bytes(ROSTERS[platform])
        return path

    return export


@pytest.fixture(scope="session")
def zipped():
    def pack(files):
        with ZipFile(content := io.BytesIO(), "w", ZIP_DEFLATED) as archive:
            for name, each in files.items():
                archive.writestr(name, each)
        return content.getvalue()

    return pack


@pytest.fixture
def mock_class(tmp_path, monkeypatch, sets, exported):
    """Hands out with a stand-in for nbgrader, and with one random number for each set's data."""

    def generate_assignment(course, step, name, log):
        source = nbformat.read(course.notebook("source", name), 4)
        course.notebook("release", name).parent.mkdir(parents=True, exist_ok=True)
        course.notebook("release", name).write_text(nbformat.writes(released(source)), "utf-8")
        return True

    monkeypatch.setattr(nbgrader_calls, "nbgrader", generate_assignment)
    monkeypatch.setattr(handing_out, "teachers_notebook", sets.model)
    for name in PLANTERS:
        monkeypatch.setitem(PLANTERS, name, lambda rng: ({"x": rng.random()}, {"y": rng.random()}))
    course, out = Course(tmp_path / "marking"), tmp_path / "out"

    def hand_out(platform="plain", secret=SECRET, course=course, **options):
        known = course.students() if course.has_keys() else []
        roster = read_roster(exported(platform), known=known)
        handing_out.hand_out(roster, secret, course, out, **options)

    return SimpleNamespace(course=course, out=out, hand_out=hand_out)
