"""The readers' one error and one warning, and how an error comes to name a file and a line."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import ArrayLike


class ReadError(ValueError):
    """Input that cannot be read, or not without a guess. The message gives the place and a fix."""


class ReadWarning(UserWarning):
    """Input that was read, but perhaps not as it was meant. The message says how to settle it."""


class Problem(Exception):
    """A fault at a line, or at a row of parsed data, that `located` turns into a `ReadError`."""

    def __init__(self, message: str, *, line: int | None = None, row: int | None = None) -> None:
        super().__init__(message)
        self.line, self.row = line, row


@contextmanager
def located(name: object, place: Callable[[int], str] = "row {}".format) -> Iterator[None]:
    """Prefix any problem with the input's name and the line, which ``place`` finds for a row."""
    try:
        yield
    except Problem as problem:
        where = "" if problem.line is None else f", line {problem.line}"
        if problem.row is not None:
            where = f", {place(problem.row)}"
        raise ReadError(f"{name}{where}: {problem}") from None


@contextmanager
def renumbered(original: Callable[[int], int]) -> Iterator[None]:
    """For work on a selection of the rows: give any problem the ``original`` number of its row."""
    try:
        yield
    except Problem as problem:
        problem.row = None if problem.row is None else int(original(problem.row))
        raise


def refuse(bad: ArrayLike, message: str, values: Any = None) -> None:
    """Stop at the first bad row, if any. Its entry in ``values`` replaces ``{}`` in the message."""
    if np.any(bad):
        row = int(np.argmax(bad))
        if values is not None:
            message = message.replace("{}", quote(np.asarray(values)[row]), 1)
        raise Problem(message, row=row)


def quote(value: object) -> str:
    """A value from the input, short and safe to print."""
    text = str(value)
    return repr(text if len(text) <= 40 else text[:37] + "...")


def listed(values: Sequence[object], most: int = 12) -> str:
    """Several values from the input, as ``quote`` gives them."""
    return ", ".join(map(quote, values[:most])) + (", ..." if len(values) > most else "")


def option(name: str, value: str | bool) -> str:
    """An option as Python and the command line spell it."""
    flag = name.replace("_", "-")
    if isinstance(value, bool):
        return f"{name}={value} (--{'' if value else 'no-'}{flag})"
    word = value if re.fullmatch(r"[\w:/.-]+", value) else f'"{value}"'  # which any shell strips
    return f'{name}="{value}" (--{flag} {word})'
