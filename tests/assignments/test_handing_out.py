"""What a class is given and keeps, and what no command may replace."""

import copy
import json
import shutil
from zipfile import ZipFile

import nbformat
import pytest
import starting

from assignments import attempts, handing_out, tables, writing
from assignments.course import Course, CourseError
from assignments.inbox import Origin
from assignments.roster import class_roster
from assignments.tables import Mark
from assignments.upgrading import APOLOGY

NAME = "1_entropy"
SECRET = "a secret for the tests alone"


def state(*folders):
    return {p: p.read_bytes() for folder in folders for p in folder.rglob("*") if p.is_file()}


def write_marks(course, points):
    tables.write([Mark("s001", NAME, 20, points)], class_roster(course), course)


def test_handing_out_again_changes_nothing_and_another_secret_is_refused(mock_class):
    mock_class.hand_out()
    before = state(mock_class.out, mock_class.course.root)
    mock_class.hand_out()
    for secret, message in ("", "at least 16"), ("another secret, as long", "same secret as"):
        with pytest.raises(CourseError, match=message):
            mock_class.hand_out(secret=secret)
    assert state(mock_class.out, mock_class.course.root) == before


def test_one_download_gives_each_student_their_own_numbers(mock_class, tmp_path, monkeypatch):
    mock_class.hand_out("canvas")
    with ZipFile(mock_class.out / f"{NAME}.zip") as download:
        assert download.namelist() == [f"{NAME}.ipynb", f"{NAME}.data", starting.WHEEL]
        download.extractall(tmp_path / "home")
    monkeypatch.chdir(tmp_path / "home")
    (unpack,) = [c.source for c in nbformat.read(f"{NAME}.ipynb", 4).cells if "unpack" in c.id]
    for login in "", "nobody":
        with pytest.raises(ValueError, match="Type your SIS Login ID"):
            exec(unpack, {"login": login})
    for student, login in ("101", "aalpha"), ("102", " BBeta "):
        exec(unpack, {"login": login})
        given = json.loads(mock_class.course.data(student, NAME).read_text())
        assert json.loads((tmp_path / "home" / f"{NAME}.json").read_text())["x"] == given["x"]
    with ZipFile(f"{NAME}.data") as numbers:
        shown = "".join(name + numbers.read(name).decode() for name in numbers.namelist())
    assert not any(word in shown for word in ("aalpha", '"101"', '"y"'))


@pytest.mark.parametrize("file", [f"s001/{NAME}.ipynb", f"s002/{starting.WHEEL}", f"{NAME}.zip"])
@pytest.mark.parametrize("handed_out_before", [False, True])
def test_a_file_among_the_handouts_is_never_replaced(mock_class, file, handed_out_before):
    if handed_out_before:
        mock_class.hand_out()
    (path := mock_class.out / file).parent.mkdir(parents=True, exist_ok=True)
    path.write_text("mine")
    before = state(mock_class.out)
    with pytest.raises(CourseError, match="was left as it is"):
        mock_class.hand_out()
    assert state(mock_class.out) == before


@pytest.mark.parametrize(
    ("platform", "secret"), [("plain", "another secret, as long"), ("canvas", SECRET)]
)
def test_a_second_class_never_replaces_the_first_ones_handouts(
    mock_class, tmp_path, platform, secret
):
    mock_class.hand_out()
    before, second = state(mock_class.out), Course(tmp_path / "second")
    with pytest.raises(CourseError, match=r"another class's handouts.* --out"):
        mock_class.hand_out(platform, secret, second)
    assert state(mock_class.out) == before and not second.root.exists()
    mock_class.out.rename(tmp_path / "first")
    mock_class.hand_out(platform, secret, second)


def test_a_lost_course_folder_can_be_made_again_beside_its_handouts(mock_class):
    mock_class.hand_out()
    before = state(mock_class.out)
    shutil.rmtree(mock_class.course.root)
    mock_class.hand_out()
    assert state(mock_class.out) == before


@pytest.mark.parametrize(("label", "is_taken"), [("q1-given-1", False), ("q1-hidden-1", True)])
def test_a_class_gets_a_mended_test_but_keeps_its_wording(
    mock_class, sets, monkeypatch, label, is_taken
):
    def edited(name):
        notebook = copy.deepcopy(sets.model(name))
        for cell in notebook.cells:
            cell.source += "\n# edited" * (cell.id == label)
        return notebook

    mock_class.hand_out()
    monkeypatch.setattr(handing_out, "teachers_notebook", edited)
    mock_class.hand_out()
    assert ("# edited" in mock_class.course.notebook("source", NAME).read_text("utf-8")) == is_taken


def test_somebody_elses_course_is_refused(mock_class):
    (mock_class.course.root / "release").mkdir(parents=True)
    with pytest.raises(CourseError, match="release is in the way"):
        mock_class.hand_out()


def test_marks_are_replaced_until_the_teacher_changes_them(mock_class):
    mock_class.hand_out()
    for points in 1, 2:
        write_marks(mock_class.course, points)
    (path := mock_class.course.root / "marks.csv").write_text(mine := path.read_text() + "mine")
    with pytest.raises(CourseError, match=r"marks\.csv .* has been changed since"):
        write_marks(mock_class.course, 3)
    assert path.read_text() == mine and "1_entropy,2," in mine


@pytest.fixture(params=[b"\n", b"\r\n"], ids=["Unix", "Windows"])
def earlier_class(mock_class, sets, monkeypatch, request):
    """A class of version 0.2: other questions, another wheel, and no list of what was written.

    nbgrader ends the lines of its own files as the system does.
    """

    def earlier(name):
        notebook = copy.deepcopy(models[name])
        notebook.cells = [c for c in notebook.cells[:-1] if not c.id.startswith("q0-login")]
        for cell in notebook.cells:
            cell.source = handing_out.ANY_WHEEL.sub(wheel, cell.source)
        return notebook

    models = {name: sets.model(name) for name in handing_out.PLANTERS}  # made with today's wheel
    wheel, course = "replication-0.2.0-py3-none-any.whl", mock_class.course
    with monkeypatch.context() as then:
        then.setattr(handing_out, "teachers_notebook", earlier)
        then.setattr(starting, "WHEEL", wheel)
        then.setattr(starting, "wheel", lambda: b"the package as it was")
        mock_class.hand_out()
    for path in course.root / writing.LIST, mock_class.out / writing.LIST:
        path.unlink()
    for path in course.root.glob("release/*/*.ipynb"):
        path.write_bytes(request.param.join(path.read_bytes().splitlines()))
    (course.root / "students" / "roster.json").unlink()
    shutil.rmtree(course.root / "students" / "s003")  # who will join late
    shutil.rmtree(mock_class.out / "s003")
    course.key("s001", NAME).write_text("{}")
    return mock_class


def labels(path):
    return [cell.id for cell in nbformat.read(path, 4).cells]


def test_a_class_keeps_its_questions_and_a_late_student_gets_the_same(earlier_class, capsys):
    course, out = earlier_class.course, earlier_class.out
    before = state(course.root / "source", course.root / "release")
    earlier_class.hand_out()
    assert state(course.root / "source", course.root / "release") == before
    assert f"--renew {NAME}" in capsys.readouterr().out
    late = out / "s003" / f"{NAME}.ipynb"
    assert labels(late) == labels(course.notebook("release", NAME))
    assert starting.WHEEL in late.read_text("utf-8") and not list(out.glob("*.zip"))


def test_a_set_can_be_renewed_until_it_is_handed_in(earlier_class, sets):
    earlier_class.hand_out(renew=[NAME])
    assert labels(earlier_class.out / "s001" / f"{NAME}.ipynb") == [
        cell.id for cell in sets.model(NAME).cells
    ]
    assert [path.name for path in earlier_class.out.glob("*.zip")] == [f"{NAME}.zip"]
    attempts.keep(earlier_class.course, "s001", "2_chain", Origin("a"), b"{}")
    with pytest.raises(CourseError, match="2_chain cannot be renewed"):
        earlier_class.hand_out(renew=["2_chain"])


def test_an_earlier_class_loses_no_submission_marks_or_feedback(earlier_class):
    course = earlier_class.course
    files = [course.notebook("submitted", NAME, "s001"), course.feedback("s001", NAME)]
    for path in [*files, course.root / "marks.csv"]:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(path.suffix)
    (apology := files[1].with_suffix(".txt")).write_bytes(APOLOGY.replace(b"\n", b"\r\n"))
    earlier_class.hand_out()
    assert not apology.exists()
    write_marks(course, 1)
    assert attempts.latest(course, "s001", NAME).content == b".ipynb"
    assert sorted(state(course.root / "earlier").values()) == [b".csv", b".html"]
