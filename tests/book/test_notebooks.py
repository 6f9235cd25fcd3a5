import re
from pathlib import Path

import handouts
import matplotlib
import nbformat
import numpy as np
import papermill
import pytest
import running

ROOT = Path(__file__).parents[2]
CHAPTERS = sorted((ROOT / "notebooks").glob("*.py"))
EXAMPLE = '''# %% tags=["parameters"]
seed = 1

# %%
from replication.notebook import check, start

start(globals())
check("the seed is small", seed < 5)

# %% [markdown]
"""
Twice the seed is {{ 2 * seed:.1f }}.
"""
'''


def text(path):
    return path.read_text(encoding="utf-8")


def tagged(notebook, tag):
    return [cell for cell in notebook.cells if tag in cell.metadata.get("tags", [])]


def test_parameters_are_taken_and_a_misspelt_one_or_a_failed_check_stops_the_run(tmp_path):
    nbformat.write(running.read(EXAMPLE), path := tmp_path / "example.ipynb")
    options = {"progress_bar": False, "cwd": tmp_path, "config": running.LOCAL}
    for parameters, message in (
        ({"sead": 2}, r"unknown parameters \['sead'\]"),
        ({"seed": 7}, "is small"),
    ):
        with pytest.raises(papermill.PapermillExecutionError, match=message):
            papermill.execute_notebook(path, None, parameters, **options)


def test_only_a_change_reruns_a_notebook(tmp_path, monkeypatch):
    runs, run = [], running.run
    monkeypatch.setattr(running, "run", lambda source: runs.append(source) or run(source))
    monkeypatch.setattr(running, "CACHE", tmp_path / "cache")
    monkeypatch.setattr(running, "DATA", tmp_path / "data")
    changed = EXAMPLE.replace("seed = 1", "seed = 2")
    for name, source in ("a", EXAMPLE), ("b", EXAMPLE), ("a", EXAMPLE), ("b", changed):
        prose = running.executed(name, source).cells[-1].source
    assert runs == [EXAMPLE, EXAMPLE, changed] and prose.strip() == "Twice the seed is 4.0."

    keys = [running.fingerprint(EXAMPLE)]
    (tmp_path / "data").mkdir()
    (tmp_path / "data" / "table.csv").write_text("1")
    keys.append(running.fingerprint(EXAMPLE))
    monkeypatch.setattr(running, "_data_files", lambda: ["another state"])
    assert len({*keys, running.fingerprint(EXAMPLE)}) == 3


def run_application_with_wrong(name, row, column):
    spoil = f"""# %%
from replication.paper import recorded
def wrong(name, read=recorded.read):
    table = read(name)
    if name == {name!r}:
        table.loc[{row}, {column!r}] += 0.01
    return table
recorded.read = wrong

"""
    running.run(spoil + text(ROOT / "notebooks" / "07_application.py"))


def test_a_wrong_table_value_fails_the_application_even_without_the_data(no_data):
    with pytest.raises(papermill.PapermillExecutionError, match="check failed: our H3nm"):
        run_application_with_wrong("table_1", 2, "authors_convention")


def test_any_value_that_the_real_data_contradicts_fails_the_application(mit):
    with pytest.raises(papermill.PapermillExecutionError, match="table_3, recomputed"):
        run_application_with_wrong("table_3", 7, "consistent")


@pytest.mark.parametrize("path", CHAPTERS, ids=lambda path: path.stem)
def test_coursework_has_no_solutions_and_its_checks_tell_right_from_wrong(path, monkeypatch):
    """Runs the student's cells in order, answering each exercise wrongly and then rightly."""
    book = running.executed(path.stem, text(path))
    student = handouts.for_students(book, path.stem)
    nbformat.validate(student)
    solutions = [cell.source for cell in tagged(book, "solution") if cell.cell_type == "code"]
    assert len(tagged(student, "parameters")) == 1 and len(solutions) >= 3
    assert not tagged(student, "solution") and not any(
        cell.get("outputs") for cell in student.cells
    )
    prose = " ".join(cell.source for cell in student.cells if cell.cell_type == "markdown")
    assert not re.search(r"\{\{\s|\{eq\}|```\{|\.py\)", prose)

    monkeypatch.setattr("replication.notebook.display", lambda *_, **__: None)
    names = {}
    with matplotlib.rc_context({"backend": "agg"}):
        for cell in (cell for cell in student.cells if cell.cell_type == "code"):
            if "self-check" in cell.metadata.tags:
                (name,) = [key for key, value in names.items() if value is ...]
                with pytest.raises(AssertionError, match="no answer"):
                    exec(cell.source, names)
                exec(solutions.pop(0), scratch := dict(names))
                with pytest.raises(AssertionError, match="not the right value"):
                    exec(cell.source, names | {name: 1.4 * np.asarray(scratch[name])})
                names[name] = scratch[name]
            exec(cell.source, names)
    assert not solutions


def test_a_download_keeps_its_mathematics_and_loses_its_links_to_other_pages():
    prose = "# %% [markdown]\n# $$ f[0, T) $$ (g)\n# See {eq}`g` and the [errata](errata.py).\n"
    (cell,) = handouts.for_jupyter(running.read(prose), "06_breaks").cells
    assert cell.source == "$$ f[0, T) \\tag{6.1} $$\nSee (6.1) and the errata."
