"""The exercises of chapters 7 to 10. Each right value is found another way than in the book."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from scipy.stats import bernoulli, entropy, hypergeom

from replication import Ensemble, TemporalNetwork, fit
from replication._types import Floats
from replication_extras.events import score_events
from replication_extras.exercises.kinds import Function, Value
from replication_extras.paper import published


def _synthetic(n: int, T: int, first_day: str = "2024-01-01") -> TemporalNetwork:
    model = Ensemble.from_weights(np.linspace(0.2, 0.5, n), np.linspace(3, 1, n), T)
    return replace(model.sample(n), times=pd.date_range(first_day, periods=T))


def _errors(days: TemporalNetwork, model: str, lag: int) -> Floats:
    a = days.to_array()
    observed = (a * np.roll(a, lag, axis=0)).mean(axis=0)
    return (fit(days, model).persistence(lag).to_numpy() - observed).sum(axis=1)


def _calendar_aic(days: TemporalNetwork, model: str, weekdays: tuple[int, int] = (0, 5)) -> float:
    cuts = np.flatnonzero(days.times.day_of_week.isin(weekdays))
    parts = np.split(np.arange(len(days)), cuts[(cuts >= 2) & (cuts <= len(days) - 2)])
    return sum(fit(days[part], model).aic for part in parts)


def _shift_p(breaks: Floats, events: Floats, T: int) -> float:
    return score_events(breaks.tolist(), events.tolist(), T, period=7).p_value


def _shifts_to_score() -> list[tuple[Any, ...]]:
    rng = np.random.default_rng(2)
    return [(np.array([7, 14]), np.array([8, 15]), 28)] + [
        (np.sort(rng.permutation(T - 1)[:n]) + 1, np.sort(rng.permutation(T)[:n]), T)
        for n, T in [(3, 35), (6, 70), (12, 140)]
    ]


def _smallest() -> float:
    days = published.DAYS
    lists = published.breaks(days), published.events(days)
    return min(score_events(*lists, len(days), tolerance).p_value for tolerance in range(6))


def _losses(P: Floats, today: Floats, tomorrow: Floats) -> Floats:
    return -bernoulli.logpmf(tomorrow, P[1 - today, 0])


def _forecasts() -> list[tuple[Any, ...]]:
    rng = np.random.default_rng(0)
    return [
        (np.array([[stay, 1 - stay], [appear, 1 - appear]]), *rng.integers(0, 2, (2, n)))
        for stay, appear, n in [(0.6, 0.1, 6), (0.9, 0.3, 25), (0.2, 0.5, 200)]
    ]


def _y_interval(history: Floats, z: float = 1.96) -> Floats:
    counts = np.bincount(2 * history + np.roll(history, -1), minlength=4)
    log_y = np.log(counts) @ [1, -1, -1, 1]
    return np.exp(log_y + z * np.sqrt(np.sum(1 / counts)) * np.array([-1, 1]))


def _histories() -> list[tuple[Any, ...]]:
    models = (Ensemble.from_weights([x, 1], [y, 1], 300) for x, y in [(0.1, 8), (1, 1), (2, 0.3)])
    return [(model.sample(0).to_array()[:, 0, 1],) for model in models]


def _real_share(estimates: Floats, errors: Floats) -> float:
    return 1 - errors @ errors / np.sum((estimates - estimates.mean()) ** 2)


def _noisy_estimates() -> list[tuple[Any, ...]]:
    rng = np.random.default_rng(0)
    errors = [rng.uniform(0.02, largest, 500) for largest in (1.0, 0.5, 1.5)]
    return [(rng.normal(1, np.hypot(0.5, each)), each) for each in errors]


EXERCISES: dict[str, Value | Function] = {
    "full_aic": Value(
        lambda: 244 * 1657.11 - 243 * 2 * 92,
        1e-4,
        "Take off the price of the parameters, undo the division, and put the price back.",
        {"Only the log-likelihood was divided by the days.": lambda: 244 * 1657.11},
    ),
    "lag_error": Function(
        lambda *a: np.mean(_errors(*a) ** 2),
        lambda: [
            (_synthetic(8, 9), "H2", 2),
            (_synthetic(12, 20), "H3", 3),
            (_synthetic(10, 15), "H2nm", 2),
        ],
        1e-3,
        "Fit the model that is named, and compare both persisting degrees at the lag given.",
        {
            "Average over the people. Do not add them up.": lambda *a: np.sum(_errors(*a) ** 2),
            "Square the errors.": lambda *a: np.mean(np.abs(_errors(*a))),
        },
    ),
    "calendar_aic": Function(
        _calendar_aic,
        lambda: [
            (_synthetic(8, 14), "H3"),
            (_synthetic(10, 23, "2024-01-03"), "H2nm"),
            (_synthetic(9, 18, "2024-01-05"), "H2"),
        ],
        1e-4,
        "Cut at Saturdays and Mondays, but not where a segment of one day would be left.",
        {
            "A break is named after the first day of the new segment.": partial(
                _calendar_aic, weekdays=(4, 6)
            ),
        },
    ),
    "one_event": Value(
        lambda: hypergeom.sf(0, 243, 5, 21),
        0.005,
        "The event escapes only if all of its five days are free of breaks.",
        {
            "Two breaks may both be near the event, so the chances do not simply add.": (
                lambda: 5 * 21 / 243
            ),
        },
    ),
    "shift_p_value": Function(
        _shift_p,
        _shifts_to_score,
        0.01,
        "Count the shifts with at least as many hits as the real breaks. No shift is a shift too.",
        {
            "Include the shift by no weeks, which always does as well.": (
                lambda breaks, events, T: (_shift_p(breaks, events, T) * T - 7) / (T - 7)
            ),
        },
    ),
    "smallest": Value(_smallest, 0.05, "Try each tolerance from 0 to 5 in rp.score_events."),
    "bic_price": Value(
        lambda: np.log(np.float64(232 * 96 * 95 // 2)) * (192 - 97),
        0.005,
        "Multiply the number of extra parameters by the logarithm of pairs times days.",
        {"Count each pair once.": lambda: 95 * np.log(96 * 95 * 232)},
    ),
    "chain_loss": Function(
        lambda *a: _losses(*a).mean(),
        _forecasts,
        1e-5,
        "A pair's forecast is P[0, 0] if it is linked today, and P[1, 0] if not.",
        {
            "Average over the pairs. Do not add them up.": lambda *a: _losses(*a).sum(),
            "The loss is minus the logarithm.": lambda *a: -_losses(*a).mean(),
            "Row 0 of P is for a pair that is linked today.": lambda P, *a: _losses(
                P[::-1], *a
            ).mean(),
        },
    ),
    "value_of_memory": Value(
        lambda: entropy([0.12, 0.08, 0.08, 0.72], [0.04, 0.16, 0.16, 0.64]),
        0.02,
        "The least possible loss is an entropy: of the coin in one case, of a step in the other.",
    ),
    "diluted": Value(
        lambda: np.mean([0.3, 0.3, 0.3, 0.3, 0]),
        0.01,
        "Average the correlations of the ring's five steps.",
    ),
    "y_interval": Function(
        _y_interval,
        _histories,
        0.01,
        "Count the four kinds of step on the ring, and build the interval for ln y first.",
        {
            "That is the interval for ln y.": lambda history: np.log(_y_interval(history)),
            "A 95% interval reaches 1.96 standard errors.": lambda history: _y_interval(history, 1),
        },
    ),
    "real_share": Function(
        _real_share,
        _noisy_estimates,
        0.02,
        "The variance of the estimates is that of the truth plus that of the noise.",
        {
            "That is the share which is noise.": lambda *a: 1 - _real_share(*a),
            "Square each error before you average.": lambda *a: 1 - a[1].mean() ** 2 / a[0].var(),
        },
    ),
}
