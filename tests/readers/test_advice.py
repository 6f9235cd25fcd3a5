"""Doing what a message says leads to the right network, with nothing more to be said."""

import pandas as pd
import pytest

from replication_extras.readers import ReadError, read_contacts, read_with_notes
from replication_extras.readers.errors import option

RIGHT = {"ab": "101", "bc": "010"}


def table(name, times):
    return "i,j,{}|a,b,{}|b,c,{}|a,b,{}".format(name, *times.split(";"))


@pytest.mark.parametrize(
    ("rows", "options", "condition"),
    [
        # No window, or the wrong one.
        (table("t", "2024-03-01;2024-03-02;2024-03-03"), {}, "pass"),
        (table("t", "2024-03-01 09:10;2024-03-01 10:20;2024-03-01 11:40"), {}, "pass"),
        (table("t", "2023Q4;2024Q1;2024Q2"), {}, "pass"),
        (table("t", "2023-W52;2024-W01;2024-W02"), {}, "pass"),
        (table("t", "0 days 09:00:00;0 days 10:00:00;0 days 11:00:00"), {}, "pass"),
        (table("t", "0.5;1.5;2.5"), {}, "if the times are seconds"),
        (table("t", "2001.5;2002.5;2003.5"), {}, "if the times are years"),
        (table("t", "202111;202112;202201"), {}, "if they are months"),
        (table("t", "202352;202401;202402"), {}, "if they are ISO weeks"),
        (table("t", "202111;202112;202201"), {"window": "1D"}, "if they are months"),
        (table("year", "1990;1991;1992"), {"window": "1D"}, "if they are years"),
        (table("year", "1990;1991;1992"), {"window": "1Y", "start": "1990-01-01"}, "if they are"),
        (table("year", "1990;1991;1992"), {"start": "1990-01-01"}, "if they are"),
        (table("year", "1990;1991;1992"), {"window": "1month"}, "if they are years"),
        (table("t", "1990;1991;1992"), {"start": "1990-01-01"}, "if they are"),
        (table("wave", "1;2;3"), {"window": "1Y"}, "if they are snapshot numbers"),
        (table("wave", "1;2;3"), {"window": "1D"}, "if they are snapshot numbers"),
        (
            table("wave", "0;1;2"),
            {"window": "1Y", "start": "1990-01-01"},
            "if they are snapshot numbers",
        ),
        # Snapshots that are empty by construction.
        (table("year", "1970;1975;1980"), {}, "if they are years"),
        (table("year", "1970;1975;1980"), {"window": "1Y"}, "pass"),
        (table("t", "10;20;30"), {}, "for one snapshot"),
        (table("t", "0;7;14"), {"start": "2024-01-01"}, "if they count days"),
        (table("t", "2024-01-03;2024-01-10;2024-01-17"), {"window": "1D"}, "pass"),
        (table("t", "2024-01-31;2024-02-29;2024-03-31"), {"window": "1W"}, "pass"),
        (table("t", "2024-02;2024-05;2024-08"), {"window": "1month"}, "pass"),
        (table("t", "20;40;60"), {"window": "15s"}, "pass"),
        (
            table("t", "2024-03-24;2024-03-31;2024-04-07"),
            {"window": "1D", "timezone": "Europe/Paris"},
            "pass",
        ),
        # Units.
        (table("day", "0;7;14"), {}, "for one snapshot"),
        (table("time_ms", "0;5;10"), {}, "for one snapshot"),
        (table("time_ms", "0;60000;120000"), {}, "if they are milliseconds"),
        (table("time_ms", "172800000;259200000;345600000"), {}, "pass"),
        (table("t", "0;86400;172801"), {}, "if they are seconds"),
        (table("t", "45352;45353;45354"), {"window": "1D"}, "if they are a spreadsheet"),
        (table("t", "01/02/2024;02/02/2024;03/02/2024"), {"window": "1D"}, "pass"),
        # Intervals.
        ("i,j,start,end|a,b,0,1|b,c,1,2|a,b,2,3", {}, "if its end is the first"),
        ("i,j,time,duration|a,b,0,1|b,c,1,1|a,b,2,1", {}, "if a contact lasts"),
        ("i,j,time,duration|a,b,0,90|b,c,1,20|a,b,2,40", {}, "if not"),
        (
            "i,j,start,duration|a,b,2024-03-01,9|b,c,2024-03-02,9|a,b,2024-03-03,9",
            {"window": "1D"},
            "if it counts seconds",
        ),
        # Rows that are not contacts.
        ("i,j,t,w|a,b,0,1|b,c,0,0|b,c,1,1|a,b,2,1", {}, "pass"),
        ("i,j,t|a,b,0|a,NA,1|b,c,1|a,b,2", {}, "pass"),
        ("i,j,t|a,b,0|a,,1|b,c,1|a,b,2", {}, "pass"),
        ("i,j,t|a,b,0|a,c,|b,c,1|a,b,2", {}, "pass"),
        # Columns.
        (
            "contact_time,day,id1,id2|3600,30,a,b|90000,31,b,c|176400,1,a,b",
            {"window": "1D"},
            "if 'id1' meets 'id2' at time 'contact_time'",
        ),
        (
            "i,j,day,recorded|a,b,9,2024-01-09|b,c,10,2024-01-10|a,b,11,2024-01-11",
            {"window": "1D"},
            "if 'recorded' holds",
        ),
        ("id,who,what,whom,t|1,a,x,b,0|2,b,y,c,1|3,a,y,b,2", {}, "if 'who' meets 'whom'"),
        ("i,j,start,until|a,b,0,0|b,c,1,1|a,b,2,", {}, "if a contact ends"),
        ("i,j,day,hour|a,b,1,23|b,c,2,0|a,b,2,1", {"window": "1h"}, "if 'hour' belongs"),
        ("i,j,x,y|a,b,0,7|b,c,1,3|a,b,2,1", {}, "if 'i' meets 'j' at time 'x'"),
        (table("round", "5;6;7"), {}, "if 'round' is"),
    ],
)
def test_following_an_option(saved, followed, histories, rows, options, condition):
    source = saved(rows)
    try:
        message = " ; ".join(read_with_notes(source, **options)[1].doubts)
    except ReadError as error:
        message = str(error)
    options = followed(message, condition, options)
    assert histories(read_contacts(source, **options)) == RIGHT


@pytest.mark.parametrize(
    ("rows", "window"),
    [
        ("i,j,Year,Month,Day|a,b,2023,12,31|b,c,2024,1,1|a,b,2024,1,2", "1D"),
        ("i,j,year,month,day|a,b,2024,1,1|b,c,2024,1,2|a,b,2024,1,3", "1D"),
        ("i,j,yr,mo,dy|a,b,2024,1,1|b,c,2024,1,2|a,b,2024,1,3", "1D"),
        ("i,j,month,year|a,b,12,2023|b,c,1,2024|a,b,2,2024", "1month"),
        ("i,j,year,week|a,b,2023,52|b,c,2024,1|a,b,2024,2", "1W"),
        ("i,j,year,month,day,hour|a,b,2023,12,31,23|b,c,2024,1,1,0|a,b,2024,1,1,1", "1h"),
        ("i,j,yr,mo,dy,hr,minute|a,b,2024,1,1,8,59|b,c,2024,1,1,9,0|a,b,2024,1,1,9,1", "1min"),
    ],
)
def test_a_date_in_parts_is_joined(saved, histories, rows, window):
    assert histories(read_contacts(saved(rows), window)) == RIGHT


def test_a_year_is_joined_to_its_quarter_on_request(saved, followed, complaint, histories):
    source = saved("i,j,year,quarter|a,b,2023,4|b,c,2024,1|a,b,2024,2")
    options = followed(complaint(source), "if 'quarter' belongs")
    options = followed(complaint(source, **options), "pass", options)
    assert histories(read_contacts(source, **options)) == RIGHT


def test_a_school_week_is_told_a_window_that_leaves_enough(cases, complaint, followed):
    options = followed(complaint(cases / "five_days.csv"), "pass")
    net = read_contacts(cases / "five_days.csv", **options)
    assert (options, net.n_nodes, len(net), net.n_links) == ({"window": "1h"}, 10, 110, 455)


def test_sparse_calls_are_not_told_a_window_that_is_mostly_empty(cases, complaint, followed):
    options = followed(complaint(cases / "sparse_calls.csv"), "pass")
    net = read_contacts(cases / "sparse_calls.csv", **options)
    assert (options, net.n_nodes, len(net), net.n_links) == ({"window": "1D"}, 50, 43, 208)


@pytest.mark.parametrize(
    ("name", "on", "off"),
    [
        ("increment", "1", "-1"),
        ("weight", "+1", "-1"),
        ("status", "1", "0"),
        ("what", "ON", "OFF"),
        ("type", "added", "removed"),
        ("kind", "up", "down"),
    ],
)
def test_a_list_of_changes_is_doubted(cases, saved, complaint, followed, name, on, off):
    table = pd.read_csv(cases / "ties_on_off.csv")
    table[name] = table.pop("increment").map({1: on, -1: off})
    source = saved(table.to_csv(index=False).strip())
    message = complaint(source)
    assert f"{name!r} is always" in message and "list of changes" in message
    assert len(read_contacts(source, **followed(message, "if not"))) == table["time"].max() + 1


def test_a_value_with_spaces_is_suggested_in_double_quotes():
    assert option("sheet", "Bob's list") == """sheet="Bob's list" (--sheet "Bob's list")"""


@pytest.mark.parametrize(
    ("days", "hours", "step", "window"),
    [
        (1, 2, 20, "1min"),
        (1, 8, 20, "10min"),
        (2, 8, 20, "10min"),
        (5, 8, 20, "1h"),
        (27, 8, 20, "1h"),
        (28, 8, 20, "1D"),
        (1, 9, 900, "15min"),
        (5, 24, 86_400, "1D"),
    ],
)
@pytest.mark.parametrize("origin", [0, 1_709_251_200])
def test_the_longest_window_that_fills_28_snapshots_is_suggested(
    complaint, followed, days, hours, step, window, origin
):
    times = [origin + 86_400 * d + s for d in range(days) for s in range(0, 3600 * hours, step)]
    frame = pd.DataFrame({"i": "a", "j": "b", "t": pd.to_timedelta(times, "s")})
    if origin:
        frame["t"] = times
    assert followed(complaint(frame), "pass") == {"window": window}
    filled = (read_contacts(frame, window).links_per_snapshot > 0).sum()
    assert filled >= min(28, len(times))


@pytest.mark.parametrize(
    "text",
    [
        "% sym positive\na b 0\nb c 1\na b 2\n",
        "% bip unweighted\na b 1 0\nc b 1 1\na b 1 2\n",
    ],
)
def test_following_the_advice_on_konects_files(write, complaint, followed, histories, text):
    path = write(text)
    assert histories(read_contacts(path, **followed(complaint(path), "pass col"))) == RIGHT


def test_konects_removals_are_never_contacts_in_silence(write, complaint):
    rows = "1 2 +1 1299974400\n2 3 +1 1300060800\n1 2 -1 1300406400\n"
    assert "always 1 or -1" in complaint(write(rows), window="1D")
    message = complaint(write("% sym dynamic\n" + rows), window="1D", columns=[0, 1, 3])
    assert "KONECT's dynamic format" in message


@pytest.mark.parametrize(
    "name", ["Id", "edge.id", "row", "#", "", "Unnamed: 0", "No.", "interaction_id"]
)
def test_an_id_is_never_the_time(saved, complaint, name):
    message = complaint(saved(f"Source,Target,Type,{name},Weight|a,b,x,0,1|b,c,x,1,5|a,c,x,7,2"))
    assert "has no times" in message and "columns=" not in message


def test_row_numbers_under_any_name_are_not_the_time(write, complaint):
    rows = [f"n{k},n{k % 3 + 20},{k + 1}\n" for k in range(12)]
    for header in "", "source,target,X\n":
        assert "only numbers the rows" in complaint(write(header + "".join(rows)))
        assert "may only number the rows" in complaint(write(header + "".join(rows[:5])))
    assert len(read_contacts(write("source,target,t\n" + "".join(rows)))) == 12


def test_an_id_beside_a_time_with_an_unknown_name(saved):
    _, reading = read_with_notes(saved("Id,Source,Target,round|0,a,b,5|1,b,c,5|2,a,b,6"))
    assert reading.columns == ("Source", "Target", "round")


@pytest.mark.parametrize(
    "rows",
    [
        "i,j,month,day|a,b,1,31|a,b,2,1",
        "i,j,time,day|a,b,900,1|a,b,800,2",
        "a,b,2023,12,31|a,b,2024,1,1",
        "source,sender,target,weight,t|a,x,b,1,0",
        "who,what,whom,t|a,x,p,0|b,y,q,1",
    ],
)
def test_columns_in_doubt_get_a_question_with_several_readings(write, complaint, rows):
    message = complaint(write(rows.replace("|", "\n")))
    assert "cannot tell" in message and message.count("pass columns=") > 1


@pytest.mark.parametrize(
    ("rows", "window", "doubt"),
    [
        (table("day", "30;31;1"), None, "starts again from 1"),
        (table("month", "11;12;1"), None, "starts again from 1"),
        ("i,j,year,quarter|a,b,2023,4|a,b,2024,1", None, "'quarter' belongs to it"),
        ("a,b,1709251200,1709251900|b,c,1709251201,1709251900", "1h", "ends at its column 3"),
        ("i,j,t|4.47912E+11,7,0|4.47912E+11,8,1", None, "a spreadsheet has rounded"),
        ("x,y|a,b,0|a,b,1", None, "skipped 1 line"),
    ],
)
def test_a_weak_choice_is_doubted(write, complaint, rows, window, doubt):
    assert doubt in complaint(write(rows.replace("|", "\n")), window=window)


def test_pandas_own_header_is_doubted(write, complaint, followed, histories):
    path = write(pd.DataFrame([("a", "b", 0), ("b", "c", 1), ("a", "b", 2)]).to_csv(index=False))
    options = {"columns": [0, 1, 2]}
    options = followed(complaint(path, **options), "if it is a header", options)
    assert histories(read_contacts(path, **options)) == RIGHT


@pytest.mark.parametrize(
    ("header", "times", "options", "condition"),
    [
        ("onset,terminus", [1970, 1975, 1980, 1985], {}, "if they are years"),
        ("start,end", [10, 20, 30], {}, "for one snapshot"),
        ("start,end", ["2024Q1", "2024Q2", "2024Q3"], {"window": "1D"}, "pass"),
    ],
)
def test_intervals_in_steps_longer_than_a_snapshot(
    saved, complaint, followed, histories, header, times, options, condition
):
    longer = header == "onset,terminus"
    spells = [(pair, k) for k, pair in enumerate(["a,b", "b,c", "a,b"])] * 4
    rows = [f"{pair},{times[k]},{times[k + longer]}" for pair, k in spells]
    source = saved("|".join([f"i,j,{header}", *rows]))
    message = complaint(source, **options)
    assert "repeat another by construction" in message
    assert histories(read_contacts(source, **followed(message, condition, options))) == RIGHT
