import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from replication import TemporalNetwork
from replication_extras.readers import read_contacts


def test_direction_and_duplicates_merge_and_isolated_nodes_stay():
    net = TemporalNetwork.from_links(
        [2, 0, 0, 0, 1], [0, 0, 0, 1, 2], [1, 1, 1, 0, 2], nodes="abc", times=4
    )
    assert (net.n_nodes, net.n_snapshots, net.n_links) == (3, 4, 2)
    assert net.to_array()[:, 1, 0].tolist() == [1, 0, 1, 0]
    assert net.to_pandas().to_numpy().tolist() == [[0, "a", "b"], [2, "a", "b"]]


def test_every_form_gives_the_same_network(markov):
    net = markov(7, 5, nodes=[(k, "x") for k in range(7)])
    a, graphs = np.asarray(net), net.to_networkx()
    assert (np.array([nx.to_numpy_array(graph) for graph in graphs]) == a).all()
    assert TemporalNetwork.from_networkx(graphs) == net
    assert TemporalNetwork.from_sparse(map(sparse.coo_matrix, a), nodes=net.nodes) == net
    assert TemporalNetwork.from_array(a > 0, nodes=net.nodes) == net


def test_indexing_joining_and_coarsening_equal_those_of_the_array(markov):
    net = markov(6, 9, times=pd.date_range("2024-01-01", periods=9))
    a, weekdays = net.to_array(), net.times.day_of_week < 5
    assert (net[2:5].to_array() == a[2:5]).all() and net[2:5].times.equals(net.times[2:5])
    assert (net[weekdays].to_array() == a[weekdays]).all()
    assert (net[-1].to_array() == a[-1:]).all()
    assert TemporalNetwork.concatenate([net[:4], net[4:]]) == net
    assert list(TemporalNetwork.concatenate([net, net]).times) == list(range(18))
    assert (net.coarsen(3).to_array() == a.reshape(3, 3, 6, 6).max(axis=1)).all()
    with pytest.raises(ValueError, match="none of the 9"):
        net[5:5]


@pytest.mark.parametrize(
    ("matrix", "advice"),
    [
        ([[0, 1], [0, 0]], r"snapshot 1 is asymmetric.*np.maximum"),
        ([[0, 2], [2, 0]], r"snapshot 1 is weighted.*a > 0"),
        ([[0, np.nan], [np.nan, 0]], r"snapshot 1 holds NaN.*nan_to_num"),
        ([[1, 0], [0, 0]], r"snapshot 1 has self-loops"),
    ],
)
def test_an_array_that_is_not_a_simple_graph_is_refused_with_the_conversion(matrix, advice):
    with pytest.raises(ValueError, match=advice):
        TemporalNetwork.from_array([np.zeros((2, 2)), matrix])


@pytest.mark.parametrize(
    ("shape", "labels", "message"),
    [
        ((3, 3), {}, r"a\[None\]"),
        ((3, 3, 5), {}, "moveaxis"),
        ((0, 3, 3), {}, "at least one"),
        ((2, 3, 3), {"nodes": "aab"}, "'a' appears twice"),
        ((2, 3, 3), {"times": [1]}, "1 time labels where 2"),
    ],
)
def test_wrong_shapes_and_labels_are_named(shape, labels, message):
    with pytest.raises(ValueError, match=message):
        TemporalNetwork.from_array(np.zeros(shape), **labels)


@pytest.mark.parametrize(("n", "T"), [(5, 3), (5, 4000), (900, 2), (70_000, 3)])
@pytest.mark.parametrize("kind", [np.uint8, np.int32, np.uint64])
def test_links_equal_a_set_of_sorted_pairs_however_sparse(n, T, kind):
    top = np.iinfo(kind).max
    t, i, j = (
        np.random.default_rng(k).integers(min(size, top), size=300).astype(kind)
        for k, size in enumerate([T, n, n])
    )
    expected = {(when, min(a, b), max(a, b)) for when, a, b in zip(t, i, j, strict=True) if a != b}
    links = TemporalNetwork.from_links(t, i, j, nodes=n, times=T).links()
    assert list(zip(*links, strict=True)) == sorted(expected)


def test_labels_on_frames_and_graphs_are_honoured(markov):
    net = markov(5, 3, 0.4, nodes=list("abcde"), times=pd.date_range("2024-01-01", periods=3))
    frames = [pd.DataFrame(a, net.nodes, net.nodes) for a in net.to_array()]
    frames[1] = frames[1].iloc[::-1, [1, 0, 2, 4, 3]]
    assert TemporalNetwork.from_sparse(frames, times=net.times) == net
    assert read_contacts(net.to_networkx()) == net
    with pytest.raises(ValueError, match="labelled by the nodes"):
        TemporalNetwork.from_sparse(frames, nodes="abcdz")


def test_common_slips_name_the_right_call(markov):
    with pytest.raises(TypeError, match="slice_indexer"):
        markov(3, 3)["2024-01-01":"2024-01-02"]
    with pytest.raises(TypeError, match=r"\[graph\]"):
        TemporalNetwork.from_networkx(nx.path_graph(3))
    for rows in [("a", "b", 0)], np.zeros((4, 3)):
        with pytest.raises(ValueError, match="DataFrame"):
            read_contacts(rows)


def test_equal_times_make_equal_networks_at_any_resolution():
    def dated(times):
        return TemporalNetwork.from_links([0], [0], [1], nodes=2, times=times)

    days = pd.date_range("2024-03-01", periods=2).as_unit("ns")
    assert dated(days) == dated(days.as_unit("s"))
    assert dated(days + pd.Timedelta(1, "ns")) != dated(days.as_unit("s"))
    assert dated(days) != dated(days.tz_localize("UTC"))
