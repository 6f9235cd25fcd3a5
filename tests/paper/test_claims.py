from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from replication import diagnostics, score_events
from replication_extras.paper import claims, published, recorded, report, results, source
from replication_extras.paper.claims.controls import CONTROLS
from replication_extras.paper.claims.judging import WORDING, _against, _draw
from replication_extras.paper.findings import findings, verdicts

README = " ".join((Path(__file__).parents[2] / "README.md").read_text(encoding="utf-8").split())


def judged(tables, controls=None, label=source.PUBLIC):
    return claims.judge(tables, label, controls).set_index("key")


def draws_of(key, values):
    """The recorded controls, with these draws for one claim."""
    controls = recorded.read("controls")
    name = WORDING["control"][key]
    new = pd.DataFrame({"key": key, "control": name, "value": values, "holds": True})
    return pd.concat([controls[controls["key"] != key], new])


@pytest.fixture
def real():
    return results.read_recorded()


def test_every_rule_has_its_words_and_the_released_columns_come_first(real):
    assert list(WORDING.index) == list(claims.RULES)
    released = "where,claim,published,ours,verdict,cause,rule,data,kind,group,control,"
    assert recorded.as_csv(claims.judge(real, source.PUBLIC)).startswith(released)


def test_verdicts_follow_the_numbers(real):
    assert judged(real)["verdict"]["own_breaks"] == "differs"
    real["table_2"].loc[real["table_2"]["model"] == "H2", "consistent_own_breaks"] = 0
    assert judged(real)["verdict"]["own_breaks"] == "same conclusion"

    assert judged(real)["verdict"]["table_2"] == "not testable on public data"
    real["nodes"] = real["nodes"][:92]
    real["days"] = pd.DataFrame({"date": published.DAYS, "our_break": False})
    assert judged(real)["verdict"]["table_2"] == "differs"
    real["table_2"]["authors_convention"] = real["table_2"]["published"]
    assert judged(real)["verdict"]["table_2"] == "reproduced"


def test_a_cause_follows_the_numbers(real):
    assert "4 of 6 cases, and H1 in the rest" in judged(real)["cause"]["least_error"]
    real["table_3"]["consistent"] = real["table_3"]["published"]
    row = judged(real).loc["least_error"]
    assert row["reproduces"] == "yes" and row["cause"].endswith("in 6 of 6 cases.")


def test_the_papers_own_shares_pass_their_rules_and_others_fail(real):
    keys = ["constant_share", *(f"falling_share_T{k}" for k in (1, 2, 3))]
    assert judged(real)["reproduces"]["constant_share"] == "no"
    real["shuffle_test"]["ours"] = real["shuffle_test"]["published"]
    assert set(judged(real)["reproduces"][keys]) == {"yes"}
    real["shuffle_test"]["ours"] = 40 - 10 * real["shuffle_test"]["lag"]
    assert set(judged(real)["reproduces"][keys]) == {"no"}


def test_the_statistics_are_those_of_the_independent_reference(real, reference):
    given, own = reference["authors_breaks"]["aic"], reference["paper_search"]["aic"]
    expected = {
        "memoryless": own["H1nm"] - own["H2nm"],
        "memory_helps": given["H2nm"] - given["H2"],
        "their_breaks": given["H3"] - given["H2"],
        "own_breaks": own["H3"] - own["H2"],
    }
    assert dict(judged(real)["value"][list(expected)]) == pytest.approx(expected, abs=0.2)


@pytest.mark.parametrize(
    ("key", "shift", "answers"),
    [
        ("their_breaks", -1, ("yes", "yes", "same conclusion")),
        ("their_breaks", 0, ("yes", "no", "no evidence")),  # a tie
        ("own_breaks", -1, ("no", "yes", "differs")),
        ("own_breaks", 1, ("no", "no", "differs")),
    ],
)
def test_the_two_questions_are_answered_apart(real, key, shift, answers):
    controls = draws_of(key, judged(real)["value"][key] + shift - np.arange(20))
    row = judged(real, controls).loc[key]
    assert (row["reproduces"], row["beats_control"], row["verdict"]) == answers


@pytest.mark.parametrize(("n", "winners"), [(10, 0), (19, 1), (20, 1), (99, 5)])
def test_one_more_draw_of_the_control_beats_it_at_most_one_time_in_twenty(n, winners):
    """Each of n + 1 values plays the real data in turn. The control's range agrees."""
    values, beaten = np.arange(1.0, n + 2), 0
    for k, value in enumerate(values):
        test = _against("events", value, draws_of("events", np.delete(values, k)), False)
        beaten += test["beats_control"] == "yes"
        assert n < 19 or (value > test["control_high"]) == (test["beats_control"] == "yes")
    assert beaten == winners


def test_the_drawn_breaks_agree_with_the_exact_chance(real):
    days = pd.DatetimeIndex(real["days"]["date"])
    exact = score_events(np.flatnonzero(real["days"]["our_break"]), published.events(days), 232)
    assert judged(real)["p_value"]["events"] == pytest.approx(exact.p_value, abs=0.04)


def test_another_networks_statistic_is_not_set_against_the_public_draws(real):
    real["table_2"]["consistent"] *= 100
    row = judged(real, label=source.SUPPLIED).loc["their_breaks"]
    assert (row["reproduces"], row["beats_control"], row["verdict"]) == ("yes", "", "no evidence")
    assert np.isnan(row["p_value"]) and "on the public MIT data" in row["control"]


def test_every_claim_that_can_be_tested_has_enough_recorded_draws(real):
    rows = judged(real).query("kind == 'empirical' and verdict != 'not testable on public data'")
    counts = recorded.read("controls").dropna().groupby(["key", "control"]).size()
    wanted = WORDING.loc[rows.index, ["control", "second_control"]].stack()
    assert dict(counts) == {(key, n): CONTROLS[n].n_draws for (key, _), n in wanted.items() if n}
    assert counts.min() >= 19


@pytest.mark.parametrize(
    "name",
    [
        name if "identical" in name else pytest.param(name, marks=pytest.mark.slow)
        for name in CONTROLS
    ],
)
def test_the_first_recorded_draw_is_what_the_data_gives(mit, name):
    real = results.OnDemand(mit)
    real["days"] = recorded.read("days")
    stored = recorded.read("controls").query("control == @name and seed == 0")
    drawn = pd.DataFrame(_draw(real, name, 0), stored.index, stored.columns)
    pd.testing.assert_frame_equal(drawn, stored, check_dtype=False, atol=1e-4)


def test_each_control_keeps_what_it_should_and_loses_the_rest(markov):
    sociable = np.linspace(0.05, 0.5, 12)
    net = markov(12, 100, np.outer(sociable, sociable), 0.2, times=published.DAYS[:100])
    original, a = results.OnDemand(net), net.to_array()

    def draw(name):
        return CONTROLS[name].draw(original, np.random.default_rng(0)).net

    def persisting(days):
        return diagnostics.persisting_degree(days).sum()

    shuffled = draw("all days shuffled")
    assert np.array_equal(shuffled.to_array().sum(axis=0), a.sum(axis=0))
    assert persisting(shuffled) < 0.7 * persisting(net)
    inside = draw("days shuffled between the authors' breaks")
    assert np.array_equal(inside.to_array()[61:77].sum(axis=0), a[61:77].sum(axis=0))
    assert persisting(inside) < 0.9 * persisting(net)
    moved = draw("periods moved at random")
    assert persisting(moved) == pytest.approx(persisting(net)) and moved != net
    renamed = draw("people's names shuffled each day")
    assert np.array_equal(np.sort(renamed.to_array().sum(axis=2)), np.sort(a.sum(axis=2)))
    assert diagnostics.degree(renamed).std() < 0.4 * diagnostics.degree(net).std()


def test_the_readme_has_the_current_findings(real):
    table = report.verdict_table(claims.judge(real, source.RECORDED))
    assert " ".join(table.split()) in README and all(words in README for words in findings()[0])


def test_the_six_verdicts_are_those_that_their_remarks_explain(real):
    assert list(verdicts(claims.judge(real, source.PUBLIC))["verdict"]) == [
        *("Replicates with corrections", "Replicates", "Replicates"),
        *("Not shown", "Partly replicates", "Not shown"),
    ]


def test_a_verdict_changes_with_the_evidence(real):
    def on_events(controls=None, label=source.PUBLIC):
        return verdicts(claims.judge(real, label, controls)).loc["events"]

    assert on_events(draws_of("events", np.zeros(20)))["verdict"] == "Replicates"
    yours = on_events(label=source.SUPPLIED)
    assert yours["verdict"] == "Holds, but its control was not run"
    assert yours["ours"].startswith("Our 31 breaks") and not yours["remark"]
    real["days"]["our_break"] = real["days"].index == 5
    assert on_events()["verdict"] == "Does not replicate"
