"""The package as it is installed, outside the checkout."""

import json
import os
import shutil
import subprocess
import sys
import tomllib
from itertools import chain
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


@pytest.mark.parametrize("python", ["3.11", "3.12", "3.13", "3.14", "3.15"])
def test_every_requirement_is_pinned_once_at_a_version_that_it_allows(python):
    lines = (ROOT / "constraints.txt").read_text(encoding="utf-8").splitlines()
    pins = [
        (canonicalize_name(pin.name), str(pin.specifier).removeprefix("=="))
        for pin in (Requirement(line) for line in lines if not line.startswith("#"))
        if pin.marker is None or pin.marker.evaluate({"python_version": python})
    ]
    extras = PROJECT["optional-dependencies"].values()
    for needed in map(Requirement, chain(PROJECT["dependencies"], *extras)):
        (pinned,) = (version for name, version in pins if name == canonicalize_name(needed.name))
        assert pinned in needed.specifier


def test_the_conda_environment_installs_what_the_readme_does():
    environment = yaml.safe_load((ROOT / "environment.yml").read_text(encoding="utf-8"))
    python, _, pip = environment["dependencies"]
    assert python == "python" + PROJECT["requires-python"] + ",<3.16"
    constraint, (_, package) = pip["pip"][0], pip["pip"][1].split()
    assert constraint == "--constraint constraints.txt"
    assert f'-c constraints.txt -e "{package}"' in (ROOT / "README.md").read_text(encoding="utf-8")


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
