"""Reading the study of which model wins, across the choices that an analyst has to make."""

import pandas as pd

SERIES = ("4h", "12h", "1D", "2D", "weekdays")


def winners(table: pd.DataFrame) -> pd.Series:
    """The model of least cost under each combination of choices."""
    settings = ["series", "method", "penalty", "count_silent", "min_length"]
    return table.pivot(index=settings, columns="model", values="cost").idxmin(axis=1)
