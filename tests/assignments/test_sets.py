"""No question may be one whose solution the book prints, or one that the package just answers."""

import ast
import json
import re
from difflib import SequenceMatcher
from hashlib import sha256
from pathlib import Path

import handouts
import jupytext
import pytest

from assignments.handing_out import generator
from assignments.planting import PLANTERS


def shape(function):
    """What a function does, step by step, whatever its variables are called."""
    return [getattr(node, "attr", type(node).__name__) for node in walk(function)]


def walk(node):
    if not isinstance(node, ast.expr_context):
        yield node
    for child in ast.iter_child_nodes(node):
        yield from walk(child)


def functions(source):
    return [node for node in ast.parse(source).body if isinstance(node, ast.FunctionDef)]


def phrases(text, length=8):
    words = re.findall(r"\w+", text.lower())
    return {tuple(words[k : k + length]) for k in range(len(words) - length + 1)}


@pytest.fixture(scope="module")
def book():
    return [cell for path in handouts.CHAPTERS for cell in jupytext.read(path).cells]


def tagged(book, tag):
    return [cell for cell in book if tag in cell.metadata.get("tags", [])]


def overlaps(book, prompts, answers):
    """The exercises whose name, wording or solution the questions share."""
    asked = [function for answer in answers for function in functions(answer)]
    found = []
    for cell in tagged(book, "exercise"):
        name, wording = cell.metadata.answer.partition("(")[0], phrases(cell.source)
        if any(name == function.name for function in asked):
            found.append(f"the name of {name}")
        if any(len(wording & phrases(prompt)) > 0.15 * len(wording) for prompt in prompts):
            found.append(f"the wording of {name}")
    solutions = [cell.source for cell in tagged(book, "solution") if cell.cell_type == "code"]
    for printed in (function for source in solutions for function in functions(source)):
        for function in asked:
            if SequenceMatcher(None, shape(printed), shape(function), False).ratio() > 0.85:
                found.append(f"the code of {printed.name}, in {function.name}")
    return found


@pytest.mark.parametrize("name", PLANTERS)
def test_no_question_is_an_exercise_of_the_book(book, sets, name):
    cells = sets.model(name).cells
    prompts = [cell.source for cell in cells if cell.cell_type == "markdown"]
    assert overlaps(book, prompts, [cell.source for cell in cells if "answer" in cell.id]) == []


def test_a_borrowed_exercise_would_be_noticed(book):
    exercise = next(cell for cell in tagged(book, "exercise") if "(" in cell.metadata.answer)
    name = exercise.metadata.answer.partition("(")[0]
    (solution,) = [c.source for c in tagged(book, "solution") if f"def {name}(" in c.source]
    assert f"the name of {name}" in overlaps(book, [], [f"def {name}(): pass"])
    assert f"the wording of {name}" in overlaps(book, [exercise.source.replace(name, "f")], [])
    assert f"the code of {name}, in f" in overlaps(book, [], [solution.replace(name, "f")])


@pytest.mark.parametrize("name", PLANTERS)
def test_a_set_has_20_points_and_one_thing_to_design(sets, name):
    cells = sets.model(name).cells
    assert sum(cell.metadata.nbgrader.get("points", 0) for cell in cells) == 20
    assert sum(bool(re.search(r"^## \d\. Design ", cell.source, re.M)) for cell in cells) == 1


@pytest.mark.parametrize("name", PLANTERS)
def test_a_class_of_version_0_3_still_gets_its_data_and_keys(name):
    then = json.loads(Path(__file__).with_name("released_keys.json").read_text())[name]
    given, key = PLANTERS[name](generator("a secret for the tests alone", "s001", name))
    assert sha256(json.dumps({"student": "s001"} | given).encode()).hexdigest() == then["data"]
    for entry, value in then["key"].items():
        assert key[entry] == pytest.approx(value)
