"""The check of the paper's tables and figures can fail, and cannot be skipped in silence."""

import os
import subprocess
import sys
from pathlib import Path

import checked
import nbformat
import papermill
import pytest
import running

from replication_extras import datasets
from replication_extras.notebook import Story, year
from replication_extras.paper import figures, recorded

ROOT = Path(__file__).parents[2]
APPLICATION = (ROOT / "notebooks" / "07_application.py").read_text(encoding="utf-8")
# A recorded number that each of the paper's tables and figures shows.
TABLES = {
    "Table I": ("table_1", "consistent_own_breaks"),
    "Table II": ("table_2", "consistent_own_breaks"),
    "Table III": ("table_3", "consistent"),
}
FIGURES = {
    1: ("autocovariance", "H2nm"),
    2: ("nodes", "shuffled"),
    3: ("days", "links"),
    4: ("node_eigenvalues", "mean"),
    5: ("pair_eigenvalues", "eigenvalue"),
}
SPOIL = """# %%
from replication_extras.paper import recorded
def spoilt(name, read=recorded.read):
    table = read(name)
    if name == {0!r}:
        table.loc[1, {1!r}] += 1 if table[{1!r}].dtype == int else 0.01
    return table
recorded.read = spoilt

"""


@pytest.mark.parametrize("number", FIGURES)
def test_each_figure_is_drawn_from_the_table_that_is_spoilt_below(number):
    class Tables(dict):
        def __missing__(self, name):
            return self.setdefault(name, recorded.read(name))

    figures.draw(number, used := Tables(), "")
    assert FIGURES[number][0] in used


@pytest.mark.slow
@pytest.mark.parametrize("shown", [*TABLES, *FIGURES])
def test_one_changed_number_fails_the_book(mit, shown):
    name, column = (TABLES | FIGURES)[shown]
    message = f"check failed: {shown} differs" if shown in TABLES else f"{name}, recomputed"
    with pytest.raises(papermill.PapermillExecutionError, match=message):
        running.run(SPOIL.format(name, column) + APPLICATION)


@pytest.mark.parametrize("start", [Story, year.picture, running._data_files.__wrapped__])
def test_the_book_stops_if_data_that_it_needs_is_missing(no_data, monkeypatch, start):
    start()
    monkeypatch.setenv("REPLICATION_NEED_DATA", "1")
    with pytest.raises(datasets.MissingDataError, match=r"Download https.* REPLICATION_DATA"):
        start()


@pytest.mark.parametrize(
    ("needed", "status", "word"), [("0", 0, "1 skipped"), ("1", 1, "1 failed")]
)
def test_a_test_fails_if_data_that_it_needs_is_missing(no_data, needed, status, word):
    command = [sys.executable, "-m", "pytest", "tests/test_examples.py", "-k", "workplace"]
    environment = os.environ | {"REPLICATION_NEED_DATA": needed}
    done = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True)
    assert done.returncode == status and word in done.stdout and "Download https" in done.stdout


def test_the_last_line_follows_what_chapter_7_printed(no_data, tmp_path, capsys):
    assert "NOT checked" in checked.last_line(tmp_path)
    story = Story()
    for story.synthetic, expected in (True, "NOT checked"), (False, "were checked"):
        story.compare_with_record()
        output = nbformat.v4.new_output("stream", text=capsys.readouterr().out)
        notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(outputs=[output])])
        nbformat.write(notebook, tmp_path / "07_application.0.ipynb")
        assert expected in checked.last_line(tmp_path)
