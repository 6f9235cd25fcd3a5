"""The ways in which a student starts: a download, the coursework, and ``make lab``."""

import json
import os
import subprocess
import sys
import threading
import venv
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from types import SimpleNamespace
from zipfile import ZipFile

import handouts
import lab
import nbformat
import pytest
import running
import starting

CHAPTER = '''# %% [markdown]
"""
# A title
"""

# %% tags=["parameters"]
seed = 1
'''


def first_cell():
    notebook = handouts.for_jupyter(running.read(CHAPTER), "01_example")
    return next(cell.source for cell in notebook.cells if cell.cell_type == "code")


@pytest.fixture
def machine(monkeypatch, tmp_path):
    """An empty folder, a list of installed packages to fill, and a pip that only takes notes."""
    machine = SimpleNamespace(installed=[], pip=[], pip_fails=0)

    def run(command, **_):
        machine.pip.append(command[command.index("install") + 1 :])
        return SimpleNamespace(returncode=machine.pip_fails, stderr="no space left")

    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("REPLICATION_SITE", raising=False)
    monkeypatch.setattr("importlib.metadata.distributions", lambda name: machine.installed)
    monkeypatch.setattr("subprocess.run", run)
    return machine


@pytest.mark.parametrize(
    ("summary", "version", "installs"),
    [
        (starting.PROJECT["description"], starting.PROJECT["version"], False),
        (starting.PROJECT["description"], "10.0", False),
        (starting.PROJECT["description"], "0.1.0", True),
        ("Another project with the same name", "10.0", True),
    ],
)
def test_the_first_cell_installs_only_the_file_and_only_if_needed(
    machine, summary, version, installs
):
    machine.installed.append(SimpleNamespace(version=version, metadata={"Summary": summary}))
    Path(starting.WHEEL).touch()
    exec(first_cell(), {})
    assert machine.pip == [[str(Path.cwd() / starting.WHEEL)]] * installs


def test_without_the_wheel_it_says_so_or_on_colab_asks_for_it(machine, monkeypatch):
    with pytest.raises(FileNotFoundError, match=f"Put {starting.WHEEL} in the folder"):
        exec(first_cell(), {})
    assert not machine.pip

    files = SimpleNamespace(upload=Path(starting.WHEEL).touch)
    monkeypatch.setitem(sys.modules, "google.colab", SimpleNamespace(files=files))
    exec(first_cell(), {})
    assert machine.pip == [[str(Path.cwd() / starting.WHEEL)]]

    machine.pip_fails = 1
    with pytest.raises(RuntimeError, match="no space left"):
        exec(first_cell(), {})


def test_the_lab_keeps_a_students_work(tmp_path, monkeypatch):
    monkeypatch.setattr(handouts, "CHAPTERS", [chapter := handouts.CHAPTERS[0]])
    lab.fill(tmp_path)
    whole, exercises = (
        folder / f"{chapter.stem}.ipynb" for folder in (tmp_path, tmp_path / "exercises")
    )
    assert '"solution"' in whole.read_text("utf-8") and '"answer"' in exercises.read_text("utf-8")
    exercises.write_text("my work")
    whole.unlink()
    lab.fill(tmp_path)
    assert exercises.read_text() == "my work" and whole.exists()


def test_the_wheel_holds_the_package_and_no_data_but_the_projects_own(tmp_path):
    (path := tmp_path / starting.WHEEL).write_bytes(starting.wheel())
    with ZipFile(path) as wheel:
        names = {name for name in wheel.namelist() if ".dist-info/" not in name}
    assert {"replication/fitting.py", "replication_extras/_data/stand_in.json"} <= names
    assert {Path(name).suffix for name in names} <= {
        ".py",
        ".typed",
        ".html",
        ".csv",
        ".json",
        ".md",
        ".png",
        *(".css", ".js", ".svg", ".toml"),  # the live figures
    }


@pytest.mark.slow
def test_a_download_runs_on_a_bare_jupyter_with_the_wheel_from_the_site(tmp_path, monkeypatch):
    """The environment has a kernel and nothing else, so this needs pip's index."""
    (site := tmp_path / "site").mkdir()
    (site / starting.WHEEL).write_bytes(starting.wheel())
    venv.create(bare := tmp_path / "bare", with_pip=True)
    (python,) = [*bare.glob("bin/python"), *bare.glob("Scripts/python.exe")]
    monkeypatch.delenv("PYTHONPATH", raising=False)
    monkeypatch.setenv("PIP_CONSTRAINT", (starting.ROOT / "constraints.txt").as_uri())
    monkeypatch.setenv("JUPYTER_PATH", str(bare / "share" / "jupyter"))
    subprocess.run([python, "-m", "pip", "install", "--quiet", "ipykernel", "nbclient"], check=True)

    handler = partial(SimpleHTTPRequestHandler, directory=site)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        monkeypatch.setenv("REPLICATION_SITE", f"http://127.0.0.1:{server.server_port}")
        notebook = handouts.workbook([chapter := handouts.CHAPTERS[1]])[f"{chapter.stem}.ipynb"]
        notebook.cells.append(nbformat.v4.new_code_cell("print(rp.__file__)"))
        nbformat.write(notebook, path := tmp_path / "download.ipynb")
        execute = python.with_name("jupyter-execute")
        subprocess.run([execute, "--inplace", path], cwd=tmp_path, check=True)
        server.shutdown()
    assert str(bare) in nbformat.read(path, 4).cells[-1].outputs[0].text


def test_the_book_runs_in_its_own_kernel_whatever_the_user_has_registered(tmp_path, monkeypatch):
    (theirs := tmp_path / "kernels" / "python3").mkdir(parents=True)
    spec = {"argv": ["no-such-python"], "display_name": "Theirs", "language": "python"}
    (theirs / "kernel.json").write_text(json.dumps(spec))
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path))
    (cell,) = running.run("# %%\nimport sys\nprint(sys.prefix)").cells
    assert cell.outputs[0].text.strip() == sys.prefix
    assert os.environ["JUPYTER_PATH"] == str(tmp_path)


def test_the_cache_follows_a_template_and_ignores_what_jupyter_leaves(tmp_path, monkeypatch):
    monkeypatch.setattr("replication_extras.__path__", [str(tmp_path / "package")])
    monkeypatch.setattr(running, "DATA", tmp_path / "data")
    before = running.fingerprint(CHAPTER)
    for left in "data/recorded/.ipynb_checkpoints/table.csv", "package/__pycache__/chain.pyc":
        (tmp_path / left).parent.mkdir(parents=True)
        (tmp_path / left).write_text("left over")
    assert running.fingerprint(CHAPTER) == before
    (tmp_path / "package" / "report.html").write_text("a template")
    assert running.fingerprint(CHAPTER) != before
