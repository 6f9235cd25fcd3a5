"""Folders of adjacency matrices."""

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
        ("day_3.csv", PAIR, "number 2 is missing after day_1.csv"),
        ("day_01.csv", PAIR, "have the same number"),
        ("week_2.csv", PAIR, "two series"),
        ("day_2.csv", "", r"day_2\.csv: is empty"),
        ("day_2.csv", "0,1\n0,0\n", r"day_2\.csv, line 1: entry 2, '1', .*asymmetric"),
        ("day_2.csv", "0,0\n\n3,0\n", "line 3: entry 1, '3', is a weight"),
        ("day_2.csv", "0,1\n1,nan\n", "line 2: entry 2, 'nan', is not a number"),
        ("day_2.csv", "0,1,0\n1,0\n0,0,0\n", "line 2: the matrix is not square"),
        ("day_2.csv", "0,0,0\n" * 3, "has 3 rows, but day_1.csv has 2"),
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
    with pytest.raises(ReadError, match="no numbered matrices"):
        read_contacts(tmp_path)
