import re
from pathlib import Path

import numpy as np
import pytest

from replication_extras import exercises
from replication_extras.exercises.checking import EXERCISES
from replication_extras.exercises.kinds import Function

CHAPTERS = sorted((Path(__file__).parents[1] / "notebooks").glob("*.py"))
MISTAKES = [(name, hint) for name, exercise in EXERCISES.items() for hint in exercise.mistakes]


def answer(name, function):
    return function if isinstance(EXERCISES[name], Function) else function()


def test_every_exercise_of_the_book_has_a_check_of_its_own():
    text = "".join(path.read_text(encoding="utf-8") for path in CHAPTERS)
    assert sorted(re.findall(r'answer="(\w+)', text)) == sorted(EXERCISES)


@pytest.mark.parametrize("name", EXERCISES)
def test_a_wrong_answer_is_refused(name):
    exercise = EXERCISES[name]
    with pytest.raises(AssertionError, match="not yet"):
        exercises.check(name, answer(name, lambda *a: 1.4 * np.asarray(exercise.right(*a))))
    if isinstance(exercise, Function):
        first = exercise.right(*exercise.inputs()[0])
        with pytest.raises(AssertionError, match=r"on input [2-9]"):
            exercises.check(name, lambda *_: first)


@pytest.mark.parametrize(("name", "hint"), MISTAKES)
def test_a_usual_mistake_gets_its_hint(name, hint):
    with pytest.raises(AssertionError, match=re.escape(hint)):
        exercises.check(name, answer(name, EXERCISES[name].mistakes[hint]))


def test_an_answer_rounded_as_the_exercise_asks_is_right(capsys):
    rounded = {"six_coins": 3.819, "covariances": [0.109, -0.016], "one_event": 0.366}
    for name, value in (rounded | {"full_aic": 359_620, "bic_price": 1318}).items():
        exercises.check(name, value)
    assert capsys.readouterr().out.count("right") == 5


def test_a_function_that_changes_its_input_is_judged_on_the_original(capsys):
    def in_place(x):
        right = EXERCISES["degree_variances"].right(x)
        x[:] = 0
        return right

    exercises.check("degree_variances", in_place)
    assert "right on all 3" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("Z_4", "many", "made of numbers"),
        ("Z_4", [1, 2], "a single number"),
        ("prices", 97, r"the shape \(3,\)"),
        ("Z_open", 3.0, "should be a function"),
    ],
)
def test_an_answer_of_the_wrong_kind_is_told_so(name, value, message):
    with pytest.raises(AssertionError, match=message):
        exercises.check(name, value)
