"""Read the cells of a notebook that any editor may have saved, and tell which set it is."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Cell:
    is_code: bool
    source: str
    id: str = ""  # Jupyter's name for the cell
    label: str = ""  # nbgrader's, such as q2-hidden-1: the question, the cell's role, a count
    passed: bool = False  # whether its saved output is that of a test that passed
    attachments: Any = field(default=None, compare=False)  # pictures pasted into it

    @property
    def role(self) -> str:
        """The tag that a handout's cell has in ``sets``, or else ``given``."""
        return self.label.split("-")[1]

    @property
    def text(self) -> str:
        """The source without white space, which editors change."""
        return "".join(self.source.split())

    @property
    def lines(self) -> list[str]:
        """Each line that is not empty, likewise."""
        return ["".join(line.split()) for line in self.source.splitlines() if line.strip()]


def read_cells(content: bytes) -> list[Cell] | None:
    """The cells that are not empty, or None if this is no notebook. No schema is enforced."""
    try:
        text = content.decode(json.detect_encoding(content), errors="replace")
        cells = [_cell(cell) for cell in json.loads(text)["cells"]]
    except (AttributeError, KeyError, RecursionError, TypeError, ValueError):
        return None
    return [cell for cell in cells if cell.text]


def which_set(cells: list[Cell], handouts: Mapping[str, list[Cell]]) -> str | None:
    """The set of whose own lines the notebook has the largest share, if that is over a tenth."""
    lines = {name: _lines(handout) for name, handout in handouts.items()}
    sets_with = Counter(line for each in lines.values() for line in each)
    own = {name: {line for line in each if sets_with[line] == 1} for name, each in lines.items()}
    present = _lines(cells)
    shares = {name: len(own[name] & present) / len(own[name]) for name in own}
    best = max(shares, key=shares.__getitem__)
    return best if shares[best] > 0.1 else None


def _lines(cells: list[Cell]) -> set[str]:
    return {line for cell in cells for line in cell.lines}


def _cell(cell: dict[str, Any]) -> Cell:
    metadata = cell.get("metadata") or {}
    return Cell(
        is_code=cell.get("cell_type") == "code",
        source="".join(cell.get("source") or "").encode(errors="replace").decode(),
        id=str(cell.get("id") or metadata.get("id", "")),  # Colab has it in the metadata
        label=str((metadata.get("nbgrader") or {}).get("grade_id", "")),
        passed="\N{CHECK MARK} passed" in str(cell.get("outputs")),
        attachments=cell.get("attachments"),
    )
