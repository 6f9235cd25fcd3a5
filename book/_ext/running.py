"""Run a jupytext notebook through papermill, once for each state of its inputs.

In prose, ``{{ expression }}`` or ``{{ expression:.2f }}`` is evaluated at that point of the run.
"""

from __future__ import annotations

import hashlib
import json
import os
import re
from collections.abc import Iterable
from functools import cache
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryDirectory

import jupytext
import nbformat
import papermill
from joblib import Parallel, cpu_count, delayed
from kernel import own_kernel
from nbformat import NotebookNode
from packaging.requirements import Requirement
from starting import PROJECT, ROOT
from traitlets.config import Config

import replication
import replication_extras
from replication._files import write_atomically
from replication_extras import datasets
from replication_extras._paths import DATA
from replication_extras.datasets.fetching import fetch, needed

CACHE = ROOT / "_build" / "executed"
MOST_AT_ONCE = 6  # a running notebook takes up to half a gigabyte
INLINE = re.compile(r"\{\{\s(.+?)\s\}\}", re.S)
KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}
LOCAL = Config({"KernelManager": {"transport": "tcp" if os.name == "nt" else "ipc"}})


def read(text: str) -> NotebookNode:
    """A notebook from its committed form."""
    notebook = jupytext.reads(text, "py:percent")
    notebook.metadata = nbformat.from_dict({"kernelspec": KERNEL})
    for cell in notebook.cells:
        cell.metadata = nbformat.from_dict(
            {"tags": []} | {k: v for k, v in cell.metadata.items() if k in ("tags", "answer")}
        )
    return notebook


def run(text: str) -> NotebookNode:
    """Execute it, and put the computed values into its prose. A warning counts as a failure."""
    notebook, cells = read(text), []
    for cell in notebook.cells:
        if cell.cell_type == "markdown" and (found := INLINE.findall(cell.source)):
            values = ", ".join("f'''{" + " ".join(each.split()) + "}'''" for each in found)
            code = f"print(__import__('json').dumps([{values}]))"
            cells.append(nbformat.v4.new_code_cell(code, metadata={"tags": ["inline"]}))
        cells.append(cell)
    notebook.cells = cells
    with TemporaryDirectory() as folder, own_kernel():
        nbformat.write(notebook, path := Path(folder) / "notebook.ipynb")
        notebook = papermill.execute_notebook(
            path, None, progress_bar=False, cwd=folder, config=LOCAL
        )
    notebook.metadata.pop("papermill")
    cells, notebook.cells = notebook.cells, []
    for before, cell in zip([None, *cells], cells, strict=False):
        for output in cell.get("outputs", []):
            if output.get("name") == "stderr" and "Warning" in output.text:
                raise RuntimeError(f"this cell warned:\n{cell.source}\n\n{output.text}")
        if before is not None and "inline" in before.metadata.tags:
            for value in json.loads(before.outputs[0].text):
                cell.source = INLINE.sub(value.replace("\\", r"\\"), cell.source, count=1)
        if "inline" not in cell.metadata.tags:
            cell.metadata.pop("papermill", None)
            notebook.cells.append(cell)
    return notebook


def fingerprint(text: str) -> str:
    """A digest of all that a run depends on: its text, the code, the data and the libraries."""
    digest = hashlib.sha256(text.encode())
    packages = [Path(package.__path__[0]) for package in (replication, replication_extras)]
    folders = [*packages, DATA / "published", DATA / "recorded"]
    files = [path for folder in folders for path in _sources(folder)]
    for path in sorted([Path(__file__), *DATA.glob("*.json"), *files]):
        digest.update(path.name.encode() + path.read_bytes())
    needed = PROJECT["dependencies"] + PROJECT["optional-dependencies"]["book"]
    libraries = [version(Requirement(each).name) for each in needed]
    digest.update(repr((_data_files(), libraries)).encode())
    return digest.hexdigest()[:20]


def _sources(folder: Path) -> list[Path]:
    """Every file under a folder, except what Python, Jupyter and editors leave there."""
    return [
        path
        for path in folder.rglob("*")
        if path.is_file()
        and not any(
            part.startswith((".", "__pycache__")) for part in path.relative_to(folder).parts
        )
    ]


@cache
def _data_files() -> list[str]:
    """The state of each real data file, after one attempt to fetch what is missing."""
    for copies in datasets._COPIES.values():
        try:
            fetch(*copies)
        except datasets.MissingDataError:
            if needed():
                raise
    return [copy.status() for copies in datasets._COPIES.values() for copy in copies]


def executed(name: str, text: str) -> NotebookNode:
    """The result of :func:`run`, from the cache if nothing has changed."""
    path = _cached(name, text)
    if not path.exists():
        notebook = run(text)
        for stale in CACHE.glob(f"{name}.*.ipynb"):
            stale.unlink()
        write_atomically(path, nbformat.writes(notebook))
    return nbformat.read(path, as_version=4)


def execute_all(paths: Iterable[Path]) -> None:
    """Run those of the notebooks that are not in the cache, one to a core."""
    texts = {path.stem: path.read_text(encoding="utf-8") for path in paths}
    stale = [(name, text) for name, text in texts.items() if not _cached(name, text).exists()]
    if stale:
        print(f"Running {', '.join(name for name, _ in stale)}", flush=True)
        n_jobs = min(len(stale), cpu_count(), MOST_AT_ONCE)
        Parallel(n_jobs, batch_size=1)(delayed(_execute)(*each) for each in stale)


def _execute(name: str, text: str) -> None:
    """In a worker. Papermill's own error cannot be sent back from there, and names no page."""
    try:
        executed(name, text)
    except (papermill.PapermillExecutionError, RuntimeError) as error:
        raise RuntimeError(f"the notebook {name} failed: {error}") from None


def _cached(name: str, text: str) -> Path:
    return CACHE / f"{name}.{fingerprint(text)}.ipynb"
