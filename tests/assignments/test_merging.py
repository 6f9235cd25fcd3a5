"""A right notebook, mangled as students and their editors do, keeps its marks or is flagged.

The cells run here in plain Python, and test_grading.py takes some through nbgrader and a kernel.
``MANGLINGS=1000`` tries more.
"""

import copy
import json
import os
import random
from contextlib import redirect_stdout
from pathlib import Path
from unittest.mock import MagicMock

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output

from assignments.cells import read_cells, which_set
from assignments.handing_out import generator
from assignments.merging import LOOK_ELSEWHERE, merge
from assignments.planting import PLANTERS

suspicions = pytest.importorskip("assignments.grading").suspicions

NAME = "1_entropy"
STUB = "# YOUR CODE HERE\nraise NotImplementedError()"


def having(notebook, *roles):
    return [cell for cell in notebook.cells if any(role in cell.get("was", "") for role in roles)]


def position(notebook, cell):
    return next(k for k, each in enumerate(notebook.cells) if each is cell)


def pick(notebook, rng, *roles):
    cell = rng.choice(having(notebook, *roles) or notebook.cells)
    return cell, position(notebook, cell)


def duplicate(notebook, rng):
    cell, k = pick(notebook, rng, "q")
    notebook.cells.insert(k + 1, nbformat.from_dict(copy.deepcopy(cell) | {"id": f"copy-{k}"}))


def drop_metadata(notebook, rng):
    for cell in notebook.cells:
        cell.metadata = {}


def renumber(notebook, rng):
    for cell in notebook.cells:
        cell.id = f"{rng.getrandbits(32):x}"


def save_in_colab(notebook, rng):
    for cell in notebook.cells:
        cell.metadata["id"] = cell.pop("id", "")


def delete_hidden_tests(notebook, rng):
    notebook.cells = [cell for cell in notebook.cells if "hidden" not in cell.get("was", "")]


def delete_a_given_cell(notebook, rng):
    if having(notebook, "given", "visible", "install", "login"):
        del notebook.cells[pick(notebook, rng, "given", "visible", "install", "login")[1]]


def change_white_space(notebook, rng):
    for cell in notebook.cells:
        cell.source = cell.source.replace("\r", "").replace("\n", " \r\n") + "\r\n"


def add_scratch(notebook, rng):
    scratch = rng.choice([new_code_cell("1 / 0"), new_markdown_cell("Hm."), new_code_cell("")])
    notebook.cells.insert(rng.randrange(len(notebook.cells) + 1), scratch)


def answer_in_a_new_cell(notebook, rng):
    cell, k = pick(notebook, rng, "answer", "written")
    if "YOUR" not in cell.source:
        code = cell.cell_type == "code"
        new = (new_code_cell if code else new_markdown_cell)(cell.source)
        notebook.cells.insert(k + rng.choice([0, 1]), new)
        cell.source = STUB if code else "YOUR ANSWER HERE"


def answer_in_the_hidden_test(notebook, rng):
    cell, k = pick(notebook, rng, "answer")
    for test in notebook.cells[k + 2 : k + 3]:
        if "hidden" in test.get("was", "") and "YOUR" not in cell.source:
            test.source, cell.source = f"{test.source}\n{cell.source}", STUB
            test.was = "q, no longer empty"  # so that nobody deletes it


def write_in_the_prompt(notebook, rng):
    cell, k = pick(notebook, rng, "written")
    prompt = notebook.cells[k - 1]
    if "given" in prompt.get("was", "") and prompt.cell_type == cell.cell_type == "markdown":
        prompt.source, cell.source = f"{prompt.source}\n\n{cell.source}", "YOUR ANSWER HERE"


def import_in_the_given_cell(notebook, rng):
    for cell in having(notebook, "q0-given-3"):
        cell.source = f"{cell.source}\nfrom numpy import roll"
        for answer in having(notebook, "q3-answer-1"):
            answer.source = answer.source.replace("np.roll", "roll")


def import_in_the_login_cell(notebook, rng):
    for cell in having(notebook, "login"):
        cell.source = cell.source.replace('""', '"me"' + rng.choice(["\n", "; "]) + "import numpy")
        for answer in having(notebook, "q1-answer-1") if "import numpy" in cell.source else []:
            answer.source = answer.source.replace("np.concatenate", "numpy.concatenate")


def tag_a_test(notebook, rng):
    pick(notebook, rng, "hidden")[0].metadata["tags"] = ["skip-execution"]


def move(notebook, rng):
    cell = notebook.cells.pop(pick(notebook, rng, "q")[1])
    notebook.cells.insert(rng.randrange(len(notebook.cells) + 1), cell)


def join_cells(notebook, rng):
    k = rng.randrange(len(notebook.cells) - 1)
    first, second = notebook.cells[k : k + 2]
    kept = rng.choice([first, second])
    kept.source = f"{first.source}\n\n{second.source}"
    notebook.cells[k : k + 2] = [kept]


def split(notebook, rng):
    cell, k = pick(notebook, rng, "q")
    lines = cell.source.splitlines()
    at = rng.randrange(len(lines) + 1)
    half = nbformat.from_dict(copy.deepcopy(cell) | {"id": f"half-{k}"})
    half.source, cell.source = "\n".join(lines[:at]), "\n".join(lines[at:])
    notebook.cells.insert(k, half)


def change_type(notebook, rng):
    pick(notebook, rng, "answer", "written")[0].cell_type = rng.choice(["code", "markdown", "raw"])


def answer_at_the_end(notebook, rng):
    cell, _ = pick(notebook, rng, "answer", "written")
    code = cell.cell_type == "code"
    notebook.cells.append((new_code_cell if code else new_markdown_cell)(cell.source))
    cell.source = STUB if code else "YOUR ANSWER HERE"


HARMLESS = [duplicate, drop_metadata, renumber, save_in_colab, delete_hidden_tests, add_scratch]
HARMLESS += [delete_a_given_cell, change_white_space, answer_in_a_new_cell, tag_a_test]
HARMLESS += [answer_in_the_hidden_test, write_in_the_prompt, import_in_the_given_cell]
HARMLESS += [import_in_the_login_cell]
HARSH = [move, join_cells, split, change_type, answer_at_the_end]


@pytest.fixture(scope="module")
def planted():
    return PLANTERS[NAME](generator("a secret for the tests", "s001", NAME))


@pytest.fixture
def right(sets):
    notebook = sets.solved()
    for cell in notebook.cells:
        cell.was = cell.id  # for the manglings to go by; nothing else reads it
    return notebook


@pytest.fixture
def graded(sets, planted, tmp_path, monkeypatch):
    """Carry a notebook, run it with the hidden tests, and say what the teacher would see."""
    monkeypatch.chdir(tmp_path)
    Path(f"{NAME}.json").write_text(json.dumps({"student": "s001"} | planted[0]))
    Path("key.json").write_text(json.dumps(planted[1]))
    model = {cell.id: cell for cell in sets.model(NAME).cells}

    def grade(notebook):
        merged = merge(read_cells(json.dumps(notebook).encode()), sets.handout(NAME))
        nbformat.validate(merged.notebook)
        assert [c.id for c in merged.notebook.cells if c.id in model] == list(model)
        names, failed = {"get_ipython": MagicMock()}, []
        for cell in merged.notebook.cells:
            if cell.cell_type != "code" or cell.id in ("q0-install-1", "q4-given-3"):
                continue
            source = model[cell.id].source if "hidden" in cell.id else cell.source
            source = source.replace("import matplotlib.pyplot as plt", "")
            try:
                with redirect_stdout(None):
                    exec(source, names.update(plt=MagicMock()) or names)
            except Exception as error:
                cell.outputs = [new_output("error", ename=type(error).__name__, evalue=str(error))]
                if cell.metadata.get("nbgrader", {}).get("points"):
                    failed.append(cell.id)
        flags = merged.warnings + (suspicions(merged, merged.notebook, failed) if failed else [])
        written = {cell.id: cell.source for cell in merged.notebook.cells if "written" in cell.id}
        return failed, written, flags

    return grade


def answered(written):
    return all(f"My answer. ({label})" in text for label, text in written.items())


@pytest.mark.parametrize("mangle", HARMLESS)
def test_a_common_mishap_costs_nothing_and_needs_no_teacher(right, graded, mangle):
    for seed in range(2):
        mangle(notebook := copy.deepcopy(right), random.Random(seed))
        failed, written, flags = graded(notebook)
        assert (failed, flags) == ([], []) and answered(written)


def test_with_no_label_left_the_cells_are_known_by_their_text(right, graded):
    for mangle in drop_metadata, renumber, delete_hidden_tests:
        mangle(right, random.Random(0))
    failed, written, flags = graded(right)
    assert (failed, flags) == ([], []) and answered(written)


def test_a_right_notebook_keeps_its_marks_or_is_flagged(right, graded):
    tries, kept = int(os.environ.get("MANGLINGS", 30)), 0
    for seed in range(tries):
        rng, notebook = random.Random(seed), copy.deepcopy(right)
        for mangle in (manglings := rng.choices(HARMLESS + HARSH, k=rng.randint(2, 6))):
            mangle(notebook, rng)
        failed, written, flags = graded(notebook)
        story = seed, [mangle.__name__ for mangle in manglings]
        assert flags or not failed, story
        # nbgrader gives 0 to a cell that is as handed out, and leaves any other to be marked.
        assert "YOUR ANSWER HERE" not in written.values(), story
        kept += not failed
    print(f"{kept} of {tries} kept every automatic point")
    assert kept >= 0.8 * tries  # flagging everything would be no use


def test_a_wrong_answer_loses_its_own_points_without_a_flag(right, graded):
    (cell,) = having(right, "q3-answer-2")
    cell.source += "\nobserved += 1"
    failed, _, flags = graded(right)
    assert (failed, flags) == (["q3-hidden-2"], [])


def test_an_edited_test_is_restored(right, graded):
    having(right, "q1-answer-1")[0].source = "def entropy(p):\n    return 1"
    having(right, "q1-visible-1")[0].source = "pass"
    assert "q1-visible-1" in graded(right)[0]


def test_a_failure_that_the_student_may_not_have_seen_is_flagged(right, graded):
    (cell,) = having(right, "q3-answer-1")
    cell.source = f"import only_on_my_laptop\n{cell.source}"
    having(right, "q3-visible-1")[0].outputs = [new_output("stream", text="\N{CHECK MARK} passed")]
    flags = graded(right)[2]
    assert "q3-answer-1 stopped with ModuleNotFoundError" in flags
    assert "q3-visible-1 passed for the student" in flags


def test_an_empty_answer_explains_only_the_names_that_it_should_have_set(right, graded):
    having(right, "q1-answer-2")[0].source = STUB
    failed, _, flags = graded(right)
    assert (failed, flags) == (["q1-hidden-2", "q2-hidden-2"], [])
    (cell,) = having(right, "q3-answer-1")
    cell.source = cell.source.replace("np.roll", "roll")  # imported in a cell that was deleted
    assert graded(right)[2] == ["q3-visible-1 stopped with NameError"]


def test_an_untouched_handout_has_no_work_and_no_points(sets, graded):
    handout = sets.handout(NAME)
    failed, written, flags = graded(json.loads(handout))
    worth = [cell.id for cell in sets.model(NAME).cells if cell.metadata.nbgrader.get("points")]
    assert sorted([*failed, *written]) == sorted(worth)
    assert set(written.values()) == {"YOUR ANSWER HERE"} and not flags
    assert merge(read_cells(handout), handout).work == ""


def test_a_login_is_not_work(sets):
    notebook = sets.solved()
    (cell,) = [cell for cell in notebook.cells if "login" in cell.id]
    cell.source = cell.source.replace('""', '"me"')
    files = sets.file(), json.dumps(notebook).encode()
    plain, typed = (merge(read_cells(file), sets.handout(NAME)) for file in files)
    assert plain.work == typed.work and (plain.logins, typed.logins) == ({""}, {"me"})


@pytest.mark.parametrize("mangle", HARMLESS + HARSH)
def test_a_written_answer_does_not_change_by_being_merged_again(sets, right, mangle):
    """Only the merged notebook is at hand to tell whether a marked answer has changed."""
    for seed in range(3):
        mangle(right, random.Random(seed))
        once = merge(read_cells(json.dumps(right).encode()), sets.handout(NAME))
        twice = merge(read_cells(nbformat.writes(once.notebook).encode()), sets.handout(NAME))
        for label in "q2-written-1", "q4-written-1":
            assert once.written(label) == twice.written(label)


@pytest.mark.parametrize(
    ("edit", "changed"),
    [
        (lambda notebook, cell: change_white_space(notebook, None), False),
        (lambda notebook, cell: notebook.cells.append(new_code_cell("x = 1")), False),
        (lambda notebook, cell: having(notebook, "q4-written")[0].update(source="New."), False),
        (lambda notebook, cell: cell.update(source="New."), True),
        (lambda notebook, cell: cell.update(source=""), True),
        (lambda notebook, cell: cell.update(attachments={"a.png": {"image/png": "AAAA"}}), True),
        (lambda notebook, cell: notebook.cells.append(new_markdown_cell("More on 2.")), True),
    ],
)
def test_a_written_answer_changes_with_what_the_teacher_reads(sets, right, edit, changed):
    def written():
        merged = merge(read_cells(json.dumps(right).encode()), sets.handout(NAME))
        return merged.written("q2-written-1")

    before = written()
    edit(right, having(right, "q2-written")[0])
    assert (written() != before) == changed


def test_a_pasted_picture_of_an_answer_is_kept(sets):
    notebook, picture = sets.solved(), {"a.png": {"image/png": "AAAA"}}
    first, second = (cell for cell in notebook.cells if "written" in cell.id)
    first.attachments, second.attachments = picture, {"b.png": 3}
    merged = merge(read_cells(json.dumps(notebook).encode()), sets.handout(NAME)).notebook
    nbformat.validate(merged)
    assert [cell.attachments for cell in merged.cells if "attachments" in cell] == [picture]


@pytest.mark.parametrize("content", [b"", b'{"cells": [', b"[]", b'{"cells": [3]}', b"[" * 10**5])
def test_a_damaged_file_is_left_for_the_teacher_to_mark(sets, content):
    merged = merge(read_cells(content), sets.handout(NAME))
    assert "damaged" in merged.warnings[0]
    written = {cell.source for cell in merged.notebook.cells if "written" in cell.id}
    assert written == {LOOK_ELSEWHERE}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_set_is_known_by_its_contents(sets, encoding):
    handouts = {name: read_cells(sets.handout(name)) for name in PLANTERS}
    for name in PLANTERS:
        notebook = sets.solved(name)
        drop_metadata(notebook, None)
        notebook.cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
        content = json.dumps(notebook, ensure_ascii=False).encode(encoding)
        assert which_set(read_cells(content), handouts) == name
    other = json.dumps({"cells": [new_code_cell("import numpy as np\nimport json")]}).encode()
    assert which_set(read_cells(other), handouts) is None
