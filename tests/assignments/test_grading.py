"""One small class on Canvas, taken through the real commands and the real grader."""

import io
import json
import os
import re
import socket
import sys
import time
from contextlib import contextmanager, redirect_stdout
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import patch

import nbformat
import pandas as pd
import psutil
import pytest
import starting
from nbformat.v4 import new_code_cell, new_markdown_cell

from assignments.course import Course
from assignments.planting import PLANTERS

Gradebook = pytest.importorskip("nbgrader.api").Gradebook
main = pytest.importorskip("assignments.__main__").main
pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("one class")]

ROOT = Path(__file__).parents[2]
SECRET = "a secret for the tests alone"
FIRST = "1_entropy"
STUDENTS = [f"00{number}" for number in range(1, 10)]
SOLVES, BLANK, COPIES, MANGLES, STRIPS, CRASHES, LOOPS, DAMAGED, PRINTS = STUDENTS
ADDRESS = r"http://127\.0\.0\.1:(?P<port>\d+)\S+token=\w+(?=\s)"
RETRIES = "while True:\n    try:\n        time.sleep(1000)\n    except:\n        pass"
PATIENCE = 300  # seconds: a guard against hanging, and no test of speed


def command(*arguments):
    with patch.dict(os.environ, REPLICATION_SECRET=SECRET), redirect_stdout(io.StringIO()) as said:
        main([str(each) for each in arguments])
    return said.getvalue()


def cells(notebook, label):
    return [cell for cell in notebook.cells if label in cell.get("id", "")]


def points(notebook):
    tests = cells(notebook, "visible") + cells(notebook, "hidden")
    return sum(cell.metadata.nbgrader.points for cell in tests)


@pytest.fixture(scope="module")
def term(tmp_path_factory, zipped):
    """The sets, handed out; with a way to hand some in and grade."""
    folder = tmp_path_factory.mktemp("a term")
    course, out, files = Course(folder / "marking"), folder / "out", {}
    rows = ["Student,ID,Section", "Points Possible,,", *(f"S {s},{s},One" for s in STUDENTS)]
    (roster := folder / "roster.csv").write_text("\n".join(rows))

    def hand_in(student, notebook, name="Copy of it (1).ipynb.txt", late=""):
        text = notebook if isinstance(notebook, str | bytes) else json.dumps(notebook)
        files[f"s_{late}{student}_{len(files) + 1}_{name}"] = text

    def grade(*options):
        (folder / "submissions.zip").write_bytes(zipped(files))
        said = command("grade", folder / "submissions.zip", "--course", course.root, *options)
        marks = pd.read_csv(course.root / "marks.csv", dtype={"id": str}).fillna({"note": ""})
        return marks.set_index(["id", "set"]), said

    said = command("hand-out", roster, "--course", course.root, "--out", out)
    assert "Canvas roster has 9 students. Their ids are from the column 'ID'" in said
    return SimpleNamespace(**locals())


def test_a_handout_holds_no_solution_test_key_or_secret(term, sets):
    folder = term.out / SOLVES
    names = [f"{name}.{kind}" for name in PLANTERS for kind in ("ipynb", "json")]
    assert sorted(path.name for path in folder.iterdir()) == [*names, starting.WHEEL]
    for name in PLANTERS:
        notebook = nbformat.read(folder / f"{name}.ipynb", 4)
        nbformat.validate(notebook)
        assert all("YOUR" in cell.source for cell in cells(notebook, "answer"))
        assert {cell.source for cell in cells(notebook, "written")} == {"YOUR ANSWER HERE"}
        assert not any("assert" in cell.source for cell in cells(notebook, "hidden"))
        assert not any("YOUR" in cell.source for cell in cells(sets.solved(name), "answer"))
        quick = nbformat.reads(sets.handout(name), 4)  # what the quick tests take for a handout
        assert [(c.id, c.source) for c in notebook.cells] == [(c.id, c.source) for c in quick.cells]
        given = json.loads((folder / f"{name}.json").read_text())
        assert not given.keys() & json.loads(term.course.key(SOLVES, name).read_text()).keys()
        assert given != json.loads((term.out / BLANK / f"{name}.json").read_text())
    written = [path for path in term.folder.rglob("*") if path.is_file()]
    assert not any(SECRET.encode() in path.read_bytes() for path in written)


def mangled(notebook):
    """Right work, with several mishaps at once."""
    (entropy,), (written,) = cells(notebook, "q1-answer-1"), cells(notebook, "q2-written")
    entropy.source = "from tqdm import tqdm\n" + entropy.source.replace(
        "def entropy(p):", "def entropy(p):\n    list(tqdm(p))"
    )
    notebook.cells = [cell for cell in notebook.cells if "hidden" not in cell.id]
    notebook.cells.insert(notebook.cells.index(written), new_markdown_cell(written.source))
    written.source = "YOUR ANSWER HERE"
    notebook.cells.insert(notebook.cells.index(entropy), entropy | {"id": "duplicate"})
    notebook.cells.insert(2, new_code_cell("%cd ~"))
    no_secret = "import os\nassert 'REPLICATION_SECRET' not in os.environ\n"
    entropy.source = no_secret + entropy.source
    cells(notebook, "duplicate")[0]["source"] = entropy.source
    return notebook


@pytest.fixture(scope="module")
def graded(term, sets):
    for name in PLANTERS:
        term.hand_in(SOLVES, sets.solved(name))
    term.hand_in(BLANK, sets.handout(FIRST))
    term.hand_in(MANGLES, mangled(sets.solved()))

    copied = sets.solved("2_chain")  # every function is right, but the numbers are a classmate's
    (setup,) = [cell for cell in copied.cells if "mine = " in cell.source]
    theirs = repr(str(term.course.data(SOLVES, "2_chain")))
    setup.source = setup.source.replace('"2_chain.json"', theirs)
    cells(copied, "login")[0].source = f'login = "{SOLVES}"'
    term.hand_in(COPIES, copied)

    reusing = sets.solved("4_verdict", "I reuse names.")
    cells(reusing, "login")[0].source = f'login = "{MANGLES}"'
    cells(reusing, "q4-answer-2")[0].source += "\ndays = tossed(chances)\nlist = [1, 2]"
    term.hand_in(MANGLES, reusing)
    reusing = sets.solved("3_breaks", "I overwrite my data.")
    cells(reusing, "q6-answer-1")[0].source += "\nhistories[:] = disguised\njson = None"
    term.hand_in(MANGLES, reusing)
    term.hand_in(PRINTS, "%PDF", f"{FIRST}.pdf")

    stripped = sets.solved()
    stripped.cells = [{"cell_type": c.cell_type, "source": c.source} for c in stripped.cells]
    term.hand_in(STRIPS, {"cells": stripped.cells}, late="LATE_")

    crashing, looping = sets.solved(words="I crash."), sets.solved()
    cells(crashing, "q2-answer-2")[0].source = "import os\nos._exit(1)"
    cells(looping, "q3-answer-2")[0].source = "import time\nwhile True:\n    time.sleep(1)"
    cells(looping, "q5-answer-1")[0].source = RETRIES
    cells(looping, "q3-hidden-2")[0].update(source="pass", metadata={"tags": ["skip-execution"]})
    term.hand_in(CRASHES, crashing)
    term.hand_in(DAMAGED, '{"cells": [', f"{FIRST}.ipynb")
    term.hand_in(DAMAGED, "%PDF", f"{FIRST}.pdf")
    term.grade()
    term.hand_in(LOOPS, looping)  # apart, so that its short time limit troubles nobody else
    return term.grade("--seconds", 20)


@pytest.mark.parametrize("name", PLANTERS)
def test_the_solution_scores_all(graded, sets, name):
    row = graded[0].loc[(SOLVES, name)]
    assert [row.automatic, row.unmarked, row.out_of] == [points(sets.model(name)), 2, 20]


def test_a_blank_scores_nothing_and_a_classmates_numbers_fail(graded, sets):
    marks, model = graded[0], sets.model("2_chain")
    assert marks.loc[(BLANK, FIRST), ["total", "unmarked"]].tolist() == [0, 0]
    assert marks.loc[(BLANK, FIRST), "note"] == "answers left empty in question 1, 2, 3, 4, 5"
    personal = sum(cell.metadata.nbgrader.points for cell in model.cells if "key[" in cell.source)
    assert personal >= 6 and marks.loc[(COPIES, "2_chain"), "automatic"] == points(model) - personal
    assert marks.loc[(COPIES, "2_chain"), "note"].startswith(f"typed the login '{SOLVES}'")


@pytest.mark.parametrize("name", ["3_breaks", "4_verdict"])
def test_names_that_a_student_reuses_cost_nothing(graded, sets, name):
    row = graded[0].loc[(MANGLES, name)]
    assert [row.automatic, row.note] == [points(sets.model(name)), ""]


def test_a_pdf_is_named_in_its_own_set(graded):
    notes = graded[0].loc[PRINTS, "note"]
    assert re.fullmatch(rf"s_{PRINTS}_\d+_{FIRST}\.pdf is not a notebook", notes[FIRST])
    assert notes["2_chain"] == "not submitted"


def test_right_work_keeps_its_marks_and_late_or_identical_work_is_flagged(graded, sets):
    marks, full = graded[0].xs(FIRST, level="set"), points(sets.model(FIRST))
    columns = ["automatic", "unmarked", "note"]
    assert marks.loc[MANGLES, columns].tolist() == [full, 2, ""]
    note = f"late; identical to the work of {SOLVES}"
    assert marks.loc[STRIPS, columns].tolist() == [full, 2, note]
    assert f"CHECK: {STRIPS} {FIRST}: {note}" in graded[1]


def test_a_cell_that_crashes_or_never_ends_costs_only_its_own_tests(graded, sets):
    marks, said = graded[0].xs(FIRST, level="set"), graded[1]
    full = points(sets.model(FIRST))
    assert marks.loc[[CRASHES, LOOPS, DAMAGED], "automatic"].tolist() == [full - 1, full - 4, 0]
    assert marks.loc[[CRASHES, LOOPS, DAMAGED], "unmarked"].tolist() == [2, 2, 2]
    assert marks.loc[CRASHES, "note"].startswith("q2-answer-2 stopped with a crash")
    assert marks.loc[LOOPS, "note"].startswith("q3-answer-2 stopped with")
    assert "q5-answer-1 stopped with a crash" in marks.loc[LOOPS, "note"]
    assert marks.loc[DAMAGED, "note"].startswith("the file is damaged")
    assert said.count("NOT GRADED") == 2 and said.count("Running") == 1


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


def test_all_are_in_the_marking_pages_and_a_mark_typed_there_is_kept(
    term, graded, chromium, tmp_path
):
    with marking_server(term.course, tmp_path / "server.log") as address:
        page = chromium.new_page()
        page.set_default_timeout(1000 * PATIENCE)
        page.goto(address)
        page.get_by_role("link", name=FIRST).click()
        page.wait_for_url(f"**/gradebook/{FIRST}")
        page.locator("td").get_by_role("link", name=FIRST).click()
        looping = page.locator("tr", has_text="10 / 20").get_by_role("link", name="Submission")
        looping.wait_for()
        assert page.locator("td").get_by_role("link", name="Submission").count() == 8
        looping.click()
        page.wait_for_function("window.formgrader?.grades?.loaded")  # until then, typing is lost
        box = page.locator("input#q4-written-1")
        with page.expect_response(lambda answer: answer.request.method == "PUT"):
            box.fill("2.5")
            box.press("Tab")
    marks, _ = term.grade()
    assert marks.loc[(LOOPS, FIRST), ["written", "unmarked"]].tolist() == [2.5, 1]


def test_marks_given_by_hand_reach_the_tables_and_last_until_the_answer_changes(term, graded, sets):
    with Gradebook(f"sqlite:///{term.course.root / 'gradebook.db'}") as gradebook:
        for student in SOLVES, CRASHES, MANGLES:
            for cell in cells(sets.model(FIRST), "written"):
                grade = gradebook.find_grade(cell.id, FIRST, FIRST, student)
                grade.manual_score = grade.max_score
        gradebook.find_comment("q2-written-1", FIRST, FIRST, MANGLES).manual_comment = "Good."
        gradebook.find_grade("q1-hidden-1", FIRST, FIRST, MANGLES).manual_score = 0
        gradebook.db.commit()
    term.course.feedback(MANGLES, FIRST).write_text("the teacher's own page")
    (own := term.course.feedback(SOLVES, FIRST).with_name("own.txt")).write_text("well done")
    term.hand_in(CRASHES, sets.solved(words="I crash."))  # the same words, and mended code

    marks, said = term.grade()
    assert said.count("Running") == 1
    assert marks.loc[(CRASHES, FIRST), ["total", "attempt", "note"]].tolist() == [20, 2, ""]
    for student in SOLVES, CRASHES:
        assert "Score: 20.0 / 20.0" in term.course.feedback(student, FIRST).read_text("utf-8")
    assert term.course.feedback(MANGLES, FIRST).read_text() == "the teacher's own page"
    assert own.exists() and not list(term.course.root.glob("feedback/**/*.json"))
    upload = term.course.root / f"gradebook_{FIRST}.csv"
    rows = {SOLVES: 20, BLANK: 0, MANGLES: 19, CRASHES: 20}
    lines = [f"S {student},{student},,,One,{total}" for student, total in rows.items()]
    assert upload.read_text("utf-8-sig").splitlines()[2:] == lines

    again = sets.solved(words="Rewritten.")
    cells(again, "q4-written-1")[0].source = ""
    term.hand_in(MANGLES, again)
    for _ in range(2):  # the notes are there on a later run too
        row = term.grade()[0].loc[(MANGLES, FIRST)]
        assert [row.written, row.unmarked] == [0, 2]
        assert row.note.split("; ") == [
            "q1-hidden-1 was overruled, perhaps in an earlier attempt",
            "q2-written-1 changed after it was marked 3 of 3",
            "q4-written-1 changed after it was marked 3 of 3",
            "answers left empty in question 4",
        ]
        assert MANGLES not in upload.read_text("utf-8-sig")
    with Gradebook(f"sqlite:///{term.course.root / 'gradebook.db'}") as gradebook:
        comment = gradebook.find_comment("q2-written-1", FIRST, FIRST, MANGLES).comment
        assert comment == "This answer changed after it was marked 3 of 3.\n\nGood."
        for cell in cells(again, "written"):
            gradebook.find_grade(cell.id, FIRST, FIRST, MANGLES).manual_score = 1
        gradebook.db.commit()
    row = term.grade()[0].loc[(MANGLES, FIRST)]
    assert [row.written, row.unmarked] == [2, 0] and "changed" not in row.note


def test_a_mistaken_command_says_what_is_wrong(term, tmp_path, capsys):
    for arguments, message in (
        (["hand-out", ""], "ROSTER=roster.csv"),
        (["grade", tmp_path / "nowhere", "--course", term.course.root], "there is no folder"),
        (["grade", term.roster, "--course", term.course.root], "nor a whole zip"),
        (["grade", tmp_path, "--course", term.course.root], "holds no submission"),
        (["grade", tmp_path, "--course", tmp_path], "make assignments"),
    ):
        with pytest.raises(SystemExit, match="1"):
            command(*arguments)
        assert message in capsys.readouterr().err
