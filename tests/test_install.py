"""The package as it is installed, outside the checkout."""

import json
import os
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pandas as pd
import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_every_requirement_is_pinned_at_a_version_that_it_allows():
    lines = (ROOT / "constraints.txt").read_text(encoding="utf-8").splitlines()
    pins = {canonicalize_name(k): v for k, v in (x.split("==") for x in lines if x[0] != "#")}
    for text in PROJECT["dependencies"] + [
        r for extra in PROJECT["optional-dependencies"].values() for r in extra
    ]:
        needed = Requirement(text)
        assert pins[canonicalize_name(needed.name)] in needed.specifier


def test_the_conda_environment_agrees_with_pyproject():
    python, *others, pip = yaml.safe_load((ROOT / "environment.yml").read_text(encoding="utf-8"))[
        "dependencies"
    ]
    assert python == "python" + PROJECT["requires-python"] + ",<3.14"
    extras = PROJECT["optional-dependencies"]
    listed = sorted(PROJECT["dependencies"] + extras["book"] + extras["test"])
    assert others == ["pip"]
    assert pip["pip"] == ["--constraint constraints.txt", "--editable .", *listed]


@pytest.mark.slow
@pytest.mark.parametrize("route", ["wheel", "git"])
def test_both_commands_run_when_installed(route, tmp_path, markov):
    pip = sys.executable, "-m", "pip", "install", "--no-deps", "--no-build-isolation", "--no-index"
    if route == "wheel":
        run(sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path, ROOT)
        (package,) = tmp_path.glob("*.whl")
    elif (ROOT / ".git").exists() and shutil.which("git"):
        package = "git+" + ROOT.as_uri()
    else:
        pytest.skip("needs git, and a clone rather than an archive")
    run(*pip, "--target", site := tmp_path / "site", package)
    where = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(site)}}
    python = sys.executable
    assert str(site) in run(
        python, "-c", "from replication_extras._paths import DATA; print(DATA)", **where
    )

    assert not list(site.rglob("studies"))

    markov(9, 12).to_pandas().to_csv(tmp_path / "contacts.csv", index=False)
    (script,) = site.glob("*/replication.exe" if sys.platform == "win32" else "*/replication")
    out = run(script, "analyse", "contacts.csv", "--out", "mine", "--json", **where)
    assert json.loads(out)["n_nodes"] == 9 and (tmp_path / "mine" / "report.html").exists()

    run(python, "-m", "replication", "reproduce", "--out", "paper", **where)
    assert pd.read_csv(tmp_path / "paper" / "table_2.csv")["consistent_own_breaks"].idxmin() in (
        2,
        3,
    )
    assert len(list((tmp_path / "paper").glob("figure_*.png"))) == 5
