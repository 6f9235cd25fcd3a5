"""The recorded studies of memory, as the tables and panels of version 0.2's chapter 11."""

from __future__ import annotations

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from replication_extras.paper.beyond.designs import ORDINARY
from replication_extras.plots import BLUE, GREY, INK, RED

DATA = {"MIT": "MIT", "workplace": "the office"}
WIDTHS = {
    "10min": "10 minutes",
    "30min": "30 minutes",
    "1h": "1 hour",
    "2h": "2 hours",
    "4h": "4 hours",
    "12h": "12 hours",
    "1D": "1 day",
    "2D": "2 days",
    "7D": "7 days",
}
METHODS = {
    "measure_memory": "this chapter",
    "paper": "the paper",
    "ruptures on degrees": "ruptures, degrees",
    "ruptures on shares": "ruptures, shares",
}
HARD = {
    "drifting": "friendships drift slowly",
    "drifting_fast": "they drift within five days",
    "joining": "people join and leave",
    "absences": "people are away for days",
    "own_rhythms": "each has their own weekend",
    "pair_timetables": "each pair has its own weekdays",
    "gatherings": "groups gather at random",
    "pair_memory": "pairs' memories differ",
    "short": "only ten days",
    "sparse": "only five links a day",
    "small": "only eight people",
}


def error_rates(rates: pd.DataFrame) -> pd.DataFrame:
    """False alarms and true discoveries by method, averaged over the ordinary generators."""
    questions = {
        "memory, when there is none": (["no memory"], "memory"),
        "people differ, when they do not": (["one memory"], "node"),
        "a break, when there is none": (["no memory", "one memory", "node memory"], "any_break"),
        "memory, when there is": (["one memory"], "memory"),
        "people differ, when they do": (["node memory"], "node"),
        "the one break, within two days": (["one break"], "break_found"),
    }
    table = pd.DataFrame(index=list(questions), columns=list(METHODS.values()), dtype=float)
    for question, (truths, column) in questions.items():
        rows = rates[rates["generator"].isin(ORDINARY) & rates["truth"].isin(truths)]
        table.loc[question] = rows.groupby("method")[column].mean().rename(METHODS)
    return table.rename_axis("it reports")


def hard_cases(rates: pd.DataFrame) -> pd.DataFrame:
    """What ``measure_memory`` makes of each kind of network that breaks its assumptions."""
    rows = rates[rates["method"] == "measure_memory"].set_index(["truth", "generator"])
    halves = {}
    for name, truth in {"y = 1": "no memory", "y above 1": "one memory"}.items():
        kinds = rows.loc[truth].loc[list(HARD)]
        columns = {"plain y": np.exp(kinds["log_y"]), "strict y": np.exp(kinds["strict_log_y"])}
        halves[name] = pd.DataFrame(columns | {"memory reported": kinds["memory"]})
    return pd.concat(halves, axis=1).rename(index=HARD).rename_axis(None)


def least_losses(forecasts: pd.DataFrame) -> pd.DataFrame:
    """Each model's loss on each network, with its best length of history."""
    table = forecasts.pivot_table("loss", "model", "data", "min", sort=False)
    table = table.rename(index={"yesterday": "like today"}, columns=DATA)
    return table.rename_axis(index=None, columns=None)


def odds(row: pd.Series) -> pd.DataFrame:
    """A recorded measurement's plain and strict y, each with its interval."""
    logs = row[["log_y", "low", "high", "strict", "strict_low", "strict_high"]].to_numpy(float)
    return pd.DataFrame(np.exp(logs).reshape(2, 3), ["plain", "strict"], ["y", "low", "high"])


def memory_controls(measurements: pd.DataFrame) -> pd.DataFrame:
    """The real networks beside their shuffles and their absence twins."""
    names = {
        "real": "real",
        "shuffled": "shuffled",
        "synthetic, absences only": "synthetic absence twin",
    }
    rows = measurements[measurements["version"].isin(names)]
    columns = {
        "plain y": np.exp(rows["log_y"]),
        "strict y": np.exp(rows["strict"]),
        "memory reported": rows["level"] != "none",
    }
    groups = [rows["data"].map(DATA), rows["version"].map(names)]
    return pd.DataFrame(columns).groupby(groups, sort=False).mean().rename_axis([None, None])


def memory_by_width(measurements: pd.DataFrame) -> pd.DataFrame:
    """At each width of snapshot, the strict y and the verdict beside the absence twins' y."""
    rows = measurements.query("varied == 'window'").replace({"data": DATA})
    real = rows.query("version == 'real'").set_index(["data", "value"])
    twins = rows.query("version == 'synthetic, absences only'").groupby(["data", "value"])
    columns = {
        "strict y": np.exp(real["strict"]),
        "twins' mean": np.exp(twins["strict"].mean()),
        "twins' highest": np.exp(twins["strict"].max()),
        "memory reported": np.where(real["level"] == "none", "no", "yes"),
    }
    return pd.DataFrame(columns, real.index).rename(index=WIDTHS).rename_axis([None, None])


def draw_time_scale(ax: Axes, measurements: pd.DataFrame) -> None:
    """Both estimates of y against a length of time, and one of each synthetic twin."""
    rows = measurements.astype({"value": int}).sort_values("value")
    versions = "real", "synthetic, one memory", "synthetic, absences only"
    real, steady, absent = (rows[rows["version"] == name] for name in versions)
    for name, columns, colour, marker in [
        ("plain", ["log_y", "low", "high"], BLUE, "o"),
        ("strict", ["strict", "strict_low", "strict_high"], RED, "s"),
    ]:
        y, low, high = np.exp(real[columns].to_numpy().T)
        errors = [y - low, high - y]
        ax.errorbar(real["value"], y, errors, marker=marker, color=colour, label=name)
    ax.plot(
        steady["value"],
        np.exp(steady["log_y"]),
        "--",
        color=GREY,
        label="plain, synthetic steady twin",
    )
    ax.plot(
        absent["value"],
        np.exp(absent["strict"]),
        ":",
        color=INK,
        label="strict, synthetic absence twin",
    )
    ax.axhline(1, color=INK, lw=0.6)
    ax.set(xscale="log", yscale="log")
    ax.set_xticks(real["value"], real["value"].astype(str))
    ax.set_yticks([1, 2, 4, 8], ["1", "2", "4", "8"])
    ax.minorticks_off()


def draw_correlations(ax: Axes, correlations: pd.Series) -> None:
    """The real correlation between two periods, as a line through those of the controls."""
    names = {
        "shuffled": "days shuffled",
        "synthetic, alike": "twin: all alike",
        "synthetic, alike with absences": "twin: all alike,\nwith absences",
        "synthetic, a trait": "twin: memory\nis a trait",
    }
    for height, version in enumerate(names):
        values = correlations[version]
        ax.plot(values, height + np.linspace(-0.15, 0.15, len(values)), "o", color=GREY)
    ax.axvline(correlations[["real"]].item(), color=RED, label="real")
    ax.set_yticks(range(len(names)), list(names.values()))
    ax.invert_yaxis()
    ax.set_xlabel("correlation, autumn with spring")
    ax.legend(loc="upper right")
