"""Years, quarters, months, weeks and durations; and reading back what the package writes."""

from datetime import date, timedelta

import numpy as np
import openpyxl
import pandas as pd
import pytest

import replication as rp
from replication_extras.readers import Options, ReadWarning, place_events, read_with_notes
from replication_extras.readers.spelling.periods import period_dates

MONTHS = ["2021-11-01", "2021-12-01", "2022-01-01"]
WEEKS = ["2023-12-25", "2024-01-01", "2024-01-08"]
QUARTERS = ["2023-10-01", "2024-01-01", "2024-04-01"]


@pytest.mark.parametrize(
    ("times", "window", "labels"),
    [
        ("1990;1991;1992", "1Y", ["1990-01-01", "1991-01-01", "1992-01-01"]),
        ("1990.0;1991.5;1992.9", "1year", ["1990-01-01", "1991-01-01", "1992-01-01"]),
        ("1972;1977;1982", "5Y", ["1972-01-01", "1977-01-01", "1982-01-01"]),
        ("1427;1431;1449", "10Y", ["1420-01-01", "1430-01-01", "1440-01-01"]),
        ("202111;202112;202201", "1month", MONTHS),
        ("2021-11;2021-12;2022-01", "1month", MONTHS),
        ("Nov 2021;December 2021;2022 Jan", "1month", MONTHS),
        ("11/2021;12/2021;1/2022", "1month", MONTHS),
        ("2023-W52;2024-W01;2024-W02", "1W", WEEKS),
        ("2023W52;2024-W01-7;2024w2", "1W", WEEKS),
        ("202352;202401;202402", "1W", WEEKS),
        ("2023Q4;2024-Q1;Q2 2024", "1q", QUARTERS),
        ("20234;20241;20242", "3month", QUARTERS),
    ],
)
def test_periods_are_dated_by_their_first_day(saved, histories, times, window, labels):
    net = rp.read_contacts(saved("i,j,t|a,b,{}|b,c,{}|a,b,{}".format(*times.split(";"))), window)
    assert [time.date().isoformat() for time in net.times] == labels
    assert histories(net) == {"ab": "101", "bc": "010"}


@pytest.mark.parametrize("times", ["2024-01;2024-02;2024-03", "202401;202402;202403"])
@pytest.mark.parametrize("name", ["week", "yearweek"])
def test_a_header_tells_weeks_from_months(saved, name, times):
    source = saved("i,j,{}|a,b,{}|b,c,{}|a,b,{}".format(name, *times.split(";")))
    assert list(rp.read_contacts(source, "1W").times.day) == [1, 8, 15]
    assert len(rp.read_contacts(source, "1month")) == 1


def test_numbered_weeks_agree_with_pythons_calendar():
    weeks = [(year, week) for year in range(1990, 2030) for week in (1, 2, 52)] + [(2020, 53)]
    found = period_dates(np.array([100 * year + week for year, week in weeks]), "ISO weeks")
    assert list(found.date) == [date.fromisocalendar(year, week, 1) for year, week in weeks]


@pytest.mark.parametrize("week", ["2023-W53", "202353"])
def test_a_week_that_the_year_lacks_is_refused(write, week):
    with pytest.raises(rp.ReadError, match=f"line 3: '{week}' is not a"):
        rp.read_contacts(write(f"i,j,t\na,b,{week[:-1]}2\na,b,{week}\n"), "1W")


def test_without_a_window_years_stay_snapshot_numbers(saved):
    assert list(rp.read_contacts(saved("i,j,year|a,b,1990|a,b,1991")).times) == [1990, 1991]


def test_five_yearly_waves_keep_their_default_and_gain_a_warning(saved):
    rows = "source,target,year|a,b,1970|a,b,1975|b,c,1975|a,b,1980|b,c,1985|a,c,1990"
    with pytest.warns(ReadWarning, match="some are empty by construction.*--window 5Y"):
        net = rp.read_contacts(saved(rows))
    assert (net.n_nodes, len(net), net.n_links) == (3, 21, 6)


def test_uneven_waves_gain_a_warning_and_quiet_spells_do_not(write):
    rows = "".join(f"a,b,{year}\nb,c,{year}\n" for year in (1970, 1975, 1981))
    with pytest.warns(ReadWarning, match="at only 3 times"):
        rp.read_contacts(write(rows))
    weekdays = "".join(f"a,b,{day:%F}\n" for day in pd.bdate_range("2024-01-01", periods=20))
    assert len(rp.read_contacts(write(weekdays), "1D")) == 26


@pytest.mark.parametrize(
    "times",
    [
        ["0 days 09:00:00", "1 days 11:00:00.500000"],
        ["9:00:00", "1 day, 11:00:00"],
        ["P0DT9H0M0S", "P1DT11H0M0S"],
    ],
)
def test_durations(saved, times):
    net = rp.read_contacts(saved('i,j,t|a,b,"{}"|a,b,"{}"'.format(*times)), "1h")
    assert (net.times[0], net.links()[0].tolist()) == (pd.Timedelta(hours=9), [0, 26])


def test_durations_as_objects_and_in_a_workbook(tmp_path):
    rows = [["i", "j", "t"], ["a", "b", timedelta(hours=9)], ["a", "b", timedelta(hours=11)]]
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(tmp_path / "c.xlsx")
    for source in tmp_path / "c.xlsx", pd.DataFrame(rows[1:], columns=rows[0], dtype=object):
        assert rp.read_contacts(source, "1h").links()[0].tolist() == [0, 2]


def test_a_workbooks_dates_and_clock_times_are_joined(tmp_path):
    frame = pd.DataFrame({"i": "a", "j": "b", "date": pd.Timestamp("2024-03-01")}, [0, 1])
    frame["time"] = ["09:00", "11:30"]
    frame.to_excel(tmp_path / "c.xlsx", index=False)
    for source in frame, tmp_path / "c.xlsx":
        assert list(rp.read_contacts(source, "1h").times.hour) == [9, 10, 11]


@pytest.mark.parametrize(
    ("times", "window"),
    [
        (pd.RangeIndex(5, 11), None),
        (pd.to_timedelta(range(-2, 4), "h"), "1h"),
        (pd.to_timedelta(range(6), "D"), "1D"),
        (pd.to_timedelta(np.arange(6) * 500, "ms"), "500ms"),
        (pd.date_range("2024-03-28", periods=6), "1D"),
        (pd.date_range("2024-03-28", periods=6, tz="Europe/London"), "1D"),
        (pd.date_range("2024-03-28", periods=6, freq="h", tz="Asia/Kolkata"), "1h"),
        (pd.period_range("2023", periods=6, freq="Y"), "1Y"),
        (pd.period_range("2023", periods=6, freq="Q"), "1q"),
        (pd.period_range("2023-10", periods=6, freq="M"), "1month"),
        (pd.period_range("2023-12-11", periods=6, freq="W"), "1W"),
    ],
    ids=lambda value: str(value[1]) if isinstance(value, pd.Index) else "",
)
@pytest.mark.parametrize("index", [True, False])
def test_what_the_package_writes_it_reads_back(markov, tmp_path, times, window, index):
    net = markov(5, 6, 0.5, times=times, nodes=list("abcde"))
    net.to_pandas().to_csv(tmp_path / "c.csv", index=index)
    back = rp.read_contacts(tmp_path / "c.csv", window)
    assert np.array_equal(back.to_array(), net.to_array())
    starts = times.start_time if isinstance(times, pd.PeriodIndex) else times
    if isinstance(starts, pd.DatetimeIndex):
        assert list(back.times.tz_localize(None)) == list(starts.tz_localize(None))
    else:
        assert list(back.times) == list(starts)


@pytest.mark.parametrize(
    ("times", "window", "events"),
    [
        ("1972 1977 1982", "5Y", "1981"),
        ("202111 202112 202201", "1month", "202112"),
        ("2023-W52 2024-W01 2024-W02", "1W", "2024-W01 exams"),
        ("0 3600 7200", "1h", "time,snapshot,aic_gain\n0 days 01:00:00,1,9.5"),
        ("5 6 7", None, "time,snapshot,aic_gain\n6,1,9.5"),
    ],
)
def test_events_and_written_breaks_are_on_the_same_clock(write, times, window, events):
    net, reading = read_with_notes(write("".join(f"a,b,{t}\n" for t in times.split())), window)
    assert place_events(write(events), net.times, reading, Options(window)) == ([1], 0)
