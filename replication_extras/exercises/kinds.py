"""The two kinds of exercise. Neither uses anything from the student's notebook but the answer."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple


class Value(NamedTuple):
    """An exercise whose answer is a number, or a list of them."""

    right: Callable[[], Any]
    tolerance: float  # relative to the right value
    hint: str
    mistakes: Mapping[str, Callable[[], Any]] = {}  # a hint, and the value that calls for it


class Function(NamedTuple):
    """An exercise whose answer is a function, which is tried on several inputs."""

    right: Callable[..., Any]
    inputs: Callable[[], Sequence[tuple[Any, ...]]]
    tolerance: float
    hint: str
    mistakes: Mapping[str, Callable[..., Any]] = {}  # a hint, and a function with that mistake
