"""Merge a student's work into a clean handout, which is what nbgrader then runs.

Every cell of the handout is restored. Everything that the student wrote is kept: an answer goes
into its own cell, and anything else after the handout's cell that it followed.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import count
from typing import Any

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell

from assignments.cells import Cell, read_cells

TESTS = ("visible", "hidden")
NO_CODE = "# Nothing was written in this cell."
LOOK_ELSEWHERE = "*Nothing was written in this cell. The answer may be elsewhere.*"
LOGIN = re.compile(r"""^login *= *(["'])(.*?)\1[; ]*""", re.M)
# The ways to recognise a cell of the handout, the surest first.
SIGNS: list[Callable[[Cell], str]] = [
    lambda cell: cell.id,
    lambda cell: cell.label,
    lambda cell: cell.text,
    lambda cell: cell.lines[0],
]


@dataclass
class Slot:
    """A cell of the handout, and what the student did there."""

    given: Cell
    found: Cell | None = None
    answer: Cell | None = None
    before: list[Cell] = field(default_factory=list)
    after: list[Cell] = field(default_factory=list)

    @property
    def added(self) -> list[Cell]:
        return self.before + self.after


@dataclass
class Merged:
    notebook: NotebookNode
    work: str  # all that the student wrote
    logins: set[str]  # what they typed to get their numbers, in lower case
    empty: list[str]  # the labels of the answers of which there is no trace
    passed: list[str]  # those of the tests that passed for the student
    warnings: list[str]  # what the teacher should know in any case
    doubts: list[str]  # what may be to blame if a test fails

    def written(self, label: str) -> list[Any]:
        """What the teacher reads for a written answer: its cell, and any text that was added."""
        read = [cell for cell in self.notebook.cells if cell.id.startswith((label, "added"))]
        prose = [cell for cell in read if cell.cell_type == "markdown"]
        return [(cell.source.split(), cell.get("attachments")) for cell in prose]


def merge(cells: list[Cell] | None, handout: bytes) -> Merged:
    """The handout with the work that is in ``cells``, which are None if the file is damaged."""
    slots = [Slot(cell) for cell in read_cells(handout) or []]
    doubts = _place(cells or [], slots)
    added = [cell for slot in slots for cell in slot.added]
    work = [cell for slot in slots for cell in (*slot.before, slot.answer, *slot.after) if cell]

    warnings = []
    if cells is None:
        warnings.append("the file is damaged, so nothing in it could be graded")
    elif not any(slot.found for slot in slots):
        warnings.append("the file has none of the handout's cells")
    lost, has_prose = bool(warnings), any(not cell.is_code for cell in added)

    empty, ordered = [], []
    for section in _sections(slots):
        nearby = [cell for slot in section for cell in slot.added]
        for slot in section:
            label = slot.given.label
            if slot.given.role in ("answer", "written") and not (slot.answer or nearby or lost):
                empty.append(label)
            if slot.given.role == "written" and not slot.answer:
                if nearby:
                    slot.answer = _joined(nearby)
                    for each in section:  # the prose is now in the answer
                        each.after = [cell for cell in each.after if cell.is_code]
                elif lost:
                    slot.answer = Cell(False, LOOK_ELSEWHERE)
                elif has_prose:
                    slot.answer = Cell(False, LOOK_ELSEWHERE)
                    warnings.append(f"{label} is empty, but the answer may be elsewhere")
        unfinished = any(map(_is_unfinished, section))
        if unfinished and added:
            doubts.append("some code was not in the cell meant for it")
        ordered += _in_order(section, tests_last=unfinished)

    return Merged(
        notebook=_notebook(ordered, handout),
        work="".join(cell.text for cell in work),
        logins={login.strip().lower() for c in cells or [] for _, login in LOGIN.findall(c.source)},
        empty=empty,
        passed=[slot.given.label for slot in slots if slot.found and slot.found.passed],
        warnings=warnings,
        doubts=list(dict.fromkeys(doubts)),
    )


def _place(cells: list[Cell], slots: list[Slot]) -> list[str]:
    """Give each of the student's cells to a slot, and say what was amiss."""
    places = _recognise(cells, [slot.given for slot in slots])
    unchanged = {slot.given.text for slot in slots}
    prompts = {line for slot in slots if not slot.given.is_code for line in slot.given.lines}
    slot = slots[0]
    for k, cell in enumerate(cells):
        if k in places:
            slot = slots[places[k]]
            slot.found = cell
        role = slot.given.role if k in places else "added"
        if cell.text in unchanged:
            continue
        if role == "login":  # the login itself is no work, but an import beside it is
            rest = replace(cell, source=LOGIN.sub("", cell.source))
            if (own := _without_lines(rest, set(slot.given.lines))).text:
                slot.after.append(own)
        elif role in ("answer", "written"):
            slot.answer = cell
        elif role in TESTS:  # it looked empty, perhaps, and the answer was typed into it
            slot.before.append(cell)
        elif cell.is_code:
            slot.after.append(cell)
        elif (own := _without_lines(cell, prompts)).text:
            slot.after.append(own)

    doubts = []
    order = [places[k] for k in sorted(places)]
    if order != sorted(order):
        doubts.append("cells were moved")
    if altered := sum(_is_altered(slot) for slot in slots):
        doubts.append(f"{altered} of the handout's cells were missing or changed")
    return doubts


def _recognise(cells: list[Cell], handout: list[Cell]) -> dict[int, int]:
    """Which cell is which of the handout's, by position. A sign counts only if it is unique."""
    places: dict[int, int] = {}
    for sign in SIGNS:
        theirs, ours = defaultdict(list), defaultdict(list)
        for k, cell in enumerate(cells):
            if k not in places:
                theirs[sign(cell)].append(k)
        for position, cell in enumerate(handout):
            ours[sign(cell)].append(position)
        for value, (position, *others) in ours.items():
            versions = {cells[k].text for k in theirs[value]}
            if len(versions) == 1 and not others and position not in places.values():
                places[theirs[value][0]] = position
    return places


def _is_altered(slot: Slot) -> bool:
    if not slot.found or slot.found.is_code != slot.given.is_code:
        return True
    to_fill_in = slot.given.role in ("answer", "written", "login")
    return not to_fill_in and slot.found.text != slot.given.text


def _is_unfinished(slot: Slot) -> bool:
    if slot.given.role != "answer":
        return False
    return not slot.answer or "raise NotImplementedError" in slot.answer.source


def _without_lines(cell: Cell, lines: set[str]) -> Cell:
    kept = [line for line in cell.source.splitlines() if "".join(line.split()) not in lines]
    return replace(cell, source="\n".join(kept).strip())


def _sections(slots: list[Slot]) -> list[list[Slot]]:
    """Each prompt, with the cells up to the next."""
    sections: list[list[Slot]] = []
    for slot in slots:
        if not sections or (slot.given.role == "given" and not slot.given.is_code):
            sections.append([])
        sections[-1].append(slot)
    return sections


def _joined(cells: list[Cell]) -> Cell:
    """One written answer. Code is quoted, since an answer may be in its comments."""
    parts = [f"```python\n{cell.source}\n```" if cell.is_code else cell.source for cell in cells]
    pictures = [cell.attachments for cell in cells if isinstance(cell.attachments, dict)]
    attachments = {name: picture for each in pictures for name, picture in each.items()}
    return Cell(False, "\n\n".join(parts), attachments=attachments)


def _in_order(section: list[Slot], tests_last: bool) -> list[Slot | Cell]:
    """Where an answer is not in its own cell, it may well be in a new one below the tests."""
    cells: list[Slot | Cell] = []
    for slot in section:
        cells += [*slot.before, slot, *slot.after]
    if tests_last:
        cells.sort(key=lambda each: isinstance(each, Slot) and each.given.role in TESTS)
    return cells


def _notebook(ordered: list[Slot | Cell], handout: bytes) -> NotebookNode:
    """No metadata of the student's is taken over, so none can confuse nbgrader or skip a test."""
    notebook = nbformat.reads(handout.decode(), as_version=4)
    clean = {cell.metadata.nbgrader.grade_id: cell for cell in notebook.cells}
    notebook.cells, numbers = [], count(1)
    for each in ordered:
        if isinstance(each, Cell):
            new_cell = new_code_cell if each.is_code else new_markdown_cell
            cell = _filled(new_cell(id=f"added-{next(numbers)}"), each)
        elif each.answer:
            cell = _filled(clean[each.given.label], each.answer)
        elif each.given.role == "answer":  # its stub would undo an answer given further up
            cell = _filled(clean[each.given.label], Cell(True, NO_CODE))
        else:
            cell = clean[each.given.label]
        notebook.cells.append(cell)
    return notebook


def _filled(cell: NotebookNode, work: Cell) -> NotebookNode:
    cell.source = work.source
    if work.attachments and cell.cell_type == "markdown":
        with suppress(nbformat.ValidationError):  # an invalid picture would stop nbgrader
            cell.attachments = new_markdown_cell(attachments=work.attachments).attachments
    return cell
