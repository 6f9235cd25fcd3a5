"""What to say when the columns are in doubt. An example names only columns that are known."""

from __future__ import annotations

from collections.abc import Sequence

from replication_extras.readers.errors import Problem, listed


def columns_option(columns: Sequence[int | str]) -> str:
    """The option ``columns``, as Python and the command line spell it."""
    words = list(map(str, columns))
    return f"columns=[{', '.join(words)}] (--columns {','.join(words)})"


def ask_for_columns(
    doubt: str, names: list[str], nodes: Sequence[int] = (), times: Sequence[int] = ()
) -> Problem:
    """A refusal that shows how to give the columns."""
    example = columns_option([*(nodes or ("SOURCE", "TARGET")), *(times or ("TIME",))])
    if not (names or nodes or times):
        example = f"{columns_option([0, 1, 2])} if the time is third, or 1,2,0 if it is first"
    return Problem(
        f"{doubt}; give source, target, time and perhaps end, by name or counting from 0, "
        f"as in {example}" + (f"; the names are {listed(names)}" if names else "")
    )


def title(names: list[str], k: int) -> str:
    """A column as a message names it."""
    return listed([names[k]]) if names and names[k] else f"column {k}"
