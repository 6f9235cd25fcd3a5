"""A sample of each study of ``measure_memory``, recomputed, and the controls that they rest on."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import replication as rp
from data.studies import (
    error_rates,
    mechanism_rates,
    persistence,
    richer_forecasts,
    time_scales,
    traits,
    traps,
    turning_points,
    twins,
)
from replication_extras.paper import recorded
from replication_extras.paper.beyond.planted import planted
from replication_extras.paper.beyond.twins import shuffled


def assert_recorded(name, rows, query):
    stored, rows = recorded.read(name).query(query).reset_index(drop=True), pd.DataFrame(rows)
    rows = rows.reset_index(drop=True).drop(columns="value", errors="ignore")
    pd.testing.assert_frame_equal(rows, stored[rows.columns], check_dtype=False, atol=2e-3)


def test_a_twin_has_the_totals_that_it_promises_and_shuffling_keeps_weekdays():
    net = planted(1.0, n_nodes=15, n_snapshots=28, sociability=-0.5, rng=0)
    twin, a = twins.Twin(net, 1.0, [14], absences=True), net.to_array()
    mean = np.mean([twin.sample(seed).to_array() for seed in range(300)], axis=0)
    assert_allclose(mean[14:].sum(axis=0), a[14:].sum(axis=0), atol=0.5)
    assert_allclose(mean.sum(axis=2), a.sum(axis=2), atol=0.4)
    b = shuffled(net, 0, [14], period=7).to_array()
    assert (a != b).any() and (a[3] + a[10] == b[3] + b[10]).all()


def test_the_richer_forecast_without_memory_or_rhythm_is_h1nm():
    net = planted(1.0, n_nodes=15, n_snapshots=12, sociability=-0.5, rng=0)
    ours = richer_forecasts.forecast(net, memory=False, period=1)
    assert_allclose(ours, net.history.mean(axis=0), atol=1e-3)


def test_the_richer_forecast_uses_the_past_alone_and_the_loss_of_log_loss():
    net = planted(1.0, n_nodes=15, n_snapshots=15, rng=0)
    past = rp.TemporalNetwork.from_array(net.to_array()[:14])
    p = np.zeros((15, 15))
    p[tuple(past.pairs.T)] = richer_forecasts.forecast(past, memory=True, period=7)
    upper = np.triu_indices(15, 1)
    p = (14 * p[upper] + (past.n_links + 0.5) / (14 * 105 + 1)) / 15
    by_hand = -np.log(np.where(net.to_array()[14][upper], p, 1 - p)).mean()
    assert richer_forecasts.losses(net, richer_forecasts.RICHER, 14, 7) == pytest.approx([by_hand])


@pytest.mark.slow
def test_time_scales(mit, workplace):
    query = "data == '{}' and version == '{}' and varied == '{}' and value == '{}' and seed == {}"
    for case in [
        ("MIT", "real", "regime", 58, 0),
        ("workplace", "shuffled", "lag", 2, 0),
        ("MIT", "real", "window", "12h", 0),
        ("MIT", "synthetic, absences only", "window", "2D", 7),
    ]:
        assert_recorded("memory_time_scales", [time_scales.measurement(*case)], query.format(*case))


@pytest.mark.slow
def test_traits(mit, workplace):
    rows = traits.trial("MIT", "shuffled", 3)
    assert_recorded("memory_traits", rows, "data == 'MIT' and version == 'shuffled' and seed == 3")
    assert_recorded("memory_by_period", traits.memory_by_period(), "node == node")


@pytest.mark.slow
def test_breaks(mit, workplace):
    recorded.check("memory_breaks", turning_points.memory_breaks())
    recorded.check("memory_break_scores", turning_points.memory_break_scores())
    rows = turning_points.controls("MIT", n_draws=1)
    assert_recorded("memory_break_controls", rows, "data == 'MIT' and seed == 0")


@pytest.mark.slow
def test_forecasts(mit):
    table = recorded.read("memory_forecasts").query("data == 'MIT' and version == 'real'")
    loss = table.set_index(["model", "history"])["loss"]
    ours = richer_forecasts.scored("MIT", "real", richer_forecasts.RICHER, 7)
    assert ours.mean() == pytest.approx(loss[richer_forecasts.RICHER, 7], abs=1e-6)
    theirs = recorded.read("forecasts").query("smoothing == 1").set_index(["model", "history"])
    assert_allclose(loss[theirs.index], theirs["loss"], atol=1e-7)


@pytest.mark.slow
def test_the_forecasts_of_the_absence_twin(mit):
    case = "MIT", richer_forecasts.TWIN, richer_forecasts.RICHER, 28
    table = recorded.read("memory_forecasts").set_index(["data", "version", "model", "history"])
    assert richer_forecasts.scored(*case).mean() == pytest.approx(table["loss"][case], abs=1e-6)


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


def test_traps():
    case = "synthetic: only weekends"
    assert_recorded("memory_traps", [traps.trial(case, 0)], f"case == '{case}' and seed == 0")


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
