"""The two decisions: the outcome, and which estimate of the one-step memory to believe.

The book's page of results has both as tables, with their error rates.
"""

from __future__ import annotations

import pandas as pd

from replication_extras.memory.result import (
    ALPHA,
    DOUBLING,
    MIN_OPEN_SHARE,
    Z_95,
    Estimate,
    Outcome,
)
from replication_extras.null_models import TOLERANCE

Z_LATER = 3.0  # standard errors at any lag but the first, since so many lags are tried
NEAR_LAGS, MARGIN = 4, 0.02  # "none" takes a band that ends below this share of links at these lags


def outcome(curve: pd.DataFrame, open_share: float) -> Outcome:
    """Whether links persist beyond friendship, rhythm and presence."""
    if len(lags_in_excess(curve)):
        return "excess"
    narrow = (curve["high"].loc[:NEAR_LAGS] < MARGIN).sum() == NEAR_LAGS
    return "none" if narrow and open_share > MIN_OPEN_SHARE else "cannot tell"


def standard_error(curve: pd.DataFrame) -> pd.Series:
    """Of the excess at each lag, from its band."""
    return (curve["high"] - curve["excess"]) / Z_95


def lags_in_excess(curve: pd.DataFrame) -> pd.Index:
    """The lags at which the excess is more than chance and the fit's rounding would give."""
    z = (curve["excess"] - 2 * TOLERANCE) / standard_error(curve)
    return curve.index[(z > Z_LATER) | ((z > Z_95) & (curve.index == 1))]


def one_step(
    plain: Estimate, strict: Estimate, local: Estimate, absences: bool, curve: pd.DataFrame
) -> tuple[str, Estimate]:
    """The most precise estimate that the data does not contradict, and its name."""
    basis, believed = "plain", plain
    if _falls_short(strict, plain) or (absences and (_is_sharp(strict) or strict.p_value < ALPHA)):
        basis, believed = "strict", strict
    if believed.p_value >= ALPHA:
        return basis, believed
    if _falls_short(local, believed) or (_is_sharp(local) and local.p_value >= ALPHA):
        basis, believed = "local", local
    if believed.p_value >= ALPHA or _curve_agrees(curve, believed):
        return basis, believed
    log_y, low, high, p_value = strict
    return "strict", Estimate(log_y, min(low, 0), max(high, 0), max(p_value, ALPHA))


def _falls_short(rival: Estimate, shown: Estimate) -> bool:
    """Whether an estimate shows a memory, and its rival's interval does not reach that far."""
    short = rival.high < shown.log_y if shown.log_y > 0 else rival.low > shown.log_y
    return short and shown.p_value < ALPHA


def _is_sharp(estimate: Estimate) -> bool:
    """Whether it gives the factor y to within a doubling."""
    return estimate.high - estimate.low < 2 * DOUBLING


def _curve_agrees(curve: pd.DataFrame, estimate: Estimate) -> bool:
    """Whether lag 1 shows the same sign, and no later lag has more, as it would in a timetable."""
    if curve.empty:
        return False
    first, lags = curve.loc[1], lags_in_excess(curve)
    same_sign = 1 in lags if estimate.log_y > 0 else first["high"] < 0
    return bool(same_sign and (curve["excess"][lags] <= abs(first["excess"])).all())
