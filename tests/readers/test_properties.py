"""Seeded properties: agreement with a plain count, row order, and only one kind of failure."""

import csv
import io
from datetime import UTC, datetime

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from replication_extras.readers import ReadError, read_contacts, read_events

pytestmark = pytest.mark.filterwarnings("ignore::replication_extras.readers.ReadWarning")
seeded = settings(
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=100,
    suppress_health_check=list(HealthCheck),
)
labels = st.text("aZé07 ,;\"'#=<雪", min_size=1, max_size=9).map(str.strip)
labels = labels.filter(lambda label: label and not label.lstrip("#").startswith(" "))
contacts = st.lists(
    st.tuples(labels, labels, st.integers(1_700_000_000, 1_700_100_000)), min_size=1
)
spellings = st.sampled_from(
    [
        str,
        lambda t: str(1000 * t),
        lambda t: datetime.fromtimestamp(t, UTC).isoformat(),
        lambda t: f"{datetime.fromtimestamp(t, UTC):%d/%m/%Y %H:%M:%S}",
    ]
)


def outcome(path, *arguments, **options):
    """The network, or None after a refusal that names the file."""
    try:
        return read_contacts(path, *arguments, **options)
    except ReadError as error:
        assert str(error).startswith(str(path))
        return None


@seeded
@given(
    rows=contacts,
    spell=spellings,
    order=st.permutations(range(3)),
    delimiter=st.sampled_from(",;\t"),
    ending=st.sampled_from(["\n", "\r\n"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
)
def test_agrees_with_a_plain_count(write, rows, spell, order, delimiter, ending, encoding):
    table = [("source", "target", "time")] + [(a, b, spell(t)) for a, b, t in rows]
    out = io.StringIO()
    writer = csv.writer(out, delimiter=delimiter, lineterminator=ending)
    writer.writerows([row[k] for k in order] for row in table)
    net = read_contacts(write(out.getvalue().encode(encoding)), "1h")

    hours = [t // 3600 for _, _, t in rows]
    assert set(net.nodes) == {label for a, b, _ in rows for label in (a, b)}
    assert [t.timestamp() / 3600 for t in net.times] == list(range(min(hours), max(hours) + 1))
    found = {(t.timestamp() / 3600, frozenset(pair)) for t, *pair in net.to_pandas().to_numpy()}
    assert found == {(t // 3600, frozenset((a, b))) for a, b, t in rows if a != b}


@seeded
@given(st.data(), st.integers(3, 4))
def test_row_order_changes_neither_the_network_nor_a_doubt(write, data, width):
    cells = st.sampled_from(["0", "1", "2", "3", "07", "40", "100", "a"])
    rows = data.draw(st.lists(st.lists(cells, min_size=width, max_size=width), min_size=1))
    rows = [" ".join(row) for row in rows]
    shuffled = data.draw(st.permutations(rows))
    assert outcome(write("\n".join(rows))) == outcome(write("\n".join(shuffled)))


@pytest.mark.parametrize("seed", range(20))
def test_a_headerless_study_is_read_rightly_in_both_layouts(write, seed):
    rng = np.random.default_rng(seed)
    n, n_times = rng.integers(5, 60), rng.integers(3, 300)
    i, t = rng.integers(n, size=600), rng.integers(n_times, size=600)
    j = (i + rng.integers(1, n, size=600)) % n
    expected = {(c, *sorted((a, b))) for a, b, c in zip(i, j, t, strict=True)}
    for columns in (i, j, t), (t, i, j):
        net = read_contacts(write("\n".join(f"{a} {b} {c}" for a, b, c in np.transpose(columns))))
        assert {tuple(map(int, row)) for row in net.to_pandas().to_numpy()} == expected


pieces = st.sampled_from(
    [
        *' ,;\t"#%-\n\n\n\r\0é\xa0\ufeff',
        *["source,target,time\n", "i j start end\n", "a,b,", "1 2 ", "a,b,1\n", "0,1\n1,0\n"],
        *["0", "7", "1e400", "9" * 20, "1709287200", "nan", "True", "1.5", "٣"],
        *["tail head onset terminus\n", "i,j,start,duration\n", "i,j,year,weight\n", "Inf", "NA"],
        *["1990", "202111", "2024-W01", "2024Q1", "0 days 09:00:00", "9:00:00"],
        *["2024-03-01", "0001-01-01", "9999-12-31", "13/01/2024", " 10:00", "+01:00", "Z"],
    ]
)


@settings(seeded, max_examples=200)
@given(
    st.one_of(st.binary(), st.lists(pieces, max_size=25).map("".join)),
    st.sampled_from([None, "1h", "1month"]),
    st.sampled_from([None, "America/New_York"]),
)
def test_any_content_is_read_or_refused_by_name(write, content, window, timezone):
    path = write(content, "folder/day_0.csv")
    for source in path, path.parent:
        net = outcome(source, window, timezone=timezone)
        assert net is None or net.times.is_monotonic_increasing
    try:
        assert len(read_events(path)) >= 1
    except ReadError as error:
        assert str(error).startswith(str(path))
