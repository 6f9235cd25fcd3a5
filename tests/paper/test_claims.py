from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from replication import diagnostics
from replication_extras.paper import authors, claims, published, recorded, results, source
from replication_extras.paper.claims.controls import CONTROLS
from replication_extras.paper.findings import findings

README = " ".join((Path(__file__).parents[2] / "README.md").read_text(encoding="utf-8").split())


def judged(tables, controls=None):
    rows = claims.judge(tables, source.PUBLIC, controls)
    return rows.set_index(pd.Index([rule.key for rule in claims.RULES]))


@pytest.fixture
def real():
    return results.read_recorded()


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
    assert "H1 in T2 at lag 2" in judged(real)["cause"]["least_error"]
    real["table_3"]["consistent"] = real["table_3"]["published"]
    row = judged(real).loc["least_error"]
    assert (row["ours"], row["verdict"], row["cause"]) == ("in 6 of 6 cases", "same conclusion", "")


def test_the_constant_share_must_be_constant(real):
    assert judged(real)["verdict"]["constant_share"] == "differs"
    real["shuffle_test"]["ours"] = real["shuffle_test"]["published"]
    assert judged(real)["verdict"]["constant_share"] == "same conclusion"


@pytest.mark.parametrize(("passed", "verdict"), [(1, "same conclusion"), (2, "no evidence")])
def test_a_claim_that_passes_on_its_control_is_no_evidence(real, passed, verdict):
    rows = judged(real, recorded.read("controls").assign(draws=20, passed=passed))
    assert rows["verdict"]["memory_helps"] == verdict
    assert rows["verdict"]["own_breaks"] == "differs"


def test_every_empirical_rule_that_can_be_tested_has_a_recorded_control(real):
    rows = judged(real).query("kind == 'empirical' and verdict != 'not testable on public data'")
    controls = recorded.read("controls").set_index("key")
    assert set(rows.index) == set(controls.index)
    for rule in (rule for rule in claims.RULES if rule.control):
        assert list(controls.loc[rule.key])[:2] == [rule.control, CONTROLS[rule.control].n_draws]


def test_a_recorded_control_is_what_the_data_gives(mit):
    name = "synthetic, identical people"
    stored = recorded.read("controls").query("control == @name").reset_index(drop=True)
    pd.testing.assert_frame_equal(claims.run_controls(mit, only=name), stored, check_dtype=False)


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
    for headline, _ in findings():
        assert headline in README
    for value in (f"{value:.2f}" for value in authors.table_1()["ours"]):
        assert value in README
