"""Turn a problem set in ``sets`` into the teacher's notebook that nbgrader expects.

A heading such as ``## 2. Title`` starts a question. These tags mark its cells:

======= ================================================================================
answer  Code for the student to write, between BEGIN SOLUTION and END SOLUTION.
visible Tests that the student can run, worth ``points``.
hidden  Tests that run only in grading, worth ``points``. They can read the dict ``key``.
written A model answer in prose, worth ``points``, and marked by hand.
======= ================================================================================
"""

from __future__ import annotations

import re
from collections import Counter
from pathlib import Path
from textwrap import indent

import jupytext
import starting
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

SETS = Path(__file__).parent / "sets"
KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}
QUESTION = re.compile(r"^## (\d+)\. .*", re.M)

# Each test is a function, so that its variables cannot replace the student's.
VISIBLE = """\
# Visible tests: {worth}
def test():
{body}
    print("\N{CHECK MARK} passed")


test()"""
HIDDEN = """\
# Hidden tests: {worth}. They run here when your work is graded.
# BEGIN HIDDEN TESTS
def test(key):
{body}
    print("\N{CHECK MARK} passed")


test(json.loads(Path("key.json").read_text()))
# END HIDDEN TESTS"""
LOGIN = """\
# If you have no {name}.json of your own, type your login between the quotes.
login = \"\""""
UNPACK = """\
# This cell takes your own numbers from the file that the whole class shares.
import json
from hashlib import sha256
from pathlib import Path
from zipfile import ZipFile

if Path("{name}.data").exists() and (login or not Path("{name}.json").exists()):
    with ZipFile("{name}.data") as everyone:
        entry = sha256(login.strip().lower().encode()).hexdigest()
        if entry not in everyone.namelist():
            wanted = everyone.read("login.txt").decode()
            raise ValueError(f"There are no numbers for {{login!r}}. Type your {{wanted}} above.")
        numbers = json.loads(everyone.read(entry))
    Path("{name}.json").write_text(json.dumps({{"student": login}} | numbers))"""


def teachers_notebook(name: str) -> NotebookNode:
    """The problem set with its solutions and hidden tests. It is the same for every student."""
    # The language lets JupyterLite choose its own kernel without asking.
    notebook = new_notebook(metadata={"kernelspec": KERNEL, "language_info": {"name": "python"}})
    notebook.cells = jupytext.read(SETS / f"{name}.py", fmt="py:percent").cells
    instructions = (SETS / "instructions.md").read_text(encoding="utf-8")
    folded = {"tags": ["unpack"], "jupyter": {"source_hidden": True}}
    notebook.cells[1:1] = [
        new_markdown_cell(instructions.format(name=name, wheel=starting.WHEEL)),
        new_code_cell(LOGIN.format(name=name), metadata={"tags": ["login"]}),
        new_code_cell(UNPACK.format(name=name), metadata=folded),
    ]
    starting.add_first_cell(notebook, browser=True)

    question, points, seen = "0", Counter[str](), Counter[str]()
    for cell in notebook.cells:
        if cell.cell_type == "markdown" and (heading := QUESTION.search(cell.source)):
            question = heading[1]
        (kind,) = cell.metadata.get("tags", ["given"])
        points[question] += cell.metadata.get("points", 0)
        seen[label := f"q{question}-{kind}"] += 1
        cell.id = f"{label}-{seen[label]}"
        _mark_up(cell, kind)
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = QUESTION.sub(lambda h: f"{h[0]} ({_worth(points[h[1]])})", cell.source)
    return notebook


def _mark_up(cell: NotebookNode, kind: str) -> None:
    """Replace our tags by nbgrader's metadata."""
    points, cell.source = cell.metadata.get("points"), cell.source.strip()
    if kind in ("visible", "hidden"):
        template = VISIBLE if kind == "visible" else HIDDEN
        cell.source = template.format(worth=_worth(points), body=indent(cell.source, "    "))
    to_fill_in = kind in ("answer", "written")
    grading = {"grade": False} if points is None else {"grade": True, "points": points}
    grading |= {"solution": to_fill_in, "locked": not to_fill_in and kind != "login", "task": False}
    cell.metadata = {key: value for key, value in cell.metadata.items() if key == "jupyter"}
    cell.metadata["nbgrader"] = grading | {"grade_id": cell.id, "schema_version": 3}


def _worth(points: int) -> str:
    return {0: "no points", 1: "1 point"}.get(points, f"{points} points")
