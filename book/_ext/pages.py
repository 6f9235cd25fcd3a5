"""The Sphinx extension that turns an executed notebook's tagged cells into a page.

========== ===================================================================================
algebra    Prose that is folded away. Its first line is its title.
exercise   A question. Its first line is its title, and ``answer="name"`` the variable to set.
solution   Prose or code that is folded away, and left out of the coursework.
self-check Code that tests the answer. It ends the solution.
setup      Folded imports and helpers.
figure     Code that is folded above its output.
========== ===================================================================================
"""

from __future__ import annotations

from pathlib import Path
from typing import Any

import handouts
import nbformat
import running
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell
from sphinx.application import Sphinx

from replication.files import write_atomically

FOLDED = {"parameters": "the parameters", "setup": "the setup", "figure": "the code"}


def as_page(notebook: NotebookNode, name: str) -> NotebookNode:
    """Rewrite the tags as directives, and link the download."""
    cells, label = [], ""
    for number, cell in enumerate(notebook.cells):
        tags, (title, _, body) = cell.metadata.tags, cell.source.strip().partition("\n")
        title = title.strip("*")
        for tag in FOLDED.keys() & tags:
            tags.append("hide-input")
            prompts = {f"code_prompt_{v.lower()}": f"{v} {FOLDED[tag]}" for v in ("Show", "Hide")}
            cell.metadata["mystnb"] = prompts
        cells.append(cell)
        cells += _one_picture_each(cell)
        if "algebra" in tags:
            cell.source = f"````{{admonition}} {title}\n:class: dropdown\n{body}\n````"
        elif "exercise" in tags:
            label = f"exercise-{name}-{number}".replace("_", "-")
            cell.source = f"````{{exercise}} {title}\n:label: {label}\n{body}\n````"
            cells.append(new_markdown_cell(f"```{{solution-start}} {label}\n:class: dropdown\n```"))
        elif "self-check" in tags:
            cells.append(new_markdown_cell("```{solution-end}\n```"))
    cells[
        0
    ].source += (
        f"\n\n{{download}}`Download this page as a notebook </_build/downloads/{name}.ipynb>`"
    )
    notebook.cells = cells
    return notebook


def _one_picture_each(cell: NotebookNode) -> list[NotebookNode]:
    """MyST takes alt text per cell, so later pictures move to cells without input."""
    outputs = cell.get("outputs", [])
    pictures = [k for k, output in enumerate(outputs) if "image/png" in output.get("data", {})]
    if not pictures:
        return []
    alt = outputs[pictures[0]].metadata["image/png"]["alt"]
    cell.metadata.setdefault("mystnb", {})["image"] = {"alt": alt}
    if len(pictures) == 1:
        return []
    cell.outputs, later = outputs[: pictures[1]], outputs[pictures[1] :]
    rest = new_code_cell("...", outputs=later, metadata={"tags": ["remove-input"]})
    return [rest, *_one_picture_each(rest)]


def _execute(app: Sphinx, docname: str, source: list[str]) -> None:
    if (path := Path(app.env.doc2path(docname))).suffix == ".py":
        notebook = running.executed(path.stem, source[0])
        download = Path(app.srcdir, "_build", "downloads", f"{path.stem}.ipynb")
        write_atomically(download, nbformat.writes(handouts.for_jupyter(notebook, path.stem)))
        source[0] = nbformat.writes(as_page(notebook, path.stem))


def _all_notebooks(app: Sphinx, *_: Any) -> list[str]:
    """Sphinx cannot see what a run depends on, so the cache decides, at every build."""
    return [name for name in app.env.found_docs if str(app.env.doc2path(name)).endswith(".py")]


def setup(app: Sphinx) -> None:
    """Register the hooks."""
    app.connect("source-read", _execute)
    app.connect("env-get-outdated", _all_notebooks)
