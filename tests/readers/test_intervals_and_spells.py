"""Ends that are excluded, open or given as durations."""

import numpy as np
import pandas as pd
import pytest

from replication_extras.readers import ReadError, ReadWarning, read_contacts, read_with_notes

STATNET = "onset,terminus,tail,head"


@pytest.mark.parametrize(
    ("rows", "options", "expected"),
    [
        (f"{STATNET}|0,1,a,b|2,3,a,b", {}, {"ab": "101"}),
        (f"{STATNET}|0,0,a,b|1,3,b,c", {}, {"ab": "100", "bc": "011"}),
        (f"{STATNET}|0,1,a,b|3,4,a,b", {"include_end": True}, {"ab": "11011"}),
        (f"{STATNET}|0,1,a,b|2,3,a,b", {"columns": [2, 3, 0, 1]}, {"ab": "101"}),
        (f"{STATNET}|2024-03-01,2024-03-03,a,b", {"window": "1D"}, {"ab": "11"}),
        (f"{STATNET}|1990,1991,a,b|1992,1993,a,b", {"window": "1Y"}, {"ab": "101"}),
        (f"{STATNET}|0.5,1.5,a,b|3.25,4,a,b", {"window": "1s"}, {"ab": "1101"}),
        (f"{STATNET}|-Inf,2,a,b|0,3,b,c|-Inf,Inf,a,c", {}, {"ab": "110", "ac": "111", "bc": "111"}),
        (f"{STATNET}|-Inf,1,a,b|1,3,b,c", {}, {"ab": "100", "bc": "011"}),
        (
            f"{STATNET},onset.censored,terminus.censored,duration,edge.id"
            "|0,1,a,b,TRUE,FALSE,1,1|2,3,a,b,FALSE,TRUE,1,1",
            {},
            {"ab": "101"},
        ),
        ("i,j,start,end|a,b,0,1|a,b,2,3", {"include_end": False}, {"ab": "101"}),
        (
            "i,j,from,to|a,b,2024-03-01,|b,c,2024-03-02,2024-03-02",
            {"window": "1D"},
            {"ab": "11", "bc": "01"},
        ),
        (
            "i,j,date,start,end|a,b,2024-03-01,09:00,11:30|b,c,2024-03-01,10:10,",
            {"window": "1h"},
            {"ab": "111", "bc": "011"},
        ),
        ("i,j,start,end|a,b,0,60", {"window": "1min", "include_end": True}, {"ab": "11"}),
        (
            "i,j,start_year,end_year|a,b,1990,1991|b,c,1992,1992",
            {"window": "1Y"},
            {"ab": "110", "bc": "001"},
        ),
    ],
)
def test_ends(saved, histories, rows, options, expected):
    assert histories(read_contacts(saved(rows), **options)) == expected


def test_an_included_end_stays_the_default_with_a_warning(saved, histories):
    with pytest.warns(ReadWarning, match="includes its last snapshot.*--no-include-end"):
        assert histories(read_contacts(saved("i,j,start,end|a,b,0,1|a,b,2,3"))) == {"ab": "1111"}


@pytest.mark.parametrize("mark", ["", "Inf", "inf", "NA", "#N/A", "NaN", "NULL", "present"])
@pytest.mark.parametrize(("time", "window"), [("{}", None), ("2024-03-1{}", "1D")])
def test_a_tie_with_no_end_goes_on(saved, histories, mark, time, window):
    t = [time.format(k) for k in range(5)]
    rows = f"{STATNET}|{t[0]},{t[2]},a,b|{t[1]},{mark},b,c|{t[3]},{t[4]},a,c"
    net, reading = read_with_notes(saved(rows), window)
    assert histories(net) == {"ab": "1100", "ac": "0001", "bc": "0111"}
    assert "1 interval(s) with no end go on to the last snapshot" in reading.notes


def test_no_tie_need_have_an_end(saved, histories):
    net = read_contacts(saved("i,j,start,end|a,b,0,|b,c,2,"))
    assert histories(net) == {"ab": "111", "bc": "001"}


def test_open_ends_and_durations_in_pandas_own_types(histories):
    start = pd.to_datetime(["2024-03-01 09:00", "2024-03-01 11:00"]).tz_localize("Europe/Paris")
    frame = pd.DataFrame({"i": "a", "j": ["b", "c"], "start": start})
    ends = frame.assign(end=[pd.NaT, start[1] + pd.Timedelta("90min")])
    assert histories(read_contacts(ends, "1h")) == {"ab": "1111", "ac": "0011"}
    durations = frame.assign(duration=pd.to_timedelta(["2h", "90min"]))
    assert histories(read_contacts(durations, "1h")) == {"ab": "1100", "ac": "0011"}
    numbers = frame.assign(start=[0, 2], terminus=pd.array([None, 4], "Int64"))
    assert histories(read_contacts(numbers)) == {"ab": "1111", "ac": "0011"}


@pytest.mark.parametrize(
    ("header", "starts", "durations", "options"),
    [
        ("start,duration", "1;2;4", "3;1;1", {}),
        ("onset,length", "1;2;4", "3;0;Inf", {}),
        ("start,duration", "1990;1991;1993", "3;1;1", {"window": "1Y"}),
        ("start,duration", "0;60;180", "121;60;5", {"window": "1min"}),
        ("start,duration_min", "0;60;180", "3;1;0.5", {"window": "1min"}),
        ("start_time,duration", "1709251200;1709254800;1709262000", "10800;1;9", {"window": "1h"}),
        ("start,Duration (days)", "2024-03-01;2024-03-02;2024-03-04", "3;1;1", {"window": "1D"}),
        (
            "start,duration",
            "20240301;20240302;20240304",
            "3;1;1",
            {"window": "1D", "time_unit": "D"},
        ),
        (
            "begin,duration",
            "2024-03-01 09:00;2024-03-01 10:00;2024-03-01 12:00",
            "03:00:00;0 days 00:10:00;0:00:05",
            {"window": "1h"},
        ),
        ("time,duration", "1;2;4", "3;1;1", {"columns": ["i", "j", "time", "duration"]}),
    ],
)
def test_a_start_with_a_duration(saved, histories, header, starts, durations, options):
    rows = zip(["a,b", "b,c", "a,c"], starts.split(";"), durations.split(";"), strict=True)
    net = read_contacts(saved("|".join([f"i,j,{header}", *map(",".join, rows)])), **options)
    assert histories(net) == {"ab": "1110", "ac": "0001", "bc": "0100"}


def test_a_missing_duration_is_not_a_lasting_tie(saved, histories):
    with pytest.warns(ReadWarning, match="1 row.* no 'duration'"):
        net = read_contacts(saved("i,j,start,duration|a,b,0,|b,c,0,3"))
    assert histories(net) == {"ab": "100", "bc": "111"}


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("i,j,start,duration|a,b,0,1|a,b,5,-1", "line 3: the contact ends before it starts"),
        ("i,j,start,duration|a,b,0,1|a,b,5,long", "line 3: 'long' is not a number"),
        ("i,j,start,end|a,b,0,|a,b,1,4|a,b,5,later", "line 4: 'later' is not a number"),
    ],
)
def test_a_bad_end_is_found_on_its_line(write, rows, message):
    with pytest.raises(ReadError, match=message):
        read_contacts(write(rows.replace("|", "\n")))


def test_a_network_cut_into_spells_is_put_together_again(markov):
    net = markov(8, 30, nodes=list("abcdefgh"))
    changes = np.diff(np.triu(net.to_array()), axis=0, prepend=0, append=0).transpose(1, 2, 0)
    (i, j, onset), terminus = np.nonzero(changes > 0), np.nonzero(changes < 0)[2]
    spells = pd.DataFrame({"tail": net.nodes[i], "head": net.nodes[j], "onset": onset})
    assert read_contacts(spells.assign(terminus=terminus)) == net
    assert read_contacts(spells.assign(duration=terminus - onset)) == net
    assert read_contacts(spells.assign(end=terminus - 1)) == net


def test_half_years(cases, histories):
    net = read_contacts(cases / "half_years.csv", "1Y")
    assert histories(net) == {"ArvoBelmi": "110", "BelmiCorra": "001"}


@pytest.mark.parametrize(
    "rows",
    [
        "i,j,start,end|a,b,1851.5,1852.5|b,c,1853,1853.25",
        "i,j,start,duration|a,b,1851.5,1|b,c,1853,1",
        "i,j,start,duration|a,b,1851,1.5|b,c,1853,0.5",
        "i,j,year|a,b,1851.999|a,b,1852.0|b,c,1853.5",
    ],
)
def test_fractions_of_a_year_are_kept(saved, histories, rows):
    assert histories(read_contacts(saved(rows), "1Y")) == {"ab": "110", "bc": "001"}
