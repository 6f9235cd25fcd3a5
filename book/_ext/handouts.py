"""Notebooks to take away, in Markdown that Jupyter renders. Run it to write the coursework."""

from __future__ import annotations

import copy
import re
from functools import cache
from pathlib import Path

import nbformat
import running
import starting
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell
from pybtex.database import parse_file
from pybtex.richtext import Text

from replication._files import write_atomically

CHAPTERS = sorted((running.ROOT / "notebooks").glob("*.py"))
WITH_EXERCISES = [path for path in CHAPTERS if '["exercise"]' in path.read_text(encoding="utf-8")]
EQUATION = re.compile(r"\$\$ \(([\w-]+)\)")
CITATION = re.compile(r"\{cite:([pt])\}`([\w,]+)`")


def for_jupyter(notebook: NotebookNode, name: str, browser: bool = False) -> NotebookNode:
    """The executed notebook, numbered as in the book, with a cell that installs the package."""
    notebook, exercises = copy.deepcopy(notebook), 0
    prose = [cell for cell in notebook.cells if cell.cell_type == "markdown"]
    chapter = f"{int(name[:2])}." if name[:2].isdigit() else ""
    labels = [label for cell in prose for label in EQUATION.findall(cell.source)]
    number = {label: f"{chapter}{k}" for k, label in enumerate(labels, 1)}
    for cell in prose:
        text = EQUATION.sub(lambda match: rf"\tag{{{number[match[1]]}}} $$", cell.source.strip())
        text = re.sub(r"\{eq\}`([\w-]+)`", lambda match: f"({number[match[1]]})", text)
        text = re.sub(
            r"\[([^][]+)\]\([\w./]+\.(?:py|md)[^)]*\)", r"\1", text
        )  # links to other pages
        text = CITATION.sub(_cited, text)
        title, _, body = text.partition("\n")
        if "algebra" in cell.metadata.tags:
            text = f"<details><summary>{title.strip('*')}</summary>\n{body}\n\n</details>"
        elif "exercise" in cell.metadata.tags:
            exercises += 1
            text = f"### Exercise {chapter}{exercises} ({title.strip('*')})\n{body}"
        cell.source = text
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            output.get("metadata", {}).pop("narrow", None)  # only the book has a layout for phones
    starting.add_first_cell(notebook, browser)
    return notebook


def for_students(notebook: NotebookNode, name: str, browser: bool = False) -> NotebookNode:
    """The same without solutions or outputs, and with a cell for each answer."""
    notebook = _without_outputs(for_jupyter(notebook, name, browser))
    cells, notebook.cells = notebook.cells, []
    for cell in cells:
        if "solution" not in cell.metadata.tags:
            notebook.cells.append(cell)
        if "exercise" in cell.metadata.tags:
            blank = _blank(cell.metadata.answer)
            notebook.cells.append(new_code_cell(blank, metadata={"tags": ["answer"]}))
    return notebook


def workbook(chapters: list[Path], browser: bool = False) -> dict[str, NotebookNode]:
    """Each chapter ready to run, by file name: whole, and under ``exercises`` without solutions."""
    running.execute_all(chapters)
    notebooks = {}
    for path in chapters:
        result, name = _executed(path), path.stem
        notebooks[f"{name}.ipynb"] = _without_outputs(for_jupyter(result, name, browser))
        if path in WITH_EXERCISES:
            notebooks[f"exercises/{name}.ipynb"] = for_students(result, name, browser)
    return notebooks


def write_coursework(folder: Path) -> None:
    """Write each chapter without its solutions, and the wheel that they install."""
    running.execute_all(WITH_EXERCISES)
    for path in WITH_EXERCISES:
        target = folder / f"{path.stem}.ipynb"
        write_atomically(target, nbformat.writes(for_students(_executed(path), path.stem)))
        print(target)
    write_atomically(folder / starting.WHEEL, starting.wheel())


def _executed(path: Path) -> NotebookNode:
    return running.executed(path.stem, path.read_text(encoding="utf-8"))


def _without_outputs(notebook: NotebookNode) -> NotebookNode:
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = [], None
    return notebook


def _blank(answer: str) -> str:
    """The cell to fill in: a variable such as ``entropy``, or a function such as ``f(x, y)``."""
    if "(" in answer:
        return f"def {answer}:\n    return ...  # your answer"
    return f"{answer} = ...  # your answer"


def _cited(match: re.Match[str]) -> str:
    """A citation as the book prints it, since Jupyter has no bibliography."""
    sources = [_sources()[key] for key in match[2].split(",")]
    if match[1] == "t":
        return ", ".join(f"{who} ({year})" for who, year in sources)
    return "(" + "; ".join(f"{who}, {year}" for who, year in sources) + ")"


@cache
def _sources() -> dict[str, tuple[str, str]]:
    sources = {}
    for key, entry in parse_file(running.ROOT / "book" / "references.bib").entries.items():
        names = [str(Text.from_latex(" ".join(p.last_names))) for p in entry.persons["author"]]
        who = " and ".join(names) if len(names) < 3 else f"{names[0]} et al."
        sources[key] = who, entry.fields["year"]
    return sources


if __name__ == "__main__":
    write_coursework(running.ROOT / "_build" / "coursework")
