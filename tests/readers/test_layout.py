"""Which columns are which, and what the labels are."""

from itertools import permutations

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from replication_extras.readers import ReadError, read_contacts, read_with_notes


def history(net):
    return net.to_array()[:, 0, 1].tolist()


def test_empty_snapshots_are_kept(write):
    for rows in "a,b,100 a,b,100 a,b,102 a,b,103", "1,2,100 1,2,100 1,2,102 1,2,103":
        net = read_contacts(write(rows.replace(" ", "\n")))
        assert list(net.times) == [100, 101, 102, 103]
        assert history(net) == [1, 0, 1, 1]


def test_repeats_and_direction_merge_and_time_zero_counts(write):
    for rows in "a,b,0 a,b,0 b,a,0 a,b,2", "1,2,0 1,2,0 2,1,0 1,2,2", "2,a,b 0,b,a 0,a,b 0,a,b":
        assert history(read_contacts(write(rows.replace(" ", "\n")))) == [1, 0, 1]


@pytest.mark.parametrize(
    "labels",
    [
        ["1", "1157"],
        ["007", "7"],
        ["Na", "Nan"],
        ["False", "True"],
        ["n2", "n10"],
        ["#a", "#b"],
        ["<script>", "=1+1"],
        ["9007199254740992", "9007199254740993"],
        ["0" * 30 + "7", "7"],
    ],
)
@pytest.mark.parametrize("header", ["", "source,target,time\n"])
def test_labels_stay_as_written(write, labels, header):
    a, b = labels
    net = read_contacts(write(f"{header}{b},{a},0\n{b},{a},1\n"))
    assert list(net.nodes) == labels
    assert history(net) == [1, 1]


def test_a_node_with_only_self_loops_stays(write):
    net = read_contacts(write('i,j,t\n"Lee, Ann",Bob,0\nCy,Cy,1\n'))
    assert (list(net.nodes), net.n_snapshots, net.n_links) == (["Bob", "Cy", "Lee, Ann"], 2, 1)


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("20 1 2\n40 2 3\n", "1 2 0"),
        ("1 2 20\n2 3 40\n", "0 1 2"),
        ("140 1157 1232 MED ADM\n160 1191 1157 MED MED\n", "1 2 0"),
        ("1 2 1709287200\n", "0 1 2"),
        ("1709287200 1 2\n", "1 2 0"),
        ("1 2 5 1709287200\n3 4 7 1709287300\n", "0 1 3"),
        ("1 2 1 5\n2 3 1 6\n", "0 1 3"),
        ("% sym positive\n% 2 3 3\n1 2\t4\t5\n2 3\t7\t6\n", "0 1 3"),
        ("1 2 1709287200 1709287260\n", "0 1 2 3"),
        ("0.5 1 2\n1.5 3 4\n", "1 2 0"),
        ("7,a,b,2024-01-01\n8,b,c,2024-01-02\n", "1 2 3"),
        ("# Nodes: 3\n# SRC DST UNIXTS\n1 2 3\n", "SRC DST UNIXTS"),
        ("# source, target, weight, time\n1,2,3,4\n", "source target time"),
        ("# FromNodeId\tToNodeId\tTime\n1\t2\t3\n", "FromNodeId ToNodeId Time"),
        ("t,j,i\n1,2,3\n", "i j t"),
        (",Person A,Person B,Day\n0,1,2,3\n", "Person A Person B Day"),
        ("time,caller_id,callee_id,duration\n1,2,3,4\n", "caller_id callee_id time"),
        ("left,right,time\n1,2,3\n", "left right time"),
        ("left,right,time\n1.01,1.02,3\n", "left right time"),
        ("source,target,weight,moment\n1,2,3,4\n", "source target moment"),
        ("t i j DateTime\n1709287200 1 2 2024-03-01\n", "i j t"),
        ("start_time,end_time,id1,id2\n1,2,3,4\n", "id1 id2 start_time end_time"),
    ],
)
def test_decisive_layouts(write, text, columns):
    _, reading = read_with_notes(write(text), "1min")
    assert " ".join(reading.columns).replace("column ", "") == columns


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("1 2 3\n4 5 6\n", "which columns are the nodes and the time"),
        ("1 2 3\n1 3 4\n2 4 5\n", "which columns are the nodes and the time"),
        ("a b 1 5\nb c 2 7\n", "at time column 2.*at time column 3"),
        ("source,target,day,week\na,b,1,1\na,b,9,2\n", "at time 'day'.*at time 'week'"),
        ("source,target,weight\na,b,1\nb,c,2\n", "no column holds"),
        ("% sym positive\n1 2 5\n", "has no times"),
        ("% bip unweighted\n1 1 1 5\n", "bipartite"),
    ],
)
def test_doubts_name_the_option(write, text, doubt):
    with pytest.raises(ReadError, match=f"(?s){doubt}.*--columns"):
        read_contacts(write(text))


def test_columns_and_header_options(write):
    path = write("x,y,Z\n1,2,3\n4,5,6\n")
    for columns in [1, 2, 0], ["y", "z", "x"], ["1", "2", "0"], "y,Z,0":
        net = read_contacts(path, columns=columns)
        assert net.to_pandas().to_numpy().tolist() == [[1, "2", "3"], [4, "5", "6"]]
    with pytest.raises(ReadError, match=r"'w'.*'x', 'y', 'Z'"):
        read_contacts(path, columns=["x", "y", "w"])
    with pytest.raises(ReadError, match="different columns"):
        read_contacts(path, columns=["x", "x", "y"])
    assert list(read_contacts(write("0,1,2\na,b,5\n"), header=True).nodes) == ["a", "b"]
    with pytest.raises(ReadError, match="line 1: 'Z' is not a number"):
        read_contacts(path, columns=[0, 1, 2], header=False)


@pytest.mark.parametrize("convert", [lambda t: t, lambda t: t.date, lambda t: t.astype(str)])
def test_a_frame_keeps_its_labels(convert):
    days = convert(pd.to_datetime(["2024-03-03", "2024-03-01"]))
    frame = pd.DataFrame({"source": [10, 2], "target": [2, 10], "time": days})
    net = read_contacts(frame, "1D")
    assert net.nodes.tolist() == [2, 10]
    assert history(net) == [1, 0, 1]
    assert read_contacts(frame.set_index("time"), "1D") == net
    assert read_contacts(frame.set_axis([0, 1, 2], axis=1), "1D") == net
    assert read_contacts(net.to_pandas(), "1D") == net


def test_a_frames_periods_and_lists(histories):
    frame = pd.DataFrame({"i": list("aba"), "j": list("bcb"), "tags": [None, "x", ["y", "z"]]})
    frame["time"] = pd.period_range("2023-12", periods=3, freq="M")
    assert histories(read_contacts(frame, "1month")) == {"ab": "101", "bc": "010"}


def test_faults_in_a_frame_name_the_index():
    frame = pd.DataFrame({"i": ["a", "b"], "j": ["b", "c"], "t": [0, 1]}, index=["x", "y"])
    for column, dtype in ("j", "str"), ("t", float), ("t", "Int64"), ("t", "string"):
        faulty = frame.astype({column: dtype})
        faulty.loc["y", column] = None
        with pytest.raises(ReadError, match=r"index y: .* is missing"):
            read_contacts(faulty)


def test_arrays_matrices_and_graphs():
    array = np.array([[[0, 1], [1, 0]], [[0, 0], [0, 0]]])
    for source in array, list(map(sparse.csr_array, array)), list(map(nx.Graph, array)):
        assert np.array_equal(read_contacts(source).to_array(), array)
    weeks = read_contacts(array, "1W", start="2024-01-03").times
    assert list(weeks.astype(str)) == ["2024-01-03", "2024-01-10"]
    with pytest.raises(ReadError, match="holds '2', besides 0 and 1"):
        read_contacts(2 * array)
    with pytest.raises(TypeError, match="got dict"):
        read_contacts({})


@pytest.mark.parametrize("order", list(permutations(range(4))))
def test_an_observation_log_reads_alike_in_any_order_of_columns(write, histories, order):
    rows = ["Day Actor Recipient Behavior", "0 a b groom", "1 b c play", "2 a b play"]
    text = "".join(",".join(row.split()[k] for k in order) + "\n" for row in rows)
    assert histories(read_contacts(write(text))) == {"ab": "101", "bc": "010"}
