"""A sample of each study of ``measure_memory``, recomputed, and the controls that they rest on."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from data.studies import (
    error_rates,
    mechanism_rates,
    other_networks,
    outcome_rates,
    persistence,
    rivals,
    twins,
)
from replication_extras.paper import recorded
from replication_extras.paper.beyond.planted import planted
from replication_extras.paper.beyond.shuffling import shuffled


def assert_recorded(name, rows, query):
    stored, rows = recorded.read(name).query(query).reset_index(drop=True), pd.DataFrame(rows)
    pd.testing.assert_frame_equal(rows, stored[rows.columns], check_dtype=False, atol=2e-3)


def test_a_twin_has_the_totals_that_it_promises_and_shuffling_keeps_weekdays():
    net = planted(1.0, n_nodes=15, n_snapshots=28, sociability=-0.5, rng=0)
    twin, a = twins.Twin(net, 1.0, [14], absences=True), net.to_array()
    mean = np.mean([twin.sample(seed).to_array() for seed in range(300)], axis=0)
    assert_allclose(mean[14:].sum(axis=0), a[14:].sum(axis=0), atol=0.5)
    assert_allclose(mean.sum(axis=2), a.sum(axis=2), atol=0.4)
    b = shuffled(net, 0, [14], period=7).to_array()
    assert (a != b).any() and (a[3] + a[10] == b[3] + b[10]).all()


def test_a_twin_with_a_fading_memory_has_the_totals_too():
    net = planted(0.0, n_nodes=15, n_snapshots=40, sociability=-0.5, rng=0)
    twin, a = rivals.FadingTwin(net, 0.7, absences=True), net.to_array()
    mean = np.mean([twin.sample(seed).to_array() for seed in range(200)], axis=0)
    assert np.abs(mean.sum(axis=2) - a.sum(axis=2)).mean() < 0.25
    assert np.abs(mean.sum(axis=0) - a.sum(axis=0)).mean() < 1


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["real", "H2, no breaks", "changing friendships"])
def test_the_rivals(mit_frames, kind):
    query = f"kind == '{kind}' and offset == '8h' and seed == 0"
    assert_recorded("excess_rivals", [rivals.measurement(kind, "8h", 0)], query)


@pytest.mark.slow
def test_the_other_networks(with_data):
    overview = with_data(lambda: other_networks.overview("hospital"))
    once = with_data(lambda: other_networks.scale("office", "2h", "encounters once"))
    overview["cycle"] = overview["cycle"] or np.nan
    assert_recorded("other_networks", [overview], "data == 'hospital'")
    query = "data == 'office' and window == '2h' and version == 'encounters once'"
    assert_recorded("other_scales", [once], query)


def test_an_encounter_counts_once_where_it_starts(monkeypatch):
    seconds = [0, 3580, 3600, 3800, 7300]  # three encounters, of which the second spans two hours
    rows = pd.DataFrame({"source": 0, "target": 1, "time": pd.to_timedelta(seconds, unit="s")})
    monkeypatch.setattr(other_networks, "contacts", lambda _: rows)
    assert list(other_networks.network("office", "1h").links_per_snapshot) == [1, 1, 1]
    assert list(other_networks.encounters_once("office", "1h").links_per_snapshot) == [1, 0, 1]


@pytest.mark.parametrize("kind", ["no memory", "three steps"])
def test_the_first_draw_of_the_outcomes(kind):
    stored = recorded.read("outcome_rates").query("kind == @kind and snapshots == 20").iloc[0]
    again = outcome_rates.trial(kind, outcome_rates.CIRCLES[0], 20, range(1))["first_excess"]
    assert again == pytest.approx(stored["first_excess"], abs=1e-4)


@pytest.mark.slow
def test_persistence(mit_frames):
    row = persistence.measurement("MIT", "1D", "8h")
    assert_recorded("persistence", [row], "data == 'MIT' and window == '1D' and offset == '8h'")
    row = persistence.papers_tests("presence", "4h", 0)
    assert_recorded("persistence_twins", [row], "kind == 'synthetic, presence' and offset == '4h'")
    recorded.check("persistence_people", persistence.persistence_people())


@pytest.mark.parametrize("kind", ["spells", "rooms", "new circles"])
def test_the_first_draw_of_the_mechanisms(kind):
    shape = mechanism_rates.KINDS[kind][2][0]
    stored = recorded.read("mechanism_rates").query("kind == @kind")["first_p_value"].iloc[0]
    again = mechanism_rates.trial(kind, shape, range(1))["first_p_value"]
    assert again == pytest.approx(stored, abs=0.01)


@pytest.mark.parametrize(
    ("method", "generator", "truth", "n_draws"),
    [
        ("measure_memory", "ising", "node memory", 5),
        ("measure_memory", "drifting", "no memory", 5),
        ("measure_memory", "sparse", "one memory", 5),
        ("paper", "weeks", "one break", 1),
        ("ruptures on shares", "ising", "one memory", 5),
    ],
)
def test_the_first_draws_of_the_error_rates(method, generator, truth, n_draws):
    if "ruptures" in method:
        pytest.importorskip("ruptures", reason="it does not install on Python 3.14 or later")
    table = pd.concat(map(recorded.read, ["error_rates", "error_rates_of_rivals"]))
    listed = table.set_index(["method", "generator", "truth"])["first_draws"].sort_index()
    again = error_rates.trial(method, generator, truth, range(n_draws))["first_draws"]
    assert again.split(";") == listed[method, generator, truth].split(";")[:n_draws]


@pytest.mark.parametrize("generator", error_rates.ORDINARY)
def test_fresh_draws_bear_out_the_error_rates(generator):
    none, node, broken = (
        error_rates.trial("measure_memory", generator, truth, range(5000, 5008))
        for truth in ("no memory", "node memory", "one break")
    )
    assert max(none["memory"], none["any_break"], broken["node"]) <= 0.25
    assert min(node["node"], broken["break_found"], broken["covered"]) >= 0.75
    assert broken["memory"] == 1
