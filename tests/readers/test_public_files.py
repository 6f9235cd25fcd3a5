"""Unchanged public files, against counts made without this package."""

import os
from pathlib import Path

import pytest

from replication_extras.readers import ReadError, read_contacts, read_with_notes


def public(name):
    path = Path(os.environ.get("REPLICATION_DATA", "")) / name
    if "REPLICATION_DATA" not in os.environ or not path.exists():
        pytest.skip(f"{name} is not under REPLICATION_DATA")
    return path


@pytest.mark.parametrize(
    ("name", "window", "counts"),
    [
        ("../samples/hospital_lyon_contacts.dat.gz", "1h", (75, 97, 4302)),
        ("../samples/baboons_proximity_data.txt.gz", "1D", (13, 28, 1912)),
        ("../samples/out.sociopatterns-infectious", "10min", (410, 48, 5636)),
        ("../samples/CollegeMsg.txt", "1D", (1899, 195, 25739)),
        ("../samples/ia-enron-employees.edges", "1D", (151, 1138, 16067)),
        ("workplace_InVS15_tij.dat.gz", "1h", (217, 276, 11916)),
        ("SFHH_tij.dat.gz", "10min", (403, 191, 17229)),
        ("HighSchool2013_proximity_net.csv.gz", "1h", (327, 101, 20448)),
        ("results.csv", "1Y", (337, 155, 39404)),
    ],
)
def test_counts_with_only_a_window(name, window, counts):
    net = read_contacts(public(name), window)
    assert (net.n_nodes, net.n_snapshots, net.n_links) == counts


@pytest.mark.parametrize(
    ("name", "window", "columns", "counts"),
    [
        ("../samples/Kissler_DataS1.csv", None, [1, 2, 0], (469, 576, 102831)),
        ("tnet_malawi_pilot.csv.gz", "1h", [3, 4, 1], (86, 322, 6908)),
    ],
)
def test_counts_with_columns(name, window, columns, counts):
    net = read_contacts(public(name), window, columns=columns)
    assert (net.n_nodes, net.n_snapshots, net.n_links) == counts


def test_self_loops_are_counted():
    _, reading = read_with_notes(public("../samples/ia-enron-employees.edges"), "1D")
    assert (reading.rows, reading.self_loops) == (50572, 3484)


def test_seconds_are_not_mistaken_for_snapshot_numbers():
    with pytest.raises(ReadError, match=r"steps of 20.*--window"):
        read_contacts(public("../samples/hospital_lyon_contacts.dat.gz"))
