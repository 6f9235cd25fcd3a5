from itertools import combinations

import numpy as np
import pytest

from replication_extras.events import score_events
from replication_extras.paper import published


def hits(breaks, events, tolerance):
    return sum(any(abs(b - e) <= tolerance for b in breaks) for e in events)


@pytest.mark.parametrize("tolerance", [0, 1, 2, 20])
@pytest.mark.parametrize("breaks", [[], [5], [1, 6, 12], list(range(1, 13))])
def test_chance_equals_enumeration_of_all_placements(breaks, tolerance):
    events = [0, 4, 4, 5, 12]
    every = np.array([hits(c, events, tolerance) for c in combinations(range(1, 13), len(breaks))])
    score = score_events(breaks, events, 13, tolerance)
    assert score.hits == hits(breaks, events, tolerance)
    assert (score.expected, score.p_value) == pytest.approx(
        (every.mean(), np.mean(every >= score.hits))
    )


def test_precision_counts_breaks_and_recall_counts_events():
    score = score_events([10, 11, 30], [10, 50], 60)
    assert (score.hits, score.precision, score.recall) == (1, 2 / 3, 1 / 2)


def test_shifts_by_weeks_give_no_credit_for_sharing_a_weekday():
    mondays = list(range(3, 68, 7))
    assert score_events(mondays, mondays[::2], 68, 0).p_value < 0.001
    assert score_events(mondays, mondays[::2], 68, 0, period=7).p_value == 1
    score = score_events([3], [3, 10, 12], 28, 0, period=7)
    assert (score.expected, score.p_value) == (0.5, 0.5)


def test_the_authors_lists():
    score = score_events(published.breaks(published.DAYS), published.events(published.DAYS), 244)
    assert (score.hits, round(score.expected, 1), round(score.p_value, 2)) == (11, 8.4, 0.13)


@pytest.mark.parametrize(
    ("breaks", "events", "message"),
    [
        ([0], [1], "break"),
        ([9], [1], "outside"),
        ([2, 2], [1], "twice"),
        ([2], [], "one event"),
        ([2], [-1], "event"),
        ([2], [9], "0 to 8"),
    ],
)
def test_bad_positions_are_named(breaks, events, message):
    with pytest.raises(ValueError, match=message):
        score_events(breaks, events, 9)
