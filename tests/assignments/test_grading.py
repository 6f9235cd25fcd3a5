"""One small class, taken through the real commands and the real grader."""

import json
import os
import re
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace

import nbformat
import pandas as pd
import psutil
import pytest
import starting
from nbformat.v4 import new_code_cell, new_notebook

from assignments.course import Course
from assignments.planting import PLANTERS

Gradebook = pytest.importorskip("nbgrader.api").Gradebook
pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("one class")]

ROOT = Path(__file__).parents[2]
SECRET = "a secret for the tests alone"
FIRST = "1_entropy"
STUDENTS = [f"s00{number}" for number in range(1, 8)]
SOLVES, BLANK, COPIES, CRASHES, LOOPS, DAMAGED, TAMPERS = STUDENTS
ADDRESS = r"http://127\.0\.0\.1:(?P<port>\d+)\S+token=\w+(?=\s)"
PATIENCE = 300  # seconds: a guard against hanging, and no test of speed


def command(*arguments, secret=SECRET):
    return subprocess.run(
        [sys.executable, "-m", "assignments", *map(str, arguments)],
        cwd=ROOT,
        env=os.environ | {"REPLICATION_SECRET": secret},
        capture_output=True,
        text=True,
    )


def cells(notebook, kind):
    return [cell for cell in notebook.cells if kind in cell.metadata.nbgrader.grade_id]


@pytest.fixture(scope="module")
def term(tmp_path_factory):
    """The sets, handed out; with ways to solve one, hand it in, and grade."""
    folder = tmp_path_factory.mktemp("a term")
    course, out, inbox = Course(folder / "marking"), folder / "out", folder / "inbox"
    (roster := folder / "roster.csv").write_text("\n".join(["id", *STUDENTS]))

    def hand_out(secret=SECRET):
        return command("hand-out", roster, "--course", course.root, "--out", out, secret=secret)

    def handout(student, name):
        return nbformat.read(out / student / f"{name}.ipynb", 4)

    def solved(student, name):
        notebook, model = handout(student, name), nbformat.read(course.notebook("source", name), 4)
        for cell, solution in zip(notebook.cells, model.cells, strict=True):
            if cell.metadata.nbgrader.solution:
                cell.source = solution.source
        return notebook

    def hand_in(student, name, notebook):
        (inbox / student).mkdir(parents=True, exist_ok=True)
        text = notebook if isinstance(notebook, str) else nbformat.writes(notebook)
        (inbox / student / f"{name}.ipynb").write_text(text, encoding="utf-8")

    def grade(*options):
        done = command("grade", inbox, "--course", course.root, *options)
        assert done.returncode == 0, done.stderr
        marks = pd.read_csv(course.root / "marks.csv", index_col=["id", "set"]).fillna("")
        return marks.sort_index(), done.stdout

    done = hand_out()
    assert done.returncode == 0, done.stderr
    return SimpleNamespace(**locals())


def automatic_points(notebook):
    tests = cells(notebook, "visible") + cells(notebook, "hidden")
    return sum(cell.metadata.nbgrader.points for cell in tests)


def test_a_handout_holds_no_solution_test_key_or_secret(term):
    folder = term.out / SOLVES
    sets = [f"{name}.{kind}" for name in PLANTERS for kind in ("ipynb", "json")]
    assert sorted(path.name for path in folder.iterdir()) == [*sets, starting.WHEEL]
    for name in PLANTERS:
        notebook, model = term.handout(SOLVES, name), term.solved(SOLVES, name)
        nbformat.validate(notebook)
        assert all("YOUR" in cell.source for cell in cells(notebook, "answer"))
        assert {cell.source for cell in cells(notebook, "written")} == {"YOUR ANSWER HERE"}
        assert not any("assert" in cell.source for cell in cells(notebook, "hidden"))
        assert not any("YOUR" in cell.source for cell in cells(model, "answer"))
        given = json.loads((folder / f"{name}.json").read_text())
        assert not given.keys() & json.loads(term.course.key(SOLVES, name).read_text()).keys()
        assert given != json.loads((term.out / BLANK / f"{name}.json").read_text())
    written = [path for path in term.folder.rglob("*") if path.is_file()]
    assert not any(SECRET.encode() in path.read_bytes() for path in written)


def test_handing_out_again_changes_nothing_and_another_secret_is_refused(term):
    def state():
        files = [*term.out.rglob("*.*"), *term.course.root.glob("students/*/*")]
        return {path: path.read_bytes() for path in files}

    before = state()
    assert term.hand_out().returncode == 0
    for secret, message in ("", "at least 16"), (SECRET.upper(), "same secret as before"):
        done = term.hand_out(secret)
        assert done.returncode == 1 and message in done.stderr
    assert state() == before


@pytest.fixture(scope="module")
def marks(term):
    """The copier writes every function rightly, but has the numbers of the one who solved it."""
    for name in PLANTERS:
        copied = term.solved(COPIES, name)
        (setup,) = [cell for cell in copied.cells if "mine = " in cell.source]
        theirs = setup.source.replace(f'"{name}.json"', repr(str(term.course.data(SOLVES, name))))
        copied.cells.insert(copied.cells.index(setup) + 1, new_code_cell(theirs))
        term.hand_in(COPIES, name, copied)
        term.hand_in(SOLVES, name, term.solved(SOLVES, name))
        term.hand_in(BLANK, name, term.handout(BLANK, name))
    return term.grade()[0]


@pytest.mark.parametrize("name", PLANTERS)
def test_the_solution_scores_all_a_blank_nothing_and_a_classmates_numbers_fail(term, marks, name):
    model = nbformat.read(term.course.notebook("source", name), 4)
    full = automatic_points(model)
    personal = sum(cell.metadata.nbgrader.points for cell in model.cells if "key[" in cell.source)
    assert marks.loc[(SOLVES, name), ["automatic", "unmarked", "note"]].tolist() == [full, 2, ""]
    assert marks.loc[(BLANK, name), ["total", "unmarked", "out_of"]].tolist() == [0, 0, 20]
    assert personal >= 6 and marks.loc[(COPIES, name), "automatic"] == full - personal


def test_marks_given_by_hand_reach_the_table_and_the_feedback(term, marks):
    with Gradebook(f"sqlite:///{term.course.root / 'gradebook.db'}") as gradebook:
        for name in PLANTERS:
            for cell in cells(term.handout(SOLVES, name), "written"):
                grade = gradebook.find_grade(cell.metadata.nbgrader.grade_id, name, name, SOLVES)
                grade.manual_score = grade.max_score
        gradebook.db.commit()
    marks, said = term.grade()
    assert f"Running {SOLVES}" not in said
    for name in PLANTERS:
        assert marks.loc[(SOLVES, name), ["total", "unmarked"]].tolist() == [20, 0]
        (page,) = (term.course.root / "feedback" / SOLVES / name).iterdir()
        assert "Score: 20.0 / 20.0" in page.read_text(encoding="utf-8")


def listens(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def marking_server(course, log):
    """The address of the marking page, once it answers. Jupyter prints it before it listens."""
    server = [sys.executable, "-m", "assignments", "mark", "--course", course.root, "--"]
    server += ["--no-browser", "--allow-root", "--ip=127.0.0.1", "--port=0"]
    with log.open("w") as output, psutil.Popen(server, cwd=ROOT, stderr=output) as process:
        try:
            give_up, found = time.monotonic() + PATIENCE, None
            while not (found and listens(int(found["port"]))):
                assert process.poll() is None and time.monotonic() < give_up, log.read_text()
                time.sleep(0.1)
                found = re.search(ADDRESS, log.read_text())
            yield found[0]
        finally:
            if process.poll() is None:
                for child in process.children():
                    child.terminate()


def test_a_mark_typed_into_the_marking_page_is_kept(term, marks, chromium, tmp_path):
    with marking_server(term.course, tmp_path / "server.log") as address:
        page = chromium.new_page()
        page.set_default_timeout(1000 * PATIENCE)
        page.goto(address)
        page.get_by_role("link", name="2_chain").click()
        page.wait_for_url("**/gradebook/2_chain")
        page.locator("td").get_by_role("link", name="2_chain").click()
        page.locator("tr", has_text="7 / 20").get_by_role("link", name="Submission").click()
        page.wait_for_function("window.formgrader?.grades?.loaded")  # until then, typing is lost
        box = page.locator("input#q4-written-1")
        with page.expect_response(lambda answer: answer.request.method == "PUT"):
            box.fill("2.5")
            box.press("Tab")
    marks, _ = term.grade()
    assert marks.loc[(COPIES, "2_chain"), ["written", "unmarked"]].tolist() == [2.5, 1]


def test_a_submission_that_crashes_or_never_ends_loses_only_its_own_marks(term):
    crashing, looping, tampered = (term.solved(s, FIRST) for s in (CRASHES, LOOPS, TAMPERS))
    full = automatic_points(looping)
    crashing.cells.append(new_code_cell("import os\nos._exit(1)"))
    cells(looping, "q3-answer")[-1].source = "while True:\n    pass"
    warning = "import warnings\nwarnings.warn('a warning costs nothing')\n"
    cells(looping, "q1-answer")[
        0
    ].source += f"\nquiet = entropy\ndef entropy(p):\n    exec({warning!r})\n    return quiet(p)"
    cells(tampered, "q3-answer")[-1].source = "observed, by_chance = 1, 1"
    cells(tampered, "q3-hidden")[-1].update(source="pass")
    cells(tampered, "q3-hidden")[-1].metadata.tags = ["skip-execution"]
    tampered.cells.remove(cells(tampered, "q1-visible")[0])
    for student, notebook in {
        CRASHES: crashing,
        LOOPS: looping,
        DAMAGED: '{"cells": [',
        TAMPERS: tampered,
    }.items():
        term.hand_in(student, FIRST, notebook)
    term.hand_in(TAMPERS, f"{FIRST} (1)", tampered)
    term.hand_in("s999", FIRST, tampered)

    marks, said = term.grade("--seconds", 20)
    marks = marks.xs(FIRST, level="set")
    assert marks.loc[[CRASHES, LOOPS, DAMAGED, TAMPERS], "automatic"].tolist() == [
        0,
        full - 2,
        0,
        full - 3,
    ]
    assert marks.loc[[CRASHES, DAMAGED], "note"].str.startswith("could not be run").all()
    assert "1 of 16 graded cells" in marks.loc[TAMPERS, "note"]
    assert said.count("NOT GRADED") == 2
    assert (term.course.root / "feedback" / CRASHES / FIRST / f"{FIRST}.txt").exists()

    term.hand_in(CRASHES, FIRST, term.solved(CRASHES, FIRST))
    term.hand_in(DAMAGED, FIRST, new_notebook())
    marks, _ = term.grade()
    assert marks.loc[(CRASHES, FIRST), ["automatic", "note"]].tolist() == [full, ""]
    assert marks.loc[(DAMAGED, FIRST), ["total", "unmarked"]].tolist() == [0, 0]


def test_a_mistaken_command_says_what_is_wrong(term, tmp_path):
    for arguments, message in (
        (["hand-out", ""], "ROSTER=roster.csv"),
        (["grade", tmp_path / "nowhere", "--course", term.course.root], "there is no folder"),
        (["grade", tmp_path, "--course", term.course.root], "holds no submission"),
        (["grade", tmp_path, "--course", tmp_path], "make assignments"),
    ):
        done = command(*arguments)
        assert done.returncode == 1 and message in done.stderr and "Traceback" not in done.stderr
