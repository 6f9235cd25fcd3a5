"""The Sphinx extension that turns an executed notebook's tagged cells into a page.

========== ===================================================================================
parameters Values that papermill may replace.
setup      Imports. The page folds them, with the parameters, above the first code that it shows.
figure     Code that only draws or lays out. The page shows its output alone.
full-width A figure that also takes the right margin, on a wide screen.
algebra    A proof that the text does not rely on, folded away. Its first line is its title.
exercise   A question. Its first line is its title, and ``answer="name"`` the variable to set,
           or ``answer="name(x, y)"`` the function to write.
solution   Prose or code that is folded away, and left out of the coursework.
self-check Code that tests the answer. It ends the solution.
========== ===================================================================================
"""

from __future__ import annotations

import base64
import hashlib
import re
from collections.abc import Iterator
from itertools import count
from pathlib import Path
from typing import Any

import handouts
import nbformat
import running
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

from replication._files import write_atomically
from replication_extras.notebook.showing import SVG, picture_html

PREAMBLE = {"parameters", "setup"}
FIGURE = """\
~~~{{raw}} html
<figure id="figure-{number}">{picture}<figcaption>
~~~
**Figure {number}.** {caption}
~~~{{raw}} html
</figcaption></figure>
~~~"""


def as_page(notebook: NotebookNode, name: str, images: Path) -> NotebookNode:
    """Rewrite the tags as directives, move the pictures to ``images``, and link the download."""
    cells, numbers = [], _figure_numbers(name)
    for number, cell in enumerate(_with_preamble_folded(notebook.cells)):
        tags, (title, _, body) = cell.metadata.tags, cell.source.strip().partition("\n")
        title = title.strip("*")
        if "figure" in tags:
            tags.append("remove-input" if cell.outputs else "remove-cell")
        cells.append(cell)
        for output in cell.get("outputs", []):
            _link_pictures(output, images)
        if cell.cell_type == "code":
            cell.outputs = _with_captions(cell.outputs, numbers)
        if "algebra" in tags:
            cell.source = f"````{{admonition}} {title}\n:class: dropdown\n{body}\n````"
        elif "exercise" in tags:
            label = f"exercise-{name}-{number}".replace("_", "-")
            cell.source = f"````{{exercise}} {title}\n:label: {label}\n{body}\n````"
            cells.append(new_markdown_cell(f"```{{solution-start}} {label}\n:class: dropdown\n```"))
        elif "self-check" in tags:
            cells.append(new_markdown_cell("```{solution-end}\n```"))
    notebook.cells = _with_download(cells, name)
    return notebook


def _with_preamble_folded(cells: list[NotebookNode]) -> list[NotebookNode]:
    """Move the parameters and imports out of the page's opening, into one folded cell."""
    preamble = [cell.source for cell in cells if PREAMBLE & set(cell.metadata.tags)]
    cells = [cell for cell in cells if not PREAMBLE & set(cell.metadata.tags)]
    prompts = {f"code_prompt_{verb.lower()}": f"{verb} the imports" for verb in ("Show", "Hide")}
    metadata = {"tags": ["hide-input"], "mystnb": prompts}
    for place, cell in enumerate(cells):
        if preamble and cell.cell_type == "code" and not cell.metadata.tags:
            cells.insert(place, new_code_cell("\n\n".join(preamble), metadata=metadata))
            break
    return cells


def _link_pictures(output: NotebookNode, images: Path) -> None:
    """Offer each picture in both its layouts, as files, of which a browser fetches only one."""

    def saved(match: re.Match[str]) -> str:
        picture = base64.b64decode(match[1])
        file = images / f"{hashlib.sha256(picture).hexdigest()[:20]}.svg"
        write_atomically(file, picture)
        return f"../{images.name}/{file.name}"  # every page is one folder deep

    data = output.get("data", {})
    if "image/png" in data:
        del data["image/png"]
        data["text/html"] = picture_html(output.metadata.layouts, output.metadata["image/png"].alt)
    if "text/html" in data:
        data["text/html"] = re.sub(re.escape(SVG) + '([^"]+)', saved, data["text/html"])


def _figure_numbers(name: str) -> Iterator[str]:
    """3.1, 3.2 and so on in chapter 3, and E.1 in the errata. Only the paper has a Figure 1."""
    page = int(name[:2]) if name[:2].isdigit() else 0 if name == "intro" else name[0].upper()
    return (f"{page}.{k}" for k in count(1))


def _with_captions(outputs: list[NotebookNode], numbers: Iterator[str]) -> list[NotebookNode]:
    """Join each picture and the caption that follows it into one numbered figure."""
    joined: list[NotebookNode] = []
    for output in outputs:
        caption = output.get("data", {}).get("text/markdown", "")
        picture = joined[-1].get("data", {}).get("text/html", "") if joined else ""
        if caption and "<picture>" in picture:
            joined.pop()
            text = FIGURE.format(picture=picture, number=next(numbers), caption=caption[1:-1])
            output.data["text/markdown"] = text
        joined.append(output)
    return joined


def _with_download(cells: list[NotebookNode], name: str) -> list[NotebookNode]:
    """In a chapter the link closes the section with the first picture. Elsewhere it comes last."""
    link = f"{{download}}`Download this page as a notebook </_build/downloads/{name}.ipynb>`"
    is_chapter, after_picture = name[:2].isdigit(), False
    for cell in cells:
        after_picture = after_picture or "<picture>" in str(cell.get("outputs"))
        if is_chapter and after_picture and cell.cell_type == "markdown":
            cell.source, found = re.subn("^## ", f"{link}\n\n## ", cell.source, count=1, flags=re.M)
            if found:
                return cells
    return [*cells, new_markdown_cell(link)]


def _execute(app: Sphinx, docname: str, source: list[str]) -> None:
    if (path := Path(app.env.doc2path(docname))).suffix == ".py":
        notebook = running.executed(path.stem, source[0])
        download = Path(app.srcdir, "_build", "downloads", f"{path.stem}.ipynb")
        write_atomically(download, nbformat.writes(handouts.for_jupyter(notebook, path.stem)))
        source[0] = nbformat.writes(as_page(notebook, path.stem, Path(app.outdir, "_images")))


def _all_notebooks(app: Sphinx, *_: Any) -> list[str]:
    """Sphinx cannot see what a run depends on, so the cache decides, at every build."""
    return [name for name in app.env.found_docs if str(app.env.doc2path(name)).endswith(".py")]


def _run_side_by_side(app: Sphinx, env: BuildEnvironment, docnames: list[str]) -> None:
    """Fill the cache on all cores, before Sphinx reads the pages one at a time."""
    paths = [Path(env.doc2path(name)) for name in docnames]
    running.execute_all(path for path in paths if path.suffix == ".py")


def setup(app: Sphinx) -> None:
    """Register the hooks."""
    app.connect("env-before-read-docs", _run_side_by_side)
    app.connect("source-read", _execute)
    app.connect("env-get-outdated", _all_notebooks)
