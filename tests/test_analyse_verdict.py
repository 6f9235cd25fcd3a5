"""The verdict of ``replication analyse``, on synthetic networks whose truth is known."""

import json
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import replication as rp
from data.studies import generators, mechanisms
from replication_extras import analysis, null_models
from replication_extras.analysis import comparison, paper_method, report, verdict_pictures, wording
from replication_extras.cli import main
from replication_extras.paper.beyond.planted import as_network, planted

CASES = Path(__file__).parent / "fixtures" / "verdicts"  # all synthetic


def analyse(*arguments):
    return main(["analyse", *map(str, arguments), "--window", "1D", "--jobs", "1", "--quiet"])


@pytest.fixture(scope="module")
def contacts(tmp_path_factory):
    """Memory that differs between nodes, among friends, with a break on 10 February."""
    rows = planted(1.2, node_spread=0.5, break_at=40, n_nodes=36, rng=0).to_pandas()
    rows["time"] = pd.Timestamp("2024-01-01") + pd.to_timedelta(rows["time"], unit="D")
    rows.to_csv(path := tmp_path_factory.mktemp("verdict") / "contacts.csv", index=False)
    return path


def test_the_verdict_is_printed_before_the_papers_method_starts(contacts, capsys, monkeypatch):
    def interrupted(*_, **__):
        raise KeyboardInterrupt

    monkeypatch.setattr(analysis, "analyse", interrupted)
    assert analyse(contacts) == 130
    out = capsys.readouterr().out
    factor = re.search(r"A link today multiplies the odds of one tomorrow by (\d\.\d) ", out)
    assert float(factor[1]) == pytest.approx(np.exp(1.2), rel=0.3)
    assert "That factor differs" in out and "It is at 2024-02-10" in out
    assert out.index("Verdict: Between the sudden changes, links persist beyond") < out.index(
        "The paper's method"
    )


def test_json_files_and_report_agree_and_say_why_the_methods_differ(contacts, tmp_path, capsys):
    out = tmp_path / "out"
    (events := tmp_path / "events.csv").write_text("2024-02-11\n2024-03-10\n")
    assert analyse(contacts, "--json", "--events", events, "--out", out) == 0
    summary = json.loads(capsys.readouterr().out, parse_constant=pytest.fail)
    verdict, memory = summary["verdict"], rp.load(out / "memory.json")
    assert (verdict["level"], verdict["break_times"]) == ("node", ["2024-02-10"])
    assert (summary["memory"], summary["best_model"]) == ("none", "H1nm")
    assert "None of the six has both" in summary["differences"][0]
    assert verdict["believed"] == memory.believed._asdict() and len(verdict["ladder"]) == 6
    assert (verdict["outcome"], verdict["open_share"]) == ("excess", memory.open_share)
    assert pd.DataFrame(verdict["excess"]).set_index("lag").equals(memory.excess)
    assert verdict["log_y"] == memory.log_y and verdict["events"]["hits"] == 1
    assert pd.read_csv(out / "memory_breaks.csv")["size"].tolist() == pytest.approx(memory.sizes)
    nodes = pd.read_csv(out / "memory_nodes.csv", index_col="node", dtype={"node": str})
    pd.testing.assert_frame_equal(nodes[memory.nodes.columns], memory.nodes.rename_axis("node"))
    assert nodes["links"].sum() == 2 * summary["n_links"]
    page = (out / "report.html").read_text(encoding="utf-8")
    first, second = page.split("<h2>The paper's method</h2>")
    assert "persist beyond" in first and (first.count("<img"), second.count("<img")) == (5, 3)


def test_a_flag_skips_the_papers_method(contacts, tmp_path, capsys, monkeypatch):
    monkeypatch.delattr(paper_method, "find_breaks")
    options = "--verdict-only", "--min-regime", 50
    assert analyse(contacts, *options, "--json", "--out", tmp_path) == 0
    summary = json.loads(capsys.readouterr().out)
    assert "best_model" not in summary and "No breaks were sought" in str(summary["verdict"])
    assert sorted(path.name for path in tmp_path.iterdir()) == sorted(report.VERDICT_NAMES)
    assert analyse(contacts, *options, "--penalty", "bic") == 1
    assert "--verdict-only skips" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: planted(rng=0), r"as much as .* explain, to within 1\.\d of 100 links"),
        (lambda: planted(-1, rng=0), r"persist less than.*snapshot by 0\.[34].*tend to alternate"),
        (lambda: as_network(np.eye(6), 4), "cannot tell whether.*Changes: They were not sought"),
        (lambda: planted(1.2, n_snapshots=3, rng=0), "cannot tell.*too few snapshots"),
        (
            lambda: mechanisms.spells(np.random.default_rng(0), 0, 30, 0.5, 30),
            "as much as .* explain.*drifts gradually",
        ),
        (
            lambda: mechanisms.long_ties(np.random.default_rng(0), 20, 2, 20, True)[:80],
            "persist beyond.*plain estimate, and there is no sign of absences",
        ),
        (
            lambda: generators.drifting(np.random.default_rng(0), 0),
            "persist beyond.*does not name the cause.*One-step memory: None is shown",
        ),
        (
            lambda: generators.pair_timetables(np.random.default_rng(0), 0),
            "returns in a cycle of 7 snapshots",
        ),
    ],
)
def test_the_words_follow_the_finding(make, words):
    assert re.search(words, " ".join(wording.verdict_lines(analysis.judge(make()))))


def test_weekend_breaks_are_explained_and_agreement_needs_no_words(markov):
    def reasons(net):
        return comparison.differences(analysis.judge(net), analysis.analyse(net))

    (reason,) = reasons(planted(friendship=0, rhythm=[0] * 5 + [-3] * 4, n_snapshots=18, rng=0))
    assert "does not share 3 of its 3 breaks. At 3 of those" in reason
    assert reasons(markov(20, 20)) == []


def test_the_summary_opens_with_the_ladder_in_words():
    lines = wording.verdict_lines(analysis.judge(net := planted(2.0, rng=1)))
    said = list(map(int, re.findall(r"\d+", lines[0])))
    kept = (100 * rp.explain_persistence(net)).round()
    assert said == [100, *kept[["observed", "friendship", "rhythm", "presence"]]]


@pytest.mark.parametrize(
    ("name", "outcome", "words"),
    [
        ("three_day_memory", "excess", "Most of it lasts 3 snapshots.*does not name the cause"),
        ("few_partners", "cannot tell", "one partner at a time.*rest on 0%.*No sudden change"),
        ("long_visits", "cannot tell", "rest on 2% of the links"),
        ("five_waves", "cannot tell", "too few snapshots"),
    ],
)
def test_networks_that_trades_alone_misjudge(name, outcome, words, capsys):
    assert main(["analyse", str(CASES / f"{name}.csv"), "--verdict-only", "--json"]) == 0
    verdict = json.loads(capsys.readouterr().out)["verdict"]
    assert (verdict["outcome"], verdict["level"], verdict["breaks"]) == (outcome, "none", [])
    assert re.search(words, " ".join(verdict["text"]))


def test_the_picture_of_a_dense_network_shows_pairs_that_change_on_an_axis_of_days():
    net = rp.read_contacts(CASES / "dense.csv", window="1D")
    verdict_pictures.changes(figure := Figure(), analysis.judge(net))
    ax = figure.axes[1]
    assert 0.3 < ax.images[0].get_array().mean() < 0.7
    assert ax.get_xlabel() == "days" and ax.get_xlim()[1] < len(net)


def test_the_presence_rung_is_fitted_once_and_long_work_says_what_it_does(monkeypatch, capsys):
    fits, fit = [], null_models._meet_totals

    def counted(designs, totals, width, **options):
        fits.append(width)
        return fit(designs, totals, width, **options)

    monkeypatch.setattr(null_models, "_meet_totals", counted)
    monkeypatch.setattr(analysis.verdict, "PATIENCE", 0)
    analysis.judge(planted(1.0, rng=0), progress=True)
    assert fits.count(3) == 1 and "The verdict: " in capsys.readouterr().err


@pytest.mark.parametrize(
    ("odds", "words"),
    [(28_680_029_032, "29,000,000,000"), (383, "380"), (9.97, "10"), (3, "3.0"), (1.02, "1.02")],
)
def test_a_factor_has_no_more_digits_than_it_deserves(odds, words):
    assert wording._odds(np.log(odds)) == words


def test_progress_names_the_model_and_promises_no_time(markov, capsys):
    analysis.analyse(markov(6, 6), progress=True)
    err = capsys.readouterr().err
    assert "3 of 6 done" in err and "now H1" in err and not re.search(r"\d\d<", err)


def test_a_winning_h2_is_not_fitted_again_and_its_times_are_found_once(monkeypatch):
    rng, calls = np.random.default_rng(3), []
    net = rp.Ensemble.from_weights([0.3] * 16, rng.uniform(0.5, 3, 16), 100).sample(rng)
    times = rp.Fit.node_relaxation
    monkeypatch.setattr(rp.Fit, "node_relaxation", lambda fit: calls.append(fit) or times(fit))
    found = analysis.analyse(net, min_length=60).found
    assert found.model == "H2" and calls == list(found.fits)
