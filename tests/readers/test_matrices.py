"""Folders of adjacency matrices."""

import json

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from replication_extras.readers import ReadError, read_contacts, read_with_notes

UPPER = np.triu(np.random.default_rng(0).integers(0, 2, (12, 4, 4)), 1)
ARRAY = UPPER + UPPER.swapaxes(1, 2)
NAMES = ["Ann", "Bob", "Cy", "Di"]
PAIR = "0,1\n1,0\n"


def named(matrix):
    return pd.DataFrame(matrix, NAMES, NAMES)


@pytest.mark.parametrize(
    ("save", "nodes"),
    [
        (lambda path, a: np.savetxt(path, a, "%d", ","), "0123"),
        (lambda path, a: np.savetxt(path, a, delimiter=","), "0123"),
        (np.savetxt, "0123"),
        (lambda path, a: pd.DataFrame(a * 1.0).to_csv(path), "0123"),
        (lambda path, a: pd.DataFrame(a).to_csv(path, index=False), "0123"),
        (lambda path, a: pd.DataFrame(a).to_csv(path, header=False), "0123"),
        (lambda path, a: named(a).to_csv(path, sep=";", index_label="who"), NAMES),
        (lambda path, a: named(a).to_csv(path, sep=" ", index_label=False), NAMES),
        (lambda path, a: named(a > 0).iloc[::-1, ::-1].to_csv(path), NAMES),
    ],
)
def test_matrices_are_read_in_numeric_order(tmp_path, save, nodes):
    for day, matrix in enumerate(ARRAY):
        save(tmp_path / f"mit2004_{day}.txt", matrix)
    net = read_contacts(tmp_path, start="2004-08-30")
    assert np.array_equal(net.to_array(), ARRAY)
    assert list(net.nodes) == list(nodes)
    assert list(net.times) == list(pd.date_range("2004-08-30", "2004-09-10"))


def test_numbers_label_the_snapshots_and_start_dates_the_first(write, tmp_path):
    for name in "day_9.0.csv", "day_10.0.csv", "README.md", ".hidden1":
        write("1,1\n1,0\n", name)
    net, reading = read_with_notes(tmp_path)
    assert (list(net.times), net.n_links, reading.self_loops) == ([9, 10], 2, 2)
    assert reading.notes == ("skipped 1 file(s) with no number",)
    assert read_contacts(tmp_path, start="2004-08-30").times[0] == pd.Timestamp("2004-08-30")


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("day_01.csv", PAIR, "have the same number"),
        ("week_2.csv", PAIR, "two series"),
        ("day_2.csv", "", r"day_2\.csv: is empty"),
        ("day_2.csv", "0,0\n\n3,0\n", r"day_2\.csv, line 3: holds '3', besides 0 and 1"),
        ("day_2.csv", "0,1\nnan,0\n", "line 2: holds 'NA'"),
        ("day_2.csv", "0,1\nyes,0\n", "line 2: entry 1, 'yes', is not a number"),
        ("day_2.csv", "0,1,0\n1,0\n0,0,0\n", "line 2: the matrix is not square"),
        ("day_2.csv", "0,0,0\n" * 3, "does not match day_1.csv.*of one size"),
        ("day_2.csv", "a,b\n" + PAIR, "names its nodes"),
        ("day_2.csv", ",a,b\nb,0,1\na,1,0\n", "line 2: row 'b' is not the node"),
    ],
)
def test_faulty_folders(write, tmp_path, name, text, message):
    write(PAIR, "day_1.csv")
    write(text, name)
    with pytest.raises(ReadError, match=message):
        read_contacts(tmp_path)


def test_a_folder_without_matrices(tmp_path):
    with pytest.raises(ReadError, match="no numbered files"):
        read_contacts(tmp_path)


def size(net):
    return net.n_nodes, len(net), net.n_links


@pytest.mark.parametrize("name", ["directed", "every_five", "graphml"])
def test_panel_waves(cases, name):
    net, reading = read_with_notes(cases / name)
    assert size(net) == (6, 4, 13) and not reading.doubts
    assert any("direction" in note for note in reading.notes) == (name == "directed")


def test_waves_keep_their_years_and_start_dates_them(cases, complaint, followed):
    assert list(read_contacts(cases / "every_five").times) == [1970, 1975, 1980, 1985]
    options = {"start": "1970-01-01"}
    options = followed(complaint(cases / "every_five", **options), "pass", options)
    assert list(read_contacts(cases / "every_five", **options).times.year) == [
        1970,
        1975,
        1980,
        1985,
    ]


def test_a_skipped_number_is_doubted_and_never_filled_with_zeros(write, tmp_path, complaint):
    for year in 1970, 1971, 1980:
        write(PAIR, f"net_{year}.csv")
    net, reading = read_with_notes(tmp_path)
    assert size(net) == (2, 3, 3) and "jump after net_1971.csv" in reading.doubts[0]
    assert "start cannot date" in complaint(tmp_path, start="1970-01-01", window="1Y")


def test_codes_make_no_link(cases, complaint, followed):
    waves = np.array([np.loadtxt(path) for path in sorted((cases / "coded").iterdir())])
    for source in cases / "coded", waves, list(waves):
        message = complaint(source)
        assert "'9'" in message and "may be codes" in message and "> 0" not in message
        net = read_contacts(source, **followed(message, "to make no link"))
        assert np.array_equal(net.to_array(), waves == 1)


@pytest.mark.parametrize("mark", ["NA", "", "nan", "-", "X", "9", "0"])
@pytest.mark.parametrize("n", [2, 3, 4])
@pytest.mark.parametrize("labelled", [False, True])
def test_the_diagonal_may_hold_anything(tmp_path, mark, n, labelled):
    waves = ARRAY[ARRAY[:, 0, 1] == 1, :n, :n]
    for day, matrix in enumerate(waves):
        cells = np.where(np.eye(n), mark, matrix.astype(str))
        frame = pd.DataFrame(cells, NAMES[:n], NAMES[:n])
        frame.to_csv(tmp_path / f"wave{day}.csv", header=labelled, index=labelled)
    assert np.array_equal(read_contacts(tmp_path).to_array(), waves)


def test_directed_matrices_from_python():
    waves = np.where(np.eye(4), np.nan, UPPER)
    frames = [named(wave).iloc[:, ::-1] for wave in waves]
    for source in waves, list(waves), frames:
        net, reading = read_with_notes(source)
        assert np.array_equal(net.to_array(), ARRAY) and "direction" in reading.notes[0]
    assert list(net.nodes) == NAMES
    with pytest.raises(ReadError, match="moveaxis"):
        read_contacts(np.moveaxis(ARRAY, 0, -1))


@pytest.mark.parametrize("save", [nx.write_graphml, nx.write_gexf])
@pytest.mark.parametrize("suffix", ["xml", "xml.gz"])
def test_graphs_that_number_their_nodes_anew_are_matched_by_name(tmp_path, save, suffix):
    for day, matrix in enumerate(UPPER):
        order = np.roll(range(4), day)
        graph = nx.DiGraph(matrix[np.ix_(order, order)])
        nx.set_node_attributes(graph, {k: NAMES[order[k]] for k in graph}, "name")
        save(graph, str(tmp_path / f"week_{day}.{suffix}"))
    net = read_contacts(tmp_path)
    assert list(net.nodes) == NAMES and np.array_equal(net.to_array(), ARRAY)


def test_a_folder_of_json_graphs_keeps_isolated_nodes(write, tmp_path):
    for day, links in enumerate([[{"source": "a", "target": "b"}], []]):
        write(json.dumps({"nodes": [{"id": v} for v in "abc"], "links": links}), f"day{day}.json")
    assert size(read_contacts(tmp_path)) == (3, 2, 1)
