"""Dates, units, windows, zones and intervals."""

import re
import sys
from datetime import timedelta

import pandas as pd
import pytest

from replication_extras import analysis
from replication_extras.cli import main
from replication_extras.readers import (
    Options,
    ReadError,
    ReadWarning,
    place_events,
    read_contacts,
    read_events,
    read_with_notes,
)


@pytest.fixture
def read(write):
    def read(times, window=None, **options):
        """Contacts of one pair: the labels of all snapshots, and the positions of linked ones."""
        header = "source;target;start;end\n" if ";" in str(times[0]) else "source;target;time\n"
        net = read_contacts(write(header + "".join(f"a;b;{t}\n" for t in times)), window, **options)
        return list(net.times.astype(str)), net.links()[0].tolist()

    return read


MOMENTS = pd.to_datetime(["2024-01-31 14:30", "2024-02-01 00:10"]).as_unit("s")
SPELLINGS = [
    "%Y-%m-%d %H:%M",
    "%Y-%m-%dT%H:%M:%S.%f",
    "%Y/%m/%d %H:%M:%S",
    "%d/%m/%Y %H:%M",
    "%m/%d/%y %I:%M %p",
    "%d.%m.%Y, %H:%M",
    "%d %b %Y %H:%M",
    "%d-%b-%y %H:%M",
    "%a, %B %d, %Y %H:%M",
    "%Y%m%d%H%M%S",
    "%Y%m%dT%H%M%S",
]


@pytest.mark.parametrize(
    "times",
    [list(MOMENTS.strftime(spelling)) for spelling in SPELLINGS]
    + [[t * scale for t in MOMENTS.asi8] for scale in (1, 1.0, 10**3, 10**6, 10**9)]
    + [["31 Jan 2024 14:30", "2024-02-01 00:10"], [f"{t},5" for t in MOMENTS.asi8]],
    ids=lambda times: str(times[0]),
)
def test_spellings_of_the_same_times(read, times):
    labels, linked = read(times, "10min")
    assert (labels[0], linked) == ("2024-01-31 14:30:00", [0, 58])


def test_day_or_month_first(read):
    times = ["01/02/2024", "02/02/2024"]
    with pytest.raises(ReadError, match=r"line 2: '01/02/2024'.*--dayfirst.*--no-dayfirst"):
        read(times, "1D")
    assert read(times, "1D", dayfirst=True)[1] == [0, 1]
    assert read(times, "1D", dayfirst=False)[1] == [0, 31]
    assert read(["2024-02-01", "2024-02-02"], "1D", dayfirst=True)[1] == [0, 1]
    with pytest.raises(ReadError, match=r"line 3: '01/13/2024'.*'13/01/2024'"):
        read(["13/01/2024", "01/13/2024"], "1D")
    with pytest.raises(ReadError, match="not a date with the month first"):
        read(["13/01/2024"], "1D", dayfirst=False)


@pytest.mark.parametrize(
    "window", ["1h", "1H", "h", "60min", "1 hour", 3600, "3600", timedelta(hours=1)]
)
def test_spellings_of_a_window(write, window):
    net = read_contacts(write("a b 3599\na b 7200\n"), window)
    assert list(net.times) == list(pd.to_timedelta([0, 1, 2], "h"))
    assert net.links()[0].tolist() == [0, 2]


@pytest.mark.parametrize("window", ["", "0s", -5, "1m", "1.5month", "soon", float("nan"), "1e99"])
def test_bad_windows(read, window):
    with pytest.raises(ReadError, match="is not a window"):
        read([0, 1], window)


def test_weeks_and_months_follow_the_calendar(read):
    times = ["2024-01-28 23:59", "2024-01-29 00:00", "2024-03-31 23:59"]
    labels, linked = read(times, "1W")
    assert (labels[:2], linked) == (["2024-01-22", "2024-01-29"], [0, 1, 9])
    assert read(times, "1month") == (["2024-01-01", "2024-02-01", "2024-03-01"], [0, 2])


def test_daylight_saving_does_not_shift_days(read):
    local = ["2024-03-30 23:30", "2024-03-31 23:30", "2024-04-01 00:30"]
    unix = pd.to_datetime(local).tz_localize("Europe/Paris").as_unit("s").asi8
    days = ["2024-03-30 00:00:00+01:00", "2024-03-31 00:00:00+01:00", "2024-04-01 00:00:00+02:00"]
    offsets = [t + day[-6:] for t, day in zip(local, [days[0], days[2], days[2]], strict=True)]
    for times in local, unix, offsets:
        assert read(times, "1D", timezone="Europe/Paris") == (days, [0, 1, 2])
    assert read(unix, "1D") == (["2024-03-30", "2024-03-31"], [0, 1])
    with pytest.warns(ReadWarning, match="several UTC offsets.*--timezone"):
        assert read(offsets, "1D")[1] == [0, 1]
    assert read(offsets[1:], "1D") == (["2024-03-31 00:00:00+02:00", days[2]], [0, 1])


def test_changes_of_clocks_within_and_between_days(read):
    autumn = ["2024-10-27 00:00", "2024-10-27 23:00"]
    assert read(autumn, "1h", timezone="Europe/Paris")[1] == [0, 24]
    assert read(autumn, "6h", timezone="Europe/Paris")[1] == [0, 3]
    no_midnight = read(["2018-11-03 12:00", "2018-11-04 12:00"], "1D", timezone="America/Sao_Paulo")
    assert no_midnight == (["2018-11-03 00:00:00-03:00", "2018-11-04 01:00:00-02:00"], [0, 1])
    assert read(["2024-01-01 10:15"], "1h", timezone="Asia/Kolkata")[0] == [
        "2024-01-01 10:00:00+05:30"
    ]


def test_start_and_time_unit(read):
    days = ["2024-03-01", "2024-03-02", "2024-03-03"]
    assert read([1, 3], start="2024-02-29") == (days, [0, 2])
    assert read([0, 130_000], "1D", start="2024-03-01 12:00") == (days, [0, 2])
    assert read([45352.5, 45354], "1D", time_unit="D", start="1899-12-30") == (days, [0, 2])
    assert read([0, 2500], "1s", time_unit="ms")[1] == [0, 2]
    assert read([-1, 1], "1s")[1] == [0, 2]
    assert len(read([0, 1, 99_999], time_unit="snapshot")[0]) == 100_000


def test_milliseconds_that_are_as_large_as_unix_seconds(cases):
    net = read_contacts(cases / "milliseconds.csv", "1D")
    assert (net.n_nodes, len(net), net.n_links) == (12, 10, 148)


@pytest.mark.parametrize(
    ("name", "times", "window"),
    [
        ("time_ms", (0, 1500, 2001), "1s"),
        ("time_ms", (5, 90_000_000, 180_000_000), "1D"),
        ("Time (ms)", (1_709_251_200_000, 1_709_337_600_001, 1_709_424_000_000), "1D"),
        ("time_us", (120_000_000, 180_000_001, 240_000_000), "1min"),
        ("time (\u00b5s)", (120_000_000, 180_000_001, 240_000_000), "1min"),
        ("t_ns", (2 * 10**11, 3 * 10**11 + 5000, 4 * 10**11), "100s"),
        ("minutes", (0, 61, 125), "1h"),
        ("time_h", (0.1, 0.6, 1.2), "30min"),
        ("day", (0, 8, 15), "1W"),
        # Under these names, only Unix times can be so large.
        ("day", (1_709_251_200, 1_709_337_600, 1_709_424_000), "1D"),
        ("time_s", (1_709_251_200_000, 1_709_337_600_000, 1_709_424_000_000), "1D"),
    ],
)
def test_a_headers_unit_counts_for_contacts_and_events(
    saved, write, histories, name, times, window
):
    source = saved("i,j,{}|a,b,{}|b,c,{}|a,b,{}".format(name, *times))
    net, reading = read_with_notes(source, window)
    assert histories(net) == {"ab": "101", "bc": "010"} and not reading.doubts
    assert place_events(write(f"{times[1]}\n"), net.times, reading, Options(window)) == ([1], 0)


@pytest.mark.parametrize(
    "rows",
    [
        "i,j,start_ms,end_ms|a,b,120000000,120061000",
        "i,j,start_ms,duration|a,b,120000000,61000",
        "i,j,t_min,t_max|a,b,120,181",
    ],
)
def test_a_headers_unit_in_intervals(saved, histories, rows):
    assert histories(read_contacts(saved(rows), "1min", columns=[0, 1, 2, 3])) == {"ab": "11"}


def test_very_many_snapshots_are_announced_before_the_work(write, monkeypatch, capsys):
    assert len(read_contacts(write("i,j,t\na,b,0\na,b,1\na,b,49999\n"))) == 50_000
    path = write("i,j,t\na,b,0\na,b,1\na,b,50000\n")
    monkeypatch.setattr(analysis, "judge", lambda *_: sys.exit("the work began"))
    with pytest.raises(SystemExit, match="the work began"):
        main(["analyse", str(path)])
    assert re.search("50,001 snapshots.*--window", capsys.readouterr().out)


def test_intervals(read, write):
    assert read(["0;120", "250;250", "359;361"], "1min")[1] == [0, 1, 4, 5, 6]
    assert read(["1;2", "4;4"]) == (["1", "2", "3", "4"], [0, 1, 3])
    assert read(["2024-03-01;2024-03-03"], "1D", include_end=True)[1] == [0, 1, 2]
    assert read(["2024-03-01 09:00;2024-03-01 11:00"], "1h")[1] == [0, 1]
    net, reading = read_with_notes(write("i,j,start,end\na,b,0,2\nb,a,2,3\nc,c,0,4\n"))
    assert (net.n_links, reading.rows, reading.merged, reading.self_loops) == (4, 3, 1, 1)


@pytest.mark.parametrize(
    ("times", "options", "message"),
    [
        (["2024-01-01"], {}, "times are dates.*--window"),
        ([1709287200], {}, "times are Unix seconds.*--window"),
        ([0, 0.5], {}, "line 3: '0.5' is not a snapshot number"),
        ([0, 2_000_001], {}, "limit is 1,000,000"),
        (["2023-01-01", "2024-01-01"], {"window": "1s"}, "31,536,001 windows.*--window 1Y"),
        ([1709287200, 0, 1709287300], {"window": "1D"}, "line 3: .*--time-unit"),
        ([45352, 45354], {"window": "1D"}, "serial dates"),
        ([0, 5], {"window": "1D", "start": "2024-01-01"}, "less than one window.*--time-unit"),
        ([0, 1e30], {"window": "1D", "time_unit": "s"}, "line 3: .*centuries"),
        (["1,709,251,200"], {"window": "1D"}, "line 2: .*between its thousands"),
        (["1,200", "5"], {"window": "1s"}, "line 2: .*decimals or thousands"),
        ([0, 5], {"window": "1s", "timezone": "UTC"}, "no calendar.*--start"),
        (["2024-01-01"], {"window": "1D", "timezone": "Paris"}, "unknown time zone"),
        ([0], {"start": "01/02/2024"}, "not a clear date"),
        ([0], {"time_unit": "fortnight"}, "unknown time unit"),
        (["0;1", "5;4"], {}, "line 3: the contact ends before it starts"),
        (["0;1", ";5"], {}, "line 3: the time is missing"),
        (["1;900000"] * 200, {}, "line 2: .*180,000,000 windows"),
    ],
)
def test_bad_and_doubtful_times(read, times, options, message):
    with pytest.raises(ReadError, match=message):
        read(times, **options)


@pytest.mark.parametrize(
    "text",
    [
        "2024-03-01\n2024-03-15\n",
        "date\r\n\r\n01/03/2024\r\n15/03/2024",
        "March 1, 2024\nMarch 15, 2024\n",
        "name;date\nTerm, week 1;2024-03-01\n2024;2024-03-15\n",
        "# events\n2024-03-01,Start of term\n2024-03-15\n",
        "1 Mar 2024 start of term\n2024-03-15 exams\n",
        "20240301\n20240315\n".encode("utf-16"),
    ],
)
def test_events_as_dates(write, text):
    assert read_events(write(text)) == [pd.Timestamp("2024-03-01"), pd.Timestamp("2024-03-15")]


def test_events_as_numbers_and_their_faults(write):
    assert read_events(write("2024-03-09 party, moved from 2024-03-02")) == [
        pd.Timestamp("2024-03-09")
    ]
    assert read_events(write("12\n0\n")) == [12, 0]
    assert read_events(write("id,day,name\n1,12,a\n2,30,b\n")) == [12, 30]
    assert read_events(write("01/02/2024"), dayfirst=True) == [pd.Timestamp("2024-02-01")]
    for text, message in [
        ("01/02/2024", "line 1: .*--dayfirst"),
        ("date,name\n2024-01-01,a\n\nsoon,b", "line 4: 'soon'"),
        ("2024-1x-01\n2024-01-01\n", "line 1: '2024-1x-01'"),
        ("1,12\n2,30\n", "several columns"),
        ("date\n", "no events"),
    ]:
        with pytest.raises(ReadError, match=message):
            read_events(write(text))
