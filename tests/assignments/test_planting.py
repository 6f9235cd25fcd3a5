"""The model solutions against the keys, for many students. ``STUDENTS=200`` makes it more."""

import json
import os
import re
from contextlib import redirect_stdout, suppress
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pytest

import replication as rp
from assignments.handing_out import generator
from assignments.notebooks import teachers_notebook
from assignments.planting import PLANTERS

STUDENTS = [f"s{number:03}" for number in range(int(os.environ.get("STUDENTS", 40)))]
# Cells that are slow, and that no answer needs.
ONLY_SHOWN = re.compile(r"rp\.find_breaks|plt\.subplots|plt\.legend|^examine\(")


def passes(cells, names, key):
    """How many of the test cells pass with this key."""
    Path("key.json").write_text(json.dumps(key))
    passed = 0
    for cell in cells:
        with suppress(AssertionError, ValueError):
            exec(cell, names)
            passed += 1
    return passed


@pytest.mark.slow
@pytest.mark.parametrize("name", PLANTERS)
def test_nearly_any_student_can_find_their_key_and_nearly_none_a_classmates(
    name, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(plt, "show", lambda: None)
    code = [cell.source for cell in teachers_notebook(name).cells if cell.cell_type == "code"][1:]
    tests = [cell for cell in code if "def test(" in cell]
    personal = [cell for cell in tests if "key[" in cell]
    work = [cell for cell in code if cell not in tests and not ONLY_SHOWN.search(cell)]

    planted = [PLANTERS[name](generator("a secret for the tests", s, name)) for s in STUDENTS]
    solved = copied = 0
    for k, (given, key) in enumerate(planted):
        Path(f"{name}.json").write_text(json.dumps({"student": STUDENTS[k]} | given))
        names = {}
        with redirect_stdout(None):
            exec("\n".join(work), names)
            solved += passes(tests, names, key) == len(tests)
            copied += passes(personal, names, planted[k - 1][1])
        plt.close("all")

    tries = len(personal) * len(STUDENTS)
    print(f"{solved} of {len(STUDENTS)} solved it; {copied} of {tries} copied answers passed")
    assert solved >= 0.85 * len(STUDENTS)
    assert copied <= 0.05 * tries


@pytest.fixture
def worked(tmp_path, monkeypatch, sets):
    """Run a set's model solution, and return its names and the student's key."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(plt, "show", lambda: None)

    def work(name):
        given, key = PLANTERS[name](generator("a secret for the tests", "s001", name))
        Path(f"{name}.json").write_text(json.dumps({"student": "s001"} | given))
        names = {}
        for cell in sets.model(name).cells:
            is_work = cell.cell_type == "code" and re.search("given|answer", cell.id)
            if is_work and not ONLY_SHOWN.search(cell.source):
                exec(cell.source, names)
        plt.close("all")
        return names, key

    return work


# For each test of a design, some that have the right form but miss one of the stated goals.
MISSES = {
    "1_entropy": {
        "q5-{}-1": [
            "hiding = np.zeros_like(histories)",
            "hiding = np.repeat(hiding[:, :1], hiding.shape[1], axis=1)",
        ]
    },
    "2_chain": {"q5-{}-1": ["chances = np.full(100, p_seen)", "chances = 0.95 * chances"]},
    "3_breaks": {
        "q6-{}-1": [
            "disguised = np.zeros_like(histories)",
            "disguised = np.tile(np.arange(days)[:, None] < days // 2, pairs)",
        ]
    },
    "4_verdict": {
        "q4-{}-1": ["present = np.tile(np.arange(50) < 25, (140, 1))"],
        "q4-{}-2": ["chances = np.full(histories.shape, 0.1)", "chances = chances / 10"],
        "q4-{}-3": ["shares = [0.5]", "shares = [0.2, 0.6]"],
    },
}


@pytest.mark.parametrize("name", PLANTERS)
def test_a_design_that_would_score_nothing_does_not_pass_the_visible_test(worked, sets, name):
    names, key = worked(name)
    sources = {cell.id: cell.source for cell in sets.model(name).cells}
    for label, misses in MISSES[name].items():
        tests = [sources[label.format(kind)] for kind in ("visible", "hidden")]
        assert passes(tests, names, key) == 2
        for miss in misses:
            exec(miss, missing := dict(names))
            assert passes(tests, missing, key) == 0, miss


@pytest.mark.slow
def test_students_see_that_absences_do_not_fool_the_trades(worked, capsys):
    names, _ = worked("4_verdict")
    for seed in range(5):  # a new half of the people in each week
        halves = np.random.default_rng(seed).permuted(np.tile(np.arange(50) < 25, (20, 1)), axis=1)
        names["examine"](names["with_absences"], np.repeat(halves, 7, axis=0))
        assert 0.85 < float(re.search(r"a ratio of (\S+)\.", capsys.readouterr().out)[1]) < 1.18


@pytest.mark.slow
@pytest.mark.parametrize("student", STUDENTS[:5])
def test_the_verdict_that_version_0_2_asks_for_is_still_right(student):
    """It reads the plain estimate, and allows less error than today's set."""
    given, key = PLANTERS["4_verdict"](generator("a secret for the tests", student, "4_verdict"))
    memory = rp.measure_memory(rp.TemporalNetwork.from_links(**given["network"]))
    assert memory.log_y == pytest.approx(key["log_y"], abs=0.2)


def test_the_data_follow_the_secret_the_student_and_the_set():
    cases = [("a", "s001", "x"), ("b", "s001", "x"), ("a", "s002", "x"), ("a", "s001", "y")]
    draws = [generator(*case).random() for case in cases * 2]
    assert draws[:4] == draws[4:] and len(set(draws)) == 4
