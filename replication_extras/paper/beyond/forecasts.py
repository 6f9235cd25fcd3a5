"""The lengths of history, in days, from which the recorded forecasts were made."""

HISTORIES = (7, 14, 28, 56)
