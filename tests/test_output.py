"""No command replaces a file that it did not write."""

import io
import subprocess
import sys
import tarfile
from pathlib import Path

import pandas as pd
import pytest
from matplotlib.figure import Figure

import replication as rp
from replication_extras import analysis, cli, readers
from replication_extras.analysis import report
from replication_extras.paper import reproduce, source

ROOT = Path(__file__).parents[1]


@pytest.fixture
def commands(markov, tmp_path):
    """Both commands, on a small network whose dates are not the paper's."""
    net = markov(7, 9, times=pd.date_range("2020-01-01", periods=9), nodes=[*"abcdef\xe9"])
    net.to_pandas().to_csv(edges := tmp_path / "edges.csv", index=False)
    options = ["--window", "1D", "--quiet", "--jobs", "1"]
    return {
        "analyse": ["analyse", str(edges), *options],
        "reproduce": ["reproduce", "--data", str(edges), *options],
    }


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize("content", [b"node,data\n1,2\n", b"node,data\n", b"", b"\xff\x00\xfe"])
@pytest.mark.parametrize(("name", "writer"), [("analyse", report), ("reproduce", reproduce)])
def test_a_users_file_stops_the_command_before_any_work(
    commands, tmp_path, monkeypatch, capsys, name, writer, content
):
    monkeypatch.setattr(readers, "read_with_notes", pytest.fail)
    monkeypatch.setattr(source, "supplied", pytest.fail)
    for file in writer.NAMES:
        (theirs := tmp_path / file).write_bytes(content)
        before = contents(tmp_path)
        assert cli.main([*commands[name], "--out", str(tmp_path)]) == 1
        assert f"would replace {theirs}," in capsys.readouterr().err
        assert contents(tmp_path) == before
        theirs.unlink()


def test_a_users_own_saved_result_and_figure_are_kept(commands, tmp_path, markov, capsys):
    rp.save(rp.find_breaks(markov(5, 6)), tmp_path / "segmentation.json")
    Figure(figsize=(7.5, 3.2)).savefig(tmp_path / "figure_1.png", dpi=150)
    for name, file in ("analyse", "segmentation.json"), ("reproduce", "figure_1.png"):
        assert cli.main([*commands[name], "--out", str(tmp_path)]) == 1
        assert file in capsys.readouterr().err


@pytest.mark.parametrize("name", ["analyse", "reproduce"])
def test_earlier_results_are_replaced_until_the_user_changes_one(commands, tmp_path, name):
    command = [*commands[name], "--out", str(tmp_path)]
    assert cli.main(command) == 0 and cli.main(command) == 0
    (tmp_path / "nodes.csv").write_text("node,age\na,30\n")
    before = contents(tmp_path)
    assert cli.main(command) == 1 and contents(tmp_path) == before


def test_a_file_that_will_not_be_written_is_not_in_the_way(commands, tmp_path):
    (tmp_path / "nodes.csv").write_text("mine")
    assert cli.main([*commands["analyse"], "--verdict-only", "--out", str(tmp_path)]) == 0
    assert (tmp_path / "nodes.csv").read_text() == "mine"


def test_a_file_that_appears_during_the_work_is_kept(commands, tmp_path, monkeypatch):
    def judge_slowly(*arguments, judge=analysis.judge):
        (tmp_path / "nodes.csv").write_text("mine")
        return judge(*arguments)

    monkeypatch.setattr(analysis, "judge", judge_slowly)
    assert cli.main([*commands["analyse"], "--out", str(tmp_path)]) == 1
    assert (tmp_path / "nodes.csv").read_text() == "mine"


@pytest.mark.slow
@pytest.mark.parametrize("release", ["6c4312e", "9ed3e22"])
def test_the_results_of_each_release_are_known(commands, tmp_path, no_data, release):
    try:
        archive = subprocess.check_output(["git", "archive", release], cwd=ROOT)
    except (OSError, subprocess.CalledProcessError):
        pytest.skip("needs git, and a clone with its history")
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(old := tmp_path / "old", filter="data")
    for writer, command in (report, commands["analyse"]), (reproduce, ["reproduce", "--quiet"]):
        out = tmp_path / command[0]
        subprocess.run(
            [sys.executable, "-m", "replication", *command, "--out", out], cwd=old, check=True
        )
        written = list(out.iterdir())
        assert len(written) >= 6 and all(map(writer.is_ours, written))
