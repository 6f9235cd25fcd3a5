"""What ``measure_memory`` concludes from synthetic networks whose truth is known."""

import json
import tracemalloc
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.special import expit

import replication as rp
from data.studies import generators, mechanisms
from replication_extras.analysis.outcome import cycle
from replication_extras.memory import cusum, forecast_errors, trades
from replication_extras.memory.turnover import turnover
from replication_extras.paper.beyond.planted import as_network, planted


def measure(kind, *truth):
    return rp.measure_memory(getattr(generators, kind)(np.random.default_rng(5), *truth))


def test_a_plain_markov_chain_has_its_odds_ratio(markov):
    memory = rp.measure_memory(markov(30, 60, appear=0.15, vanish=0.4))
    truth = np.log(0.6 / 0.4 / (0.15 / 0.85))
    assert (memory.level, memory.breaks, memory.notes) == ("global", [], [])
    assert memory.low < truth < memory.high < memory.low + 0.2
    assert memory.basis == "plain"
    strict = [trades.trades(markov(30, 60, 0.15, 0.4, seed), []).estimate() for seed in range(20)]
    assert sum(each.low < truth < each.high for each in strict) >= 17


def test_alternation_is_memory_too():
    memory = rp.measure_memory(planted(-1.0, rng=1))
    assert memory.level == "global" and memory.low < -1 < memory.high


def test_each_node_has_the_memory_of_its_own_pairs(markov):
    """Half of the nodes' links vanish more slowly; a pair's ln y is known exactly."""
    slow = np.arange(40) < 20
    vanish = 0.7 - 0.2 * np.add.outer(1.0 * slow, slow)
    memory = rp.measure_memory(markov(40, 100, appear=0.15, vanish=vanish), breaks=[])
    p = 0.15 / (0.15 + vanish)
    log_y = np.log((1 - vanish) / vanish / (0.15 / 0.85))
    steps = np.array([p * (1 - vanish), p * vanish, p * vanish, (1 - p) * 0.85])
    truth = np.average(log_y, axis=1, weights=1 / (1 / steps).sum(axis=0))  # by their information
    assert memory.level == "node"
    assert_allclose(memory.nodes["log_y"].groupby(slow).mean(), truth[[-1, 0]], atol=0.08)
    assert ((memory.nodes["low"] < truth) & (truth < memory.nodes["high"])).mean() > 0.85


def test_nodes_that_remember_in_opposite_ways_cancel_in_the_curve_and_a_note_says_so():
    memory = rp.measure_memory(planted(-0.1, node_spread=0.5, rng=4))
    assert (memory.outcome, memory.level) == ("none", "none") and memory.node_p_value < 0.001
    assert "nodes differ" in memory.notes[0]


@pytest.mark.parametrize(
    "kind",
    [
        *("drifting", "drifting_fast", "drifting_slightly", "pair_timetables", "short_timetables"),
        *("joining", "absences", "own_rhythms"),
    ],
)
def test_what_passes_for_memory_is_doubted_and_true_memory_is_still_found(kind):
    without, real = measure(kind, 0.0), measure(kind, 1.2)
    assert without.low > 0 and without.level == "none" and without.basis != "plain"
    assert real.level == "global" and real.believed.low < 1.2 < real.believed.high


@pytest.mark.parametrize("mechanism", [mechanisms.spells, mechanisms.moods])
def test_people_who_come_and_go_have_no_memory_and_no_break_unless_it_is_planted(mechanism):
    without, real = (
        [rp.measure_memory(mechanism(np.random.default_rng(s), y, 45, 2, 15)) for s in range(4)]
        for y in (0, 1)
    )
    assert all(each.low > 0.5 and each.absences and each.drifts for each in without)
    assert sum(each.level != "none" or bool(each.breaks) for each in without) <= 1
    assert all(each.level != "none" for each in real)
    assert np.mean([each.strict.log_y for each in real]) == pytest.approx(1, abs=0.25)


def test_memory_is_found_among_thirty_people_whose_neighbouring_days_allow_few_trades():
    nets = [mechanisms.spells(np.random.default_rng(s), 1, 30, 2, 15) for s in range(20)]
    found = [trades.trades(net, []) for net in nets]
    assert np.mean([each.gap for each in found]) > 1.5
    assert sum(0 < e.low < 1 < e.high for e in (each.estimate() for each in found)) >= 17


def test_a_weak_memory_is_confirmed_by_swaps():
    memory = measure("weeks", 0.35)
    assert memory.level == "global" and memory.believed.low < 0.35 < memory.believed.high


@pytest.mark.parametrize(("period", "days"), [(2, 1), (5, 1), (7, 2), (12, 4)])
def test_a_timetable_of_any_shape_is_found_and_is_no_memory(period, days):
    rng = np.random.default_rng(0)
    favoured = (np.arange(120)[:, None] + rng.integers(0, period, 435)) % period < days
    net = as_network(rng.random(favoured.shape) < np.where(favoured, 0.5, 0.1), 30)
    memory = rp.measure_memory(net)
    assert cycle(memory.excess) == period
    assert not memory.low < 0 < memory.high and (memory.outcome, memory.level) == ("excess", "none")


def test_memory_and_a_common_rhythm_are_no_timetable():
    nets = [planted(1.5, rng=seed) for seed in range(10)]
    assert not any(cycle(rp.excess_persistence(net)) for net in nets)


def test_new_circles_are_dated_among_people_who_come_and_go():
    nets = (mechanisms.redealt(np.random.default_rng(s), 0, 45, 2, 15) for s in range(5))
    assert sum(cusum.find(net, 14)[0] in ([79], [80], [81]) for net in nets) >= 3


def test_long_ties_have_no_trades_and_get_the_plain_estimate():
    memory = rp.measure_memory(mechanisms.long_ties(np.random.default_rng(0), 20, 2, 20, True)[:80])
    assert (memory.level, memory.basis, memory.absences) == ("global", "plain", False)
    assert memory.low > 4 and memory.strict.p_value > 0.05


def test_without_trades_absences_explain_a_weak_persistence_and_not_a_strong_one():
    """Circles of three cannot trade, and long ties seldom do."""
    rng = np.random.default_rng(0)
    weak = rp.measure_memory(mechanisms.spells(rng, 0, 60, 0.25, 3))
    assert weak.absences and weak.low > 0 and weak.level == "none"
    a = mechanisms.long_ties(rng, 24, 3, 24, True).to_array()[:90]
    a[:45, :8] = a[:45, :, :8] = 0  # a third of the nodes join late
    strong = rp.measure_memory(rp.TemporalNetwork.from_array(a), breaks=[])
    assert strong.level != "none" and strong.believed.low > 2


def test_intervals_allow_for_snapshots_that_resemble_each_other_by_chance():
    """Each snapshot follows one of two patterns of friendship, at random. There is no memory."""
    covered = []
    for seed in range(12):
        rng = np.random.default_rng(seed)
        chance = expit(rng.normal(-2, 2, (2, 435)))[rng.integers(0, 2, 50)]
        memory = rp.measure_memory(as_network(rng.random(chance.shape) < chance, 30), breaks=[])
        covered.append(memory.low < 0 < memory.high)
    assert sum(covered) >= 10


def test_breaks_are_dated_sized_and_placed_exactly_in_a_long_series():
    parts = [planted(1.0, n_nodes=25, n_snapshots=T, rng=T).to_array() for T in (203, 140, 77)]
    parts[2][:, :12, :12] = parts[1][-77:, :12, :12]  # a quarter of the pairs carry on as before
    times = pd.date_range("2024-01-01", periods=420)
    memory = rp.measure_memory(rp.TemporalNetwork.from_array(np.vstack(parts), times=times))
    assert_allclose(memory.breaks, [203, 343], atol=1)
    assert memory.dates.equals(times[memory.breaks]) and min(memory.sizes) > 0.3


def test_a_quieter_spell_is_seldom_a_break_even_if_nodes_differ_in_memory():
    """Everyone is quieter from snapshot 60. Only the second network has a break, at 40."""
    false, alone = 0, 0
    for seed in range(20):
        plain, broken = (
            cusum.find(generators.ising(np.random.default_rng(seed), 1.2, 0.5, broken), 14)[0]
            for broken in (False, True)
        )
        false += len(plain)
        alone += len(broken) == 1 and abs(broken[0] - 40) <= 2
    assert false <= 3 and alone >= 17


@pytest.mark.parametrize("frozen", [False, True])
def test_a_break_at_which_a_hub_leaves_is_not_put_down_to_rhythm(markov, frozen):
    appear = np.full((20, 20), 0.02)
    appear[0] = appear[:, 0] = 0.6
    a = markov(20, 60, appear=appear).to_array()
    a[30:, 0] = a[30:, :, 0] = 0
    if frozen:  # neither side has any change from which to measure memory
        a[:30], a[30:] = a[29], a[30]
    assert_allclose(cusum.find(rp.TemporalNetwork.from_array(a), 14)[0], [30], atol=1)


def test_no_regime_is_shorter_than_asked():
    net = planted(1.2, break_at=8, rng=0)
    assert rp.measure_memory(net, min_length=6).breaks == [8]
    assert rp.measure_memory(planted(1.2, break_at=13, rng=0)).breaks == [14]


def test_a_size_is_the_share_of_pairs_that_are_replaced():
    linked = np.zeros((20, 45), bool)
    linked[:10, :20], linked[10:, 5:25] = True, True
    assert turnover(as_network(linked, 10), [5, 10]) == pytest.approx([0, 0.25])


@pytest.mark.parametrize("seed", range(3))
def test_renaming_the_nodes_changes_no_result(seed):
    """The network is dense enough for some links to sit out of the trades."""
    a = planted(0.25, sociability=0, n_nodes=70, n_snapshots=14, rng=seed).to_array()
    order = np.random.default_rng(seed).permutation(70)
    one, other = (
        rp.measure_memory(rp.TemporalNetwork.from_array(each))
        for each in (a, a[:, order][:, :, order])
    )
    assert (one.outcome, one.level, one.basis) == (other.outcome, other.level, other.basis)
    assert_allclose([*one.strict, *one.believed], [*other.strict, *other.believed], atol=1e-6)
    assert_allclose(one.excess, other.excess, atol=1e-9)


def test_people_with_few_partners_have_no_answer_and_no_break():
    for seed in range(10):
        net = mechanisms.few_partners(np.random.default_rng(seed), 50, 0.3, 50)[:80]
        memory = rp.measure_memory(net)
        assert (memory.outcome, memory.level, memory.breaks) == ("cannot tell", "none", [])
        assert memory.low > 0 and memory.open_share < 0.1


def test_the_order_of_nodes_and_the_direction_of_time_do_not_matter():
    a = planted(0.8, node_spread=0.3, n_nodes=20, rng=2).to_array()
    order = np.random.default_rng(0).permutation(20)
    one = rp.measure_memory(rp.TemporalNetwork.from_array(a))
    other, backwards = (
        rp.measure_memory(rp.TemporalNetwork.from_array(each))
        for each in (a[:, order][:, :, order], a[::-1])
    )
    assert_allclose([one.log_y, *one.strict[:3]], [other.log_y, *other.strict[:3]], atol=1e-3)
    assert_allclose(one.nodes.loc[order], other.nodes, atol=1e-2)
    # Trades are weighted by the step at which they start, so only the plain estimates reverse.
    assert one.log_y == pytest.approx(backwards.log_y, abs=1e-3)
    assert_allclose(one.nodes, backwards.nodes, atol=1e-2)


def test_products_of_errors_equal_those_of_the_full_table():
    net = planted(1.0, n_nodes=12, n_snapshots=20, sociability=-0.3, rng=0)
    errors = forecast_errors.ForecastErrors(net.history, net.pairs)
    table = errors._departures.toarray() - errors._appears @ errors._classes.T
    assert np.abs(table.sum(axis=1)).max() < 0.1 and np.abs(table).max() <= 1
    binned = np.add.reduceat(table, [0, 3, 11])
    nodes = binned @ errors._nodes
    edges = np.array([0, 3, 11, 20])
    assert_allclose(errors.products(edges)[0], [nodes @ nodes.T, binned @ binned.T])
    assert_allclose(errors.together(edges), nodes**2 - binned**2 @ errors._nodes, atol=1e-12)


@pytest.mark.parametrize(
    "linked",
    [
        np.zeros((40, 6)),
        np.ones((40, 6)),
        np.eye(6)[:2],
        np.eye(6)[:3],
        np.tile([[1], [0]], (20, 6)),
    ],
    ids=["empty", "complete", "two snapshots", "three", "all together"],
)
def test_with_nothing_to_go_on_it_says_that_it_cannot_tell(linked):
    memory = rp.measure_memory(as_network(linked, 4))
    assert (memory.level, memory.breaks) == ("none", []) and "cannot tell" in memory.notes[0]


@settings(max_examples=60)
@given(
    st.integers(2, 7), st.integers(2, 40), st.floats(-4, 3), st.floats(-8, 12), st.integers(0, 9)
)
def test_any_small_network_gets_a_consistent_answer(n, T, sociability, log_y, seed):
    net = planted(log_y, sociability=sociability, n_nodes=n, n_snapshots=T, rng=seed)
    memory = rp.measure_memory(net, min_length=4)
    assert memory.converged and 0 <= memory.p_value <= 1 and 0 <= memory.node_p_value <= 1
    assert memory.low < memory.log_y < memory.high or np.isnan(memory.log_y)
    assert memory.p_value >= 0.05 or memory.low > 0 or memory.high < 0
    for each in memory.believed, memory.strict:
        assert (each.p_value < 0.05) == (each.low > 0 or each.high < 0)
    assert memory.outcome == "excess" or memory.level == "none" or memory.believed.high < 0
    assert memory.p_value == memory.believed.p_value and len(memory.notes) <= 2
    assert (memory.nodes["low"] <= memory.nodes["high"]).all()


def test_memory_use_follows_the_links_and_not_the_nodes_or_the_empty_cells():
    rng = np.random.default_rng(4)
    pairs = rng.integers(0, 20_000, (2, 10_000))[:, rng.integers(0, 10_000, 30_000)]
    t = rng.integers(0, 4000, 30_000)
    net = rp.TemporalNetwork.from_links(t, *pairs, nodes=20_000, times=4000)
    tracemalloc.start()
    memory = rp.measure_memory(net)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert memory.level == "none" and peak < 100e6  # pairs x snapshots would take 320 MB


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"breaks": [10]}, "outside"),
        ({"breaks": [2.5]}, "whole"),
        ({"min_length": 2}, "min_length"),
    ],
)
def test_bad_arguments_are_named(markov, options, message):
    with pytest.raises(ValueError, match=message):
        rp.measure_memory(markov(5, 10), **options)


def test_only_a_network_of_two_snapshots_or_more_is_taken(markov):
    with pytest.raises(ValueError, match="at least 2 snapshots"):
        rp.measure_memory(markov(5, 1))
    with pytest.raises(TypeError, match="TemporalNetwork"):
        rp.measure_memory(np.zeros((3, 2, 2)))


@pytest.mark.parametrize("T", [2, 30])
def test_a_result_comes_back_exactly(markov, tmp_path, T):
    a = np.pad(markov(6, T).to_array(), [(0, 0), (0, 1), (0, 1)])
    times = pd.date_range("2024-03-29", periods=T, tz="Europe/Paris")
    net = rp.TemporalNetwork.from_array(a, nodes=[*"abcdef", "alone"], times=times)
    memory = rp.measure_memory(net, breaks=[T // 2])
    rp.save(memory, path := tmp_path / "memory.json")
    json.loads(path.read_text(), parse_constant=pytest.fail)
    back = rp.load(path)
    assert repr(back) == repr(memory) and list(back.dates) == list(memory.dates)
    assert back.excess.equals(memory.excess) and back.open_share == memory.open_share
    assert back.nodes.equals(memory.nodes) and np.isnan(back.nodes["log_y"]["alone"])
    for name in "log_y", "low", "high", "p_value", "node_p_value", "strict", "believed", "sizes":
        np.testing.assert_array_equal(getattr(back, name), getattr(memory, name))
    path.write_text(path.read_text().replace('"a", ', ""))
    with pytest.raises(ValueError, match="do not match its nodes"):
        rp.load(path)


def test_a_memory_saved_by_version_0_2_opens_with_its_verdict(tmp_path):
    path = Path(__file__).parents[1] / "fixtures" / "memory_v1.json"
    saved, memory = json.loads(path.read_text()), rp.load(path)
    assert (memory.log_y, memory.breaks, memory.level) == (saved["log_y"], [20], "global")
    assert memory.strict._asdict() == saved["strict"] and memory.believed[:3] == memory.strict[:3]
    rp.save(memory, again := tmp_path / "again.json")
    assert json.loads(again.read_text()).items() >= saved.items()


def test_a_memory_saved_by_version_0_3_opens_with_its_verdict(tmp_path):
    path = Path(__file__).parents[1] / "fixtures" / "memory_v1_believed.json"
    saved, memory = json.loads(path.read_text()), rp.load(path)
    assert (memory.level, memory.outcome, memory.basis) == ("global", "excess", saved["basis"])
    assert memory.believed._asdict() == saved["believed"] and memory.excess.empty
    rp.save(memory, again := tmp_path / "again.json")
    assert json.loads(again.read_text()).items() >= saved.items()
    assert repr(rp.load(again)) == repr(memory)
