"""The site's JupyterLite, under a sub-path, with a local copy of Pyodide."""

import io
import json
import os
import shutil
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from zipfile import ZipFile

import handouts
import nbformat
import pytest
import website
from nbformat.v4 import new_code_cell, new_notebook

from assignments.course import Course
from assignments.handing_out import for_everyone, generator
from assignments.notebooks import teachers_notebook
from assignments.planting import PLANTERS
from assignments.roster import Roster
from replication._files import write_atomically

pytestmark = pytest.mark.slow

NOTEBOOK = "window.jupyterapp?.shell.currentWidget"
PATIENCE = 900_000  # milliseconds: a guard against hanging, and no test of speed


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """The address of a copy of the site, which takes its Pyodide from this machine."""
    pyodide = Path(os.environ.get("REPLICATION_PYODIDE", "")).resolve()
    if not (pyodide / "pyodide.js").exists():
        pytest.skip("needs REPLICATION_PYODIDE: a folder with Pyodide 0.27.7 and its packages")
    if not (website.SITE / "lite").exists():
        pytest.skip("needs the site from `make site`")
    root = tmp_path_factory.mktemp("served")
    shutil.copytree(website.SITE, root / "some" / "course")
    (root / "pyodide").symlink_to(pyodide)
    handler = partial(SimpleHTTPRequestHandler, directory=root)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        host = f"http://127.0.0.1:{server.server_port}"
        path = root / "some" / "course" / "lite" / "jupyter-lite.json"
        config = json.loads(path.read_text().replace(website.PYODIDE, f"{host}/pyodide/pyodide.js"))
        config["jupyter-config-data"]["exposeAppInBrowser"] = True
        path.write_text(json.dumps(config))
        yield f"{host}/some/course/"
        server.shutdown()


@pytest.fixture
def page(site, chromium):
    page = chromium.new_page()
    page.set_default_timeout(PATIENCE)
    yield page
    page.context.close()


def follow(page, site, chapter, link):
    page.goto(f"{site}notebooks/{chapter.stem}.html")
    page.get_by_role("link", name=link).click(timeout=30_000)
    wait_for_kernel(page)


def wait_for_kernel(page):
    page.wait_for_function(
        f"{NOTEBOOK}?.sessionContext?.session?.kernel?.status == 'idle'", polling=500
    )


def run_all(page):
    """The code cells as the run leaves them, and the errors that they show."""
    run = "window.jupyterapp.commands.execute('notebook:run-all-cells')"
    page.evaluate(f"() => {{ window.done = false; {run}.finally(() => window.done = true) }}")
    page.wait_for_function("window.done", polling=500)
    notebook = nbformat.from_dict(page.evaluate(f"{NOTEBOOK}.model.toJSON()"))
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    outputs = [output for cell in code for output in cell.outputs]
    errors = ["\n".join(each.traceback) for each in outputs if each.output_type == "error"]
    return code, errors + [each.text for each in outputs if "Warning" in each.get("text", "")]


@pytest.mark.parametrize("chapter", handouts.CHAPTERS, ids=lambda path: path.stem)
def test_a_chapter_runs_to_its_end_or_has_no_link(page, site, chapter):
    if chapter not in website.IN_BROWSER:
        page.goto(f"{site}notebooks/{chapter.stem}.html")
        assert page.locator("a[href*='lite/']").count() == 0
        return
    follow(page, site, chapter, "Run in your browser")
    code, errors = run_all(page)
    assert not errors, errors[0]
    assert all(cell.execution_count for cell in code)
    assert any("image/png" in each.get("data", {}) for cell in code for each in cell.outputs)


def test_an_exercise_fails_until_it_is_answered(page, site):
    chapter = website.IN_BROWSER[0]
    follow(page, site, chapter, "do the exercises there")
    code, _ = run_all(page)
    check = next(k for k, cell in enumerate(code) if "self-check" in cell.metadata.get("tags", []))
    assert "no answer" in code[check].outputs[-1].evalue

    whole = handouts.workbook([chapter])[f"{chapter.stem}.ipynb"]
    solutions = [cell for cell in whole.cells if "solution" in cell.metadata.tags]
    page.evaluate(
        f"""text => [...{NOTEBOOK}.model.cells]
            .find(cell => cell.getMetadata('tags')?.includes('answer'))
            .sharedModel.setSource(text)""",
        next(cell.source for cell in solutions if cell.cell_type == "code"),
    )
    code, _ = run_all(page)
    assert "\N{CHECK MARK}" in code[check].outputs[-1].text


def open_uploaded(page, site, files, folder):
    """Upload the files, and open the first."""
    page.goto(f"{site}lite/lab/index.html")
    page.wait_for_function("window.jupyterapp")
    page.evaluate("window.jupyterapp.restored.then(() => null)")
    for file, content in files.items():
        write_atomically(folder / file, content)
        with page.expect_file_chooser() as chooser:
            page.get_by_title("Upload Files").first.click()
        chooser.value.set_files(folder / file)
        page.locator(".jp-DirListing-item", has_text=file).wait_for()
    page.locator(".jp-DirListing-item", has_text=next(iter(files))).dblclick()
    wait_for_kernel(page)


def choose(page, menu, entry):
    page.locator(".lm-MenuBar-itemLabel").get_by_text(menu, exact=True).click()
    page.locator(".lm-Menu-itemLabel").get_by_text(entry, exact=True).click(timeout=30_000)


def test_a_problem_set_runs_on_the_numbers_that_a_login_picks(page, site, tmp_path):
    name, course = "4_verdict", Course(tmp_path / "marking")
    given, key = PLANTERS[name](generator("a secret for the tests alone", "s001", name))
    write_atomically(course.data("s001", name), json.dumps({"student": "s001"} | given))
    text = nbformat.writes(teachers_notebook(name)).replace('login = \\"', 'login = \\"s001')
    download = for_everyone(name, text, Roster(["id"], "id", {"s001": {}}), course)
    with ZipFile(io.BytesIO(download)) as archive:
        files = {file: archive.read(file) for file in (f"{name}.ipynb", f"{name}.data")}
    open_uploaded(page, site, files | {"key.json": json.dumps(key)}, tmp_path)
    code, errors = run_all(page)
    assert not errors, errors[0]
    assert "passed" in code[-1].outputs[0].text


def test_a_download_has_the_latest_edits_and_a_restart_ends_an_endless_loop(page, site, tmp_path):
    loop = new_code_cell("print('started')\nwhile True:\n    pass")
    notebook = new_notebook(cells=[loop, new_code_cell()], metadata={"kernelspec": website.KERNEL})
    open_uploaded(page, site, {"mine.ipynb": nbformat.writes(notebook)}, tmp_path)
    first, second = (page.locator(".jp-Notebook .cm-content").nth(k) for k in (0, 1))
    first.click()
    page.keyboard.press("Shift+Enter")
    page.locator(".jp-OutputArea", has_text="started").wait_for()

    second.click()
    page.keyboard.type("6 * 7")
    with page.expect_download() as download:  # never saved, and with the loop still running
        choose(page, "File", "Download")
    assert download.value.suggested_filename == "mine.ipynb"
    assert nbformat.read(download.value.path(), 4).cells[1].source == "6 * 7"

    choose(page, "Kernel", "Restart Kernel\N{HORIZONTAL ELLIPSIS}")
    page.locator(".jp-Dialog .jp-mod-accept").click()
    wait_for_kernel(page)
    second.click()
    page.keyboard.press("Shift+Enter")
    page.locator(".jp-OutputArea", has_text="42").wait_for()
