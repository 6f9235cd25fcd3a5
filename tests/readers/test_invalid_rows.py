"""Rows with no partner, no time or no weight; and doubts that reach the caller."""

import warnings

import pandas as pd
import pytest

from replication_extras.cli import main
from replication_extras.readers import ReadError, ReadWarning, read_contacts, read_with_notes

ALL_PAIRS = "i,j,t,{name}|a,b,0,{yes}|a,c,0,{no}|b,c,0,{no}|a,b,1,{no}|a,c,1,{yes}|b,c,1,{no}"


@pytest.mark.parametrize(
    ("name", "yes", "no"),
    [
        ("weight", "1", "0"),
        ("Weight", "2.5", "0.0"),
        ("n_contacts", "7", "0"),
        ("count", "3", "NA"),
        ("met", "1", "0"),
        ("allied", "TRUE", "FALSE"),
    ],
)
def test_zeros_in_a_table_of_all_pairs(saved, histories, name, yes, no):
    source = saved(ALL_PAIRS.format(name=name, yes=yes, no=no))
    with pytest.warns(ReadWarning, match=f"'{name}' is 0 in 4 of 6 rows.*--drop-invalid"):
        assert read_contacts(source).n_links == 6
    net, reading = read_with_notes(source, drop_invalid=True)
    assert histories(net) == {"ab": "10", "ac": "01"}
    assert (reading.rows, reading.invalid, reading.merged, reading.doubts) == (6, 4, 0, ())
    assert "4 dropped as not contacts" in reading.lines()[3]


@pytest.mark.parametrize("first_line", ["", "% sym positive\n"])
def test_zeros_in_an_unnamed_third_column(write, histories, first_line):
    path = write(first_line + "1 2 1 1709251200\n1 3 0 1709251200\n2 3 4 1709337600\n")
    with pytest.warns(ReadWarning, match="column 2 is 0 in 1 of 3 rows"):
        read_contacts(path, "1D")
    assert histories(read_contacts(path, "1D", drop_invalid=True)) == {"12": "10", "23": "01"}


@pytest.mark.parametrize(
    "rows",
    [
        "i,j,t,same_class|a,b,0,0|b,c,1,1|a,c,2,0",
        "i,j,t,rssi|a,b,0,0|b,c,1,-80|a,c,2,-70",
        "i,j,t,weight|a,b,0,|b,c,1,|a,c,2,-3",
        "id,i,j,t|0,a,b,0|1,b,c,1|2,a,c,2",
    ],
)
def test_other_zeros_and_blanks_are_contacts(saved, rows):
    assert read_contacts(saved(rows)).n_links == 3
    assert read_contacts(saved(rows), drop_invalid=True).n_links == 3


def test_a_contact_needs_only_one_of_several_weights(saved, histories):
    source = saved("i,j,t,n_calls,n_messages|a,b,0,0,2|a,b,1,0,0|a,b,2,1,0")
    assert histories(read_contacts(source, drop_invalid=True)) == {"ab": "101"}


def test_two_columns_that_could_be_the_weight_are_both_named(saved):
    source = saved("i,j,t,war,trade|a,b,0,0,1|a,c,0,1,0|a,b,1,0,0|a,c,1,0,1")
    with pytest.warns(ReadWarning, match="'war', 'trade' is 0 .* name it weight"):
        assert read_contacts(source, drop_invalid=True).n_links == 4


@pytest.mark.parametrize("mark", ["NA", "#N/A", "#REF!", "NULL", "None", "nan", "?", "-1", "-999"])
def test_a_mark_for_nobody_stays_a_node_with_a_warning(write, histories, mark):
    path = write(f"i,j,t\n1,2,0\n1,{mark},0\n{mark},3,1\n2,3,1\n")
    with pytest.warns(ReadWarning, match="was read as a node in 2 of 4 rows.*--drop-invalid"):
        assert mark in read_contacts(path).nodes
    assert histories(read_contacts(path, drop_invalid=True)) == {"12": "10", "23": "01"}


def test_negative_ids_are_nodes(saved):
    assert read_contacts(saved("i,j,t|-1,-2,0|-3,5,1"), drop_invalid=True).n_nodes == 4


def test_blank_partners_are_counted_and_can_be_dropped(saved, histories):
    source = saved("Actor,Recipient,t|1,2,0|1,,0|2,3,1|4,,2|1,-1,2")
    with pytest.raises(ReadError, match=r"a node is missing in 2 of 5 rows.*--drop-invalid"):
        read_contacts(source)
    net = read_contacts(source, drop_invalid=True)
    assert histories(net) == {"12": "100", "23": "010"}
    assert list(map(str, net.nodes)) == ["1", "2", "3", "4"]


def test_ids_that_pandas_saved_as_floats_beside_blanks(write, histories):
    text = pd.DataFrame({"i": [1, 2, 2], "j": [2, None, 1], "t": [0, 0, 1]}).to_csv()
    assert histories(read_contacts(write(text), drop_invalid=True)) == {"12": "11"}


@pytest.mark.parametrize("mark", ["", "NA"])
def test_a_row_with_no_time_is_dropped_whole(saved, histories, mark):
    source = saved(f"i,j,t|a,b,0|Total,2,{mark}|a,b,1")
    with pytest.raises(ReadError, match=r"in 1 of 3 rows.*--drop-invalid"):
        read_contacts(source)
    net = read_contacts(source, drop_invalid=True)
    assert (list(net.nodes), histories(net)) == (["a", "b"], {"ab": "11"})


def test_a_row_of_totals_adds_no_node_and_no_snapshots(saved, histories):
    net = read_contacts(saved("i,j,t|a,b,5|a,b,6|Total,,11"), drop_invalid=True)
    assert (list(net.nodes), histories(net)) == (["a", "b"], {"ab": "11"})


def test_a_later_fault_keeps_its_line_after_rows_are_dropped(write):
    with pytest.raises(ReadError, match="line 5: 'soon'"):
        read_contacts(write("i,j,t\na,b,\na,b,1\na,,2\na,b,soon\n"), drop_invalid=True)


def test_dropping_every_row_is_refused(write):
    with pytest.raises(ReadError, match="a node is missing in every row"):
        read_contacts(write("i,j,t\na,,0\nb,NA,1\n"), drop_invalid=True)


def test_each_doubt_is_one_warning_at_the_callers_line(write):
    path = write("i,j,w,t\nBob,BOB,1,0\nZoë,NA,0,5\n".encode("cp1252"))
    _, reading = read_with_notes(path, "1h")
    with warnings.catch_warnings(record=True, action="always") as caught:
        read_contacts(path, "1h")
    assert [str(each.message) for each in caught] == [f"{path}: {d}" for d in reading.doubts]
    assert {(each.category, each.filename) for each in caught} == {(ReadWarning, __file__)}
    for doubt, words in zip(
        reading.doubts, ["UTF-8", "'NA'", "'BOB', 'Bob'", "one window", "'w' is 0"], strict=True
    ):
        assert words in doubt and f"Note: {doubt}" in reading.lines()


def test_a_folders_doubts_are_warnings_too(write, tmp_path):
    write("Ann,Bob\n0,1\n1,0\n", "day_0.csv")
    write("ann,Bob\n0,1\n1,0\n", "day_1.csv")
    write("Ann,Bob\n0,1\n1,0\n", "day_two.csv")
    with pytest.warns(ReadWarning) as caught:
        read_contacts(tmp_path)
    assert "skipped 1 file" in str(caught[0].message) and "'Ann', 'ann'" in str(caught[1].message)


@pytest.mark.parametrize("as_json", [[], ["--json"]])
def test_the_command_shows_a_doubt_once_and_its_flag_settles_it(write, capsys, as_json):
    path = write(ALL_PAIRS.format(name="weight", yes=1, no=0).replace("|", "\n"))
    command = ["analyse", str(path), "--quiet", "--jobs", "1", *as_json]
    assert main(command) == 0
    out, err = capsys.readouterr()
    assert (err if as_json else out + err).count("'weight' is 0") == 1
    assert main([*command, "--drop-invalid"]) == 0
    out, err = capsys.readouterr()
    assert "--drop-invalid" not in out + err and ('"n_links": 2' if as_json else "2 links") in out
