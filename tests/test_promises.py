"""The core stands alone, and every name that a release offered is still there."""

import ast
import importlib
import json
import pickle
import re
import subprocess
import sys
from pathlib import Path

import pytest

import replication as rp
from replication_extras.paper import recorded

ROOT = Path(__file__).parents[1]
PAGES = [
    path
    for folder in ("notebooks", "book", "assignments/sets")
    for path in (ROOT / folder).glob("*.py")
]
# What the pages of the releases 6c4312e, 9ed3e22 and 1210703 use, by module. It may only grow.
RELEASED = json.loads((ROOT / "tests" / "fixtures" / "released_names.json").read_text())


def python(code, *arguments):
    return subprocess.check_output([sys.executable, "-c", code, *arguments], text=True)


def resolve(module, name):
    exec(f"from {module} import {name}", found := {})
    return found[name]


def listed():
    """The full name of everything in the table of ``api.md``."""
    text = (ROOT / "book" / "api.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| `([\w.]+)` \| (.+) \|$", text, re.M)
    return {
        f"replication_extras.{module}.{name}"
        for module, names in rows
        for name in re.findall(r"`(\w+)`", names)
    }


def used(page):
    """The full name of everything that a page takes from the package, in code or in prose."""
    text, names = page.read_text(encoding="utf-8"), set()
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.ImportFrom) and node.module.startswith("replication"):
            for alias in node.names:
                whole = f"{node.module}.{alias.name}"
                if isinstance(resolve(node.module, alias.name), type(rp)):
                    parts = re.findall(rf"(?<![\w./]){alias.asname or alias.name}\.(\w+)", text)
                    names |= {f"{whole}.{part}" for part in parts}
                else:
                    names.add(whole)
    return names


def test_the_core_loads_no_extras_and_no_matplotlib(tmp_path):
    code = """
import sys
import replication as rp

net = rp.Ensemble.from_weights([0.5] * 6, [2.0] * 6, 12).sample(0)
rp.diagnostics.shuffle_test(net, n_shuffles=5)
rp.confidence_intervals(rp.fit(net, "H2"))
rp.save(rp.find_breaks(net, "H2"), sys.argv[1])
rp.load(sys.argv[1])
print(*{name.partition(".")[0] for name in sys.modules})
"""
    loaded = set(python(code, tmp_path / "saved.json").split())
    assert "scipy" in loaded and not loaded & {"replication_extras", "matplotlib", "seaborn"}


def test_the_core_can_be_read_in_an_evening():
    files = (ROOT / "replication").rglob("*.py")
    assert sum(len(path.read_text(encoding="utf-8").splitlines()) for path in files) <= 4000


@pytest.mark.parametrize("module", RELEASED)
def test_the_names_that_released_pages_use_are_there(module):
    for name in RELEASED[module]:
        assert resolve(module, name) is getattr(importlib.import_module(module), name)


def test_pages_use_only_what_the_api_reference_promises():
    promised = listed()
    for whole in promised:
        resolve(*whole.rsplit(".", 1))
    for page in PAGES:
        names = {name for name in used(page) if name.split(".")[1] not in rp.__all__}
        assert names <= promised, page.name


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_a_page_imports_from_where_the_files_are(page):
    for whole in used(page):
        module = ROOT.joinpath(*whole.split(".")[:-1])
        assert module.is_dir() or module.with_suffix(".py").is_file(), whole


def test_todays_code_needs_neither_the_hook_nor_what_older_notebooks_use():
    names = sorted(listed())
    code = f"""
import importlib, sys
import replication
sys.meta_path.pop(0)
for whole in {names}:
    module, name = whole.rsplit(".", 1)
    getattr(importlib.import_module(module), name)
print("replication_extras.legacy" in sys.modules)
"""
    assert python(code).split() == ["False"]


@pytest.mark.parametrize("first", ["replication", "replication_extras"])
def test_both_names_give_one_module_whichever_comes_first(first):
    code = f"""
import {first}.paper.beyond.chance
import replication.paper.beyond.chance as old
import replication_extras.paper.beyond.chance as new
from replication.paper.beyond import choices, views
from replication.paper.beyond.error_rates import ORDINARY
print(old is new, new.__name__, new.__spec__.name)
"""
    assert python(code).split() == ["True", *["replication_extras.paper.beyond.chance"] * 2]


def test_an_older_notebook_still_finds_its_frozen_tables():
    views, read = resolve("replication.paper.beyond", "views"), recorded.read
    assert len(list(recorded.FROZEN.glob("*.csv"))) == 8
    assert all(len(read(path.stem).columns) > 1 for path in recorded.FROZEN.glob("*.csv"))
    assert views.least_losses(read("memory_forecasts")).notna().any(axis=None)


def test_every_exported_name_is_offered_and_no_other_is_invented():
    assert all(hasattr(rp, name) and name in dir(rp) for name in rp.__all__)
    with pytest.raises(AttributeError, match="no attribute 'nothing'"):
        _ = rp.nothing
    with pytest.raises(ModuleNotFoundError, match=r"replication\.paper\.nothing"):
        importlib.import_module("replication.paper.nothing")


def test_a_pickle_finds_a_class_that_has_moved():
    assert pickle.loads(b"creplication.memory.result\nMemory\n.") is rp.Memory


@pytest.mark.slow
def test_a_type_checker_sees_every_exported_name(tmp_path):
    lines = [f"reveal_type(rp.{name})" for name in [*rp.__all__, "nothing"]]
    (program := tmp_path / "program.py").write_text("\n".join(["import replication as rp", *lines]))
    command = [sys.executable, "-m", "mypy", "--follow-imports=silent", program]
    said = subprocess.run(command, cwd=ROOT, capture_output=True, text=True).stdout
    assert said.count("Revealed type") == len(lines)
    assert said.count('Revealed type is "Any"') == said.count("error:") == 1 and '"nothing"' in said
