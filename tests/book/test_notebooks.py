import re
from pathlib import Path

import handouts
import nbformat
import pages
import pandas as pd
import papermill
import pytest
import running
from bs4 import BeautifulSoup

from replication_extras import exercises
from replication_extras.notebook.showing import table_html

ROOT = Path(__file__).parents[2]
CHAPTERS = sorted((ROOT / "notebooks").glob("*.py"))
EXAMPLE = '''# %% tags=["parameters"]
seed = 1

# %%
from replication_extras.notebook import check, start

start(globals())
check("the seed is small", seed < 5)

# %% [markdown]
"""
Twice the seed is {{ 2 * seed:.1f }}.
"""
'''
PICTURE = """# %% [markdown]
# Opening.
# ## First

# %% tags=["figure"]
import matplotlib.pyplot as plt
from replication_extras.notebook import show, start

start(globals())
show(plt.subplots()[0], "A caption.", "Empty axes.")

# %% [markdown]
# Overview.
# ## Second
"""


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
    (tmp_path / "data" / "recorded").mkdir(parents=True)
    (tmp_path / "data" / "recorded" / "table.csv").write_text("1")
    keys.append(running.fingerprint(EXAMPLE))
    monkeypatch.setattr(running, "_data_files", lambda: ["another state"])
    assert len({*keys, running.fingerprint(EXAMPLE)}) == 3


@pytest.mark.slow
@pytest.mark.parametrize("path", CHAPTERS[:6], ids=lambda path: path.stem)
def test_a_chapter_holds_under_a_second_seed(path):
    source, changes = re.subn(r"^seed = 0$", "seed = 1", text(path), flags=re.M)
    assert changes == 1
    running.run(source)


@pytest.mark.parametrize("path", CHAPTERS[:-1], ids=lambda path: path.stem)  # the last has none
def test_coursework_shows_no_solution_and_no_answer_can_break_a_check(path):
    """The book's own run shows that the solutions pass."""
    book = running.executed(path.stem, text(path))
    student = handouts.for_students(book, path.stem)
    nbformat.validate(student)
    assert len(tagged(student, "parameters")) == 1 and not tagged(student, "solution")
    assert not any(cell.get("outputs") for cell in student.cells)
    prose = " ".join(cell.source for cell in student.cells if cell.cell_type == "markdown")
    assert not re.search(r"\{\{\s|\{eq\}|\{cite|```\{|\.py\)", prose)

    blanks, checks = tagged(student, "answer"), tagged(student, "self-check")
    assert len(blanks) >= 3 and any(cell.source.startswith("def ") for cell in blanks)
    after_first = student.cells[student.cells.index(blanks[0]) :]
    assert all(cell in blanks + checks for cell in after_first if cell.cell_type == "code")
    for blank, check in zip(blanks, checks, strict=True):
        assert re.fullmatch(r'exercises\.check\("(\w+)", \1\)', check.source)
        with pytest.raises(AssertionError, match="no answer yet"):
            exec(f"{blank.source}\n{check.source}", {"exercises": exercises})


@pytest.mark.parametrize("path", CHAPTERS, ids=lambda path: path.stem)
def test_the_code_that_students_read_does_not_mention_the_stand_in(path):
    for cell in running.read(text(path)).cells:
        if cell.cell_type == "code" and "figure" not in cell.metadata.tags:
            assert not re.search(r"mit\.(mark|label|caption|synthetic)", cell.source)


def test_a_page_gets_a_numbered_figure_in_both_layouts_and_then_the_link_to_its_download(tmp_path):
    notebook = running.run(PICTURE)
    download = nbformat.writes(handouts.for_jupyter(notebook, "01_example"))
    assert "image/png" in download and '"layouts"' not in download
    *opening, drawing, rest = pages.as_page(notebook, "01_example", tmp_path).cells
    (figure,) = [output.data["text/markdown"] for output in drawing.outputs]
    assert "**Figure 1.1.** A caption." in figure
    pictures = [text(tmp_path / file) for file in re.findall(r"\w+\.svg", figure)]
    assert [re.search(r'width="(\w+)"', svg)[1] for svg in pictures] == ["288pt", "540pt"]
    assert "{download}" not in str(opening)
    assert re.fullmatch(r"Overview\.\s+{download}.+\s+## Second", rest.source)


@pytest.mark.parametrize("names", [["lag"], ["period", "lag < 3"]])
def test_a_table_names_its_rows_in_the_line_of_its_headings(names):
    table = pd.DataFrame([range(len(names) + 1)], columns=[*names, "ours"]).set_index(names)
    (line,) = BeautifulSoup(table_html(table, ""), "html.parser").select("thead tr")
    assert [heading.text for heading in line.select("th")] == [*names, "ours"]


def test_a_download_keeps_its_mathematics_and_loses_its_links_to_other_pages():
    prose = "# %% [markdown]\n# $$ f[0, T) $$ (g)\n# See {eq}`g` and the [errata](errata.py).\n"
    cell = handouts.for_jupyter(running.read(prose), "06_breaks").cells[-1]
    assert cell.source == "$$ f[0, T) \\tag{6.1} $$\nSee (6.1) and the errata."


def test_a_download_names_the_sources_that_the_book_cites():
    prose = "# %% [markdown]\n# {cite:t}`hanneke` and others {cite:p}`holme,jaynes`.\n"
    cell = handouts.for_jupyter(running.read(prose), "02_trajectories").cells[-1]
    assert cell.source == (
        "Hanneke et al. (2010) and others (Holme and Saram\xe4ki, 2012; Jaynes, 1957)."
    )
