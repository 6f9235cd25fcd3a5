"""Checking an answer, with a hint in place of the right value."""

from __future__ import annotations

from copy import deepcopy
from typing import Any

import numpy as np

from replication_extras.exercises import chains, friendship, judging, networks
from replication_extras.exercises.kinds import Function, Value

EXERCISES = networks.EXERCISES | chains.EXERCISES | judging.EXERCISES | friendship.EXERCISES


class NotYet(AssertionError):
    """An answer is missing or wrong."""

    def _render_traceback_(self) -> list[str]:
        """Jupyter shows this in place of a traceback through code that the student never wrote."""
        return [str(self)]


def check(name: str, answer: Any) -> None:
    """Print a tick if ``answer`` solves the exercise of that name; else raise with a hint."""
    if name not in EXERCISES:
        raise ValueError(f"there is no exercise {name!r}; there are {', '.join(EXERCISES)}")
    exercise = EXERCISES[name]
    if isinstance(exercise, Value):
        _compare(exercise, answer, (), "")
        print("\N{CHECK MARK} right")
        return
    if not callable(answer):
        raise NotYet(f"no answer yet: {name} should be a function")
    inputs = exercise.inputs()
    for number, arguments in enumerate(inputs, 1):
        where = f" on input {number} of {len(inputs)}, {name}({', '.join(map(_brief, arguments))})"
        _compare(exercise, answer(*deepcopy(arguments)), arguments, where)
    print(f"\N{CHECK MARK} right on all {len(inputs)} inputs")


def _compare(
    exercise: Value | Function, answer: Any, arguments: tuple[Any, ...], where: str
) -> None:
    if answer is ... or answer is None:
        raise NotYet("no answer yet" + (": the function returns nothing" if where else ""))
    try:
        answer = np.asarray(answer, float)
    except (TypeError, ValueError):
        raise NotYet(f"not yet{where}: the answer should be made of numbers") from None

    def equals(value: Any) -> bool:
        same_shape = answer.shape == np.shape(value)
        return same_shape and np.allclose(answer, value, rtol=exercise.tolerance, atol=1e-12)

    right = exercise.right(*arguments)
    if equals(right):
        return
    hints = [hint for hint, wrong in exercise.mistakes.items() if equals(wrong(*arguments))]
    if not hints and answer.shape != np.shape(right):
        wanted = f"have the shape {np.shape(right)}" if np.shape(right) else "be a single number"
        hints = [f"The answer should {wanted}."]
    raise NotYet(f"not yet{where}. {hints[0] if hints else exercise.hint}")


def _brief(argument: Any) -> str:
    if isinstance(argument, np.ndarray):
        small = argument.size <= 8
        return str(argument.round(3).tolist()) if small else f"<array of shape {argument.shape}>"
    return repr(argument)
