import base64
import json
import re
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest

import replication as rp
from replication import intervals, solver
from replication_extras.analysis import report
from replication_extras.cli import main

HOSTILE = [
    "<script>alert(1)</script>",
    "=1+1",
    "$x^$",
    "@SUM(A1)",
    "007",
    "NA",
    "李雷",
    "a\x01b",
    "'=1+1",
]


def analyse(*arguments):
    return main(["analyse", *map(str, arguments), "--jobs", "1"])


def write(net, path):
    net.to_pandas().to_csv(path, index=False)
    return path


@pytest.fixture
def contacts(markov, tmp_path):
    """Thirty days with global memory, a break on 14 January, and a node with only a self-loop."""
    a = np.concatenate([markov(24, 13, 0.05).to_array(), markov(24, 17, 0.4, 0.15, 1).to_array()])
    labels = {
        "nodes": HOSTILE + list("abcdefghijklmno"),
        "times": pd.date_range("2024-01-01", periods=30),
    }
    path = write(rp.TemporalNetwork.from_array(a, **labels), tmp_path / "contacts.csv")
    with path.open("a") as file:
        file.write("2024-01-02,alone,alone\n")
    return path


def test_the_summary_starts_with_the_reading_and_progress_goes_to_stderr(contacts, capsys):
    assert analyse(contacts, "--window", "1D") == 0
    out, err = capsys.readouterr()
    assert out.startswith("Input:") and "1 dropped as self-loops" in out
    assert "Memory: yes, global" in out and "Breaks: 1, at 2024-01-14" in out
    assert "Models" in err and "Models" not in out


@pytest.mark.filterwarnings("ignore:.*'NA' was read as a node")
def test_json_tables_and_the_saved_segmentation_agree(contacts, tmp_path, capsys):
    (tmp_path / "events.csv").write_text(
        "date,name\n2024-01-15,a\n2024-01-25 18:00,b\n2025-01-01,c\n"
    )
    options = "--window", "1D", "--json", "--events", tmp_path / "events.csv", "--method", "optimal"
    out = tmp_path / "new" / "out"
    assert analyse(contacts, *options, "--out", out) == 0
    summary = json.loads(capsys.readouterr().out, parse_constant=pytest.fail)
    assert (summary["memory"], summary["breaks"], summary["break_times"]) == (
        "global",
        [13],
        ["2024-01-14"],
    )
    assert (summary["events"]["snapshots"], summary["events"]["hits"]) == ([14, 24], 1)
    assert summary["events"]["expected"] == pytest.approx(10 / 29)
    assert "left out: 1" in summary["input"]["notes"][0]
    assert sorted(path.name for path in out.iterdir()) == sorted(report.NAMES)
    assert pd.read_csv(out / "breaks.csv")["time"].tolist() == ["2024-01-14"]
    assert pd.read_csv(out / "models.csv")["aic"][0] == pytest.approx(
        rp.load(out / "segmentation.json").aic
    )

    nodes = pd.read_csv(out / "nodes.csv", index_col="node", keep_default_na=False, na_values=[""])
    expected = rp.confidence_intervals(rp.fit(rp.read_contacts(contacts, "1D")[13:]))
    ours = nodes.loc["007", ["mean_time", "mean_time_low", "mean_time_high"]]
    assert list(ours) == pytest.approx(list(expected.loc["mean_time", "007"])[:3])
    assert len(nodes) == 25 and nodes["boundary"]["alone"] and nodes["links"]["alone"] == 0


@pytest.mark.parametrize(("level", "model"), [("none", "H2nm"), ("node", "H2"), ("pair", "H1")])
def test_the_planted_level_of_memory_is_reported(tmp_path, capsys, level, model):
    rng = np.random.default_rng(3)
    pairs = rng.uniform(0.5, 3, (16, 16))
    y = {"none": 1, "node": rng.uniform(0.5, 3, 16), "pair": pairs * pairs.T}[level]
    net = rp.Ensemble.from_weights(rng.uniform(0.2, 0.35, 16), y, 200).sample(rng)
    assert analyse(write(net, tmp_path / "c.csv"), "--json", "--min-length", 90) == 0
    summary = json.loads(capsys.readouterr().out)
    assert (summary["memory"], summary["best_model"]) == (level, model)


def test_labels_stay_text_everywhere(contacts, tmp_path):
    assert analyse(contacts, "--window", "1D", "--out", tmp_path / "out") == 0
    page = (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    assert "<script" not in page and "&lt;script&gt;" in page
    assert not re.search(r'(src|href)="(?!data:)', page)
    picture = ElementTree.fromstring(base64.b64decode(re.findall(r'base64,([^"]+)', page)[-1]))
    assert set(HOSTILE[:-2]) <= set(picture.itertext())
    for name in "nodes.csv", "nodes_by_segment.csv":
        labels = set(pd.read_csv(tmp_path / "out" / name, dtype=str, na_filter=False)["node"])
        assert {
            "'=1+1",
            "''=1+1",
            "'@SUM(A1)",
            "007",
            "NA",
            "李雷",
        } <= labels and "=1+1" not in labels


@pytest.mark.parametrize(
    ("times", "options", "event", "snapshot"),
    [
        (["5", "6", "8", "9"], [], "8", 3),
        (["5", "6", "8", "9"], ["--start", "2024-03-01"], "8", 3),
        (["5", "6", "8", "9"], ["--start", "2024-03-01"], "2024-03-09", 3),
        (["5", "6", "8", "9"], ["--window", "1D", "--time-unit", "D"], "8", 3),
        (["1709251200", "1709500000"], ["--window", "1D"], "1709400000", 1),
        (
            ["2024-10-27T00:10Z", "2024-10-27T01:10Z"],
            ["--window", "30min", "--timezone", "Europe/Paris"],
            "2024-10-27T01:29Z",
            2,
        ),
        (["0", "70", "130", "200"], ["--window", "1min"], "179", 2),
        (
            [f"2024-03-{d}T12:00Z" for d in (28, 29, 30, 31)],
            ["--window", "1D", "--timezone", "Europe/Paris"],
            "2024-03-30T23:30Z",
            3,
        ),
        (
            [f"2024-03-{d}T12:00Z" for d in (28, 29, 30, 31)],
            ["--window", "1D", "--timezone", "Europe/Paris"],
            "2024-03-30 23:30",
            2,
        ),
        (["2024-01-05", "2024-02-05", "2024-03-05"], ["--window", "1month"], "2024-03-31", 2),
    ],
)
def test_events_are_placed_on_any_kind_of_time(tmp_path, capsys, times, options, event, snapshot):
    (tmp_path / "c.csv").write_text("i,j,t\n" + "".join(f"a,b,{t}\n" for t in times))
    (tmp_path / "e.csv").write_text(event)
    options = [*options, "--events", tmp_path / "e.csv", "--out", tmp_path / "out", "--json"]
    assert analyse(tmp_path / "c.csv", *options) == 0
    assert json.loads(capsys.readouterr().out)["events"]["snapshots"] == [snapshot]


def test_past_their_limits_h1_and_intervals_are_left_out_aloud(
    contacts, tmp_path, capsys, monkeypatch
):
    monkeypatch.setattr(solver, "MAX_H1_NODES", 5)
    monkeypatch.setattr(intervals, "MAX_NODES", 5)
    assert analyse(contacts, "--window", "1D", "--out", tmp_path / "out") == 0
    out = capsys.readouterr().out
    assert "H1 was left out" in out and "have no intervals" in out
    assert pd.read_csv(tmp_path / "out" / "nodes.csv")["mean_time_low"].isna().all()


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("i,j,t\na,b,1\na,b,soon\n", [], r"c\.csv, line 3"),
        ("i,j,t\na,b,1\n", [], r"c\.csv: .*at least 2 snapshots"),
        ("i,j,t\na,b,1\na,b,3\n", ["--min-length", "5"], "fewer than one segment"),
        ("i,j,t\na,a,1\nb,b,3\n", [], "no links"),
        ("i,j,t\na,b,1\na,b,3\n", ["--max-length", "2"], "needs --method optimal"),
        ("i,j,t\na,b,2023-01-01\na,b,2024-01-01\n", ["--window", "1s"], "wider window"),
        (None, [], "no such file"),
    ],
)
def test_bad_input_gets_one_message_and_writes_nothing(tmp_path, capsys, text, options, message):
    if text:
        (tmp_path / "c.csv").write_text(text)
    assert analyse(tmp_path / "c.csv", *options, "--quiet", "--out", tmp_path / "out") == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert re.search(message, line) and not (tmp_path / "out").exists()


def test_output_never_replaces_the_input(contacts, tmp_path, capsys):
    original = contacts.read_bytes()
    (tmp_path / "linked").mkdir()
    (tmp_path / "linked" / "breaks.csv").hardlink_to(contacts)
    source = contacts.rename(tmp_path / "nodes.csv")
    for out in tmp_path, tmp_path / "linked", source, source / "below":
        assert analyse(source, "--window", "1D", "--out", out) == 1
        assert re.search("is an input|not a folder", capsys.readouterr().err)
    assert source.read_bytes() == original


def test_a_failed_write_leaves_the_earlier_output_whole(contacts, tmp_path):
    (out := tmp_path / "out").mkdir()
    (out / "report.html").write_text("earlier")
    (out / "nodes.csv").mkdir()
    assert analyse(contacts, "--window", "1D", "--out", out) == 1
    assert (out / "report.html").read_text() == "earlier"
    assert sorted(path.name for path in out.iterdir()) == ["nodes.csv", "report.html"]


def test_doubtful_findings_carry_a_note(tmp_path, capsys):
    rng = np.random.default_rng(0)
    groups = np.arange(24) // 4
    a = np.triu(rng.random((12, 24, 24)) < np.where(groups[:, None] == groups, 0.6, 0.02), 1)
    friends = write(rp.TemporalNetwork.from_array(a | a.swapaxes(1, 2)), tmp_path / "friends.csv")
    analyse(friends, "--penalty", "bic")
    assert "lasting friendships" in capsys.readouterr().out
    analyse(friends)
    out = capsys.readouterr().out
    assert "none needed" in out and "Relaxation time:" not in out

    analyse(write(rp.Ensemble.from_weights([0.4] * 20, 1, 24).sample(1), tmp_path / "noise.csv"))
    assert "may be noise" in capsys.readouterr().out
    analyse(write(rp.Ensemble.from_weights([1.8] * 10, 0.2, 30).sample(0), tmp_path / "odd.csv"))
    assert "and less for 100%" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("events", "message"),
    [
        ("date,name\nearly March,x\n2024-01-09,a\n", r"e\.csv, line 2"),
        ("2030-01-01\n", r"e\.csv: no event falls within"),
        ("8\n", r"e\.csv: .*contacts' clock"),
    ],
)
def test_a_bad_events_file_is_named(contacts, tmp_path, capsys, events, message):
    (tmp_path / "e.csv").write_text(events)
    assert analyse(contacts, "--window", "1D", "--events", tmp_path / "e.csv") == 1
    assert re.search(message, capsys.readouterr().err)
