"""Write ``_build/site``: the built book, with a JupyterLite that runs its chapters."""

from __future__ import annotations

import json
import shutil
import subprocess
import sys
from importlib.metadata import distribution
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZIP_DEFLATED, ZipFile

import handouts
import nbformat
import starting
from links import BROWSER_MARK

from replication._files import write_atomically

BOOK = starting.ROOT / "_build" / "html"
SITE = starting.ROOT / "_build" / "site"
PYODIDE = "https://cdn.jsdelivr.net/pyodide/v0.27.7/full/pyodide.js"
KERNEL = {"name": "python", "display_name": "Python (Pyodide)", "language": "python"}
KERNEL_PLUGIN = "@jupyterlite/pyodide-kernel-extension:kernel"
# JupyterLite has a command that saves a notebook and then downloads it, but shows it in no menu.
DOWNLOAD = {"id": "jp-mainmenu-file", "items": [{"command": "docmanager:download", "rank": 6}]}
# The chapters that get a link. `make test-slow` runs each of them in Chromium.
IN_BROWSER = [path for path in handouts.CHAPTERS if int(path.stem[:2]) <= 12]


def build(site: Path, chapters: list[Path]) -> None:
    """Copy the book, add JupyterLite under ``lite``, and link the chapters to it."""
    if not (BOOK / starting.WHEEL).exists():
        raise SystemExit(f"{BOOK} does not hold the book and its wheel: run `make book` first")
    shutil.rmtree(site, ignore_errors=True)
    shutil.copytree(BOOK, site)
    (site / ".nojekyll").touch()  # or GitHub Pages may drop the folders that start with _
    _build_lite(site / "lite", chapters)
    for chapter in chapters:
        page, address = site / "notebooks" / f"{chapter.stem}.html", "../lite/lab/index.html?path="
        links = f'<a href="{address}{chapter.stem}.ipynb"><strong>Run in your browser</strong></a>'
        if chapter in handouts.WITH_EXERCISES:
            exercises = f"{address}exercises/{chapter.stem}.ipynb"
            links += f', or <a href="{exercises}">do the exercises there</a>'
        text = page.read_text(encoding="utf-8")
        write_atomically(page, text.replace(BROWSER_MARK, f"{links}.<br>"))


def _build_lite(target: Path, chapters: list[Path]) -> None:
    """JupyterLite takes what it finds in the folders ``files`` and ``pypi`` of its source."""
    with TemporaryDirectory() as source:
        for name, notebook in handouts.workbook(chapters, browser=True).items():
            notebook.metadata.kernelspec = KERNEL
            write_atomically(Path(source, "files", name), nbformat.writes(notebook))
        for package in ["comm", *starting.FROM_SITE]:  # the kernel itself needs comm
            _repack(package, Path(source, "pypi"))
        kernel = {"pyodideUrl": PYODIDE, "disablePyPIFallback": True}
        settings = {"litePluginSettings": {KERNEL_PLUGIN: kernel}}
        config = {"jupyter-lite-schema-version": 0, "jupyter-config-data": settings}
        write_atomically(Path(source, "jupyter-lite.json"), json.dumps(config))
        overrides = {"@jupyterlab/mainmenu-extension:plugin": {"menus": [DOWNLOAD]}}
        write_atomically(Path(source, "overrides.json"), json.dumps(overrides))
        command = [sys.executable, "-m", "jupyterlite_core", "build", f"--output-dir={target}"]
        command += ["--apps=lab", "--no-sourcemaps", "--no-unused-shared-packages"]
        # Take the kernel, but no other extension that is installed here, such as the grader's.
        extension = Path(sys.prefix, "share/jupyter/labextensions", KERNEL_PLUGIN.split(":")[0])
        command += ["--ignore-sys-prefix", f"--LiteBuildConfig.federated_extensions={extension}"]
        done = subprocess.run(command, cwd=source, capture_output=True, text=True)
        if done.returncode:
            raise SystemExit(f"JupyterLite could not be built:\n{done.stdout}\n{done.stderr}")


def _repack(package: str, folder: Path) -> None:
    """Make a wheel of an installed package, with its licence but no compiled code.

    Only MarkupSafe has any, and it falls back on plain Python.
    """
    installed = distribution(package)
    folder.mkdir(exist_ok=True)
    name = f"{package.replace('-', '_')}-{installed.version}-py3-none-any.whl"
    with ZipFile(folder / name, "w", ZIP_DEFLATED) as wheel:
        for file in installed.files or []:
            if ".." not in file.parts and file.suffix not in (".pyc", ".so", ".pyd"):
                wheel.write(file.locate(), file.as_posix())


if __name__ == "__main__":
    build(SITE, IN_BROWSER)
    print(f"The site is in {SITE}. `make serve` shows it.")
