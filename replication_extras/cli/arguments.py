"""The command's arguments."""

from __future__ import annotations

import re
from argparse import ArgumentParser, ArgumentTypeError, BooleanOptionalAction
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path

SEARCH_DEFAULTS = {"method": "paper", "penalty": "aic", "min_length": 2, "max_length": None}


def parser() -> ArgumentParser:
    """The parser of all three commands."""
    top = ArgumentParser(
        prog="replication", description="Temporal networks with node-specific memory."
    )
    top.add_argument("--version", action="version", version=version("replication"))
    commands = top.add_subparsers(dest="command", required=True)

    def command(name: str, purpose: str) -> ArgumentParser:
        return commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)

    analyse = command("analyse", "Find the memory and the breaks in your own contact data.")
    analyse.add_argument("file", type=_path, help="a file of contacts, or a folder of snapshots")
    analyse.add_argument(
        "--out", type=_path, metavar="DIR", help="where to write the report and tables"
    )
    analyse.add_argument("--json", action="store_true", help="print the summary as JSON")
    analyse.add_argument(
        "--events", type=_path, metavar="FILE", help="known events, one date or number in a row"
    )
    analyse.add_argument(
        "--tolerance",
        type=_at_least(0),
        default=2,
        help="snapshots between an event and its break (2)",
    )

    add = analyse.add_argument_group("the verdict").add_argument
    add("--verdict-only", action="store_true", help="skip the paper's method, which is far slower")
    add(
        "--min-regime",
        type=_at_least(4),
        default=14,
        help="the shortest regime, in snapshots that have links (14)",
    )

    _reading_options(analyse)

    add = analyse.add_argument_group("the paper's method").add_argument
    add("--method", choices=["paper", "optimal"], help="greedy (default) or exact")
    add("--penalty", type=_penalty, help="aic (default), bic, or a price per parameter")
    add("--min-length", type=_at_least(2), help="the shortest segment, in snapshots (2)")
    add("--max-length", type=_at_least(2), help="the longest segment, with --method optimal")
    analyse.set_defaults(**SEARCH_DEFAULTS)

    reproduce = command(
        "reproduce", "Write the paper's tables and figures, and a report on its claims."
    )
    reproduce.add_argument("--out", type=_path, required=True, metavar="DIR", help="where to write")
    reproduce.add_argument(
        "--data",
        type=_path,
        metavar="FILE",
        help="contacts, or a folder of daily matrices, in place of the public data",
    )
    reproduce.add_argument(
        "--controls",
        action="store_true",
        help="run each rule's control on this data, which takes about 15 minutes; by default "
        "the controls recorded on the public data are used",
    )
    _reading_options(reproduce)

    for each in (analyse, reproduce):
        each.add_argument("--jobs", type=_jobs, default=-1, help="worker processes (-1: all cores)")
        each.add_argument("--quiet", action="store_true", help="show no progress")
    command("data", "Show which data files are here, and fetch those that are missing.")
    return top


def _reading_options(command: ArgumentParser) -> None:
    add = command.add_argument_group("reading").add_argument
    add("--window", help="the length of a snapshot: 10min, 1h, 1D, 1W; none for snapshot numbers")
    add(
        "--columns",
        type=_columns,
        metavar="A,B,T[,END]",
        help="by name, or by position from 0; + joins several, as in home1+member1; "
        "only A,B for a folder of edge lists",
    )
    add("--groups", action="store_true", help="A is a group and B a member: link its members")
    add(
        "--groups-by-window",
        action="store_const",
        const="window",
        dest="groups",
        help="the same, for all who are in a group in one window, even at different times",
    )
    add("--time-unit", help="what numeric times count: s, ms, us, ns, min, h, D, W or snapshot")
    add("--timezone", help="the zone of the calendar, such as Europe/Paris (the data's, or UTC)")
    add("--dayfirst", action=BooleanOptionalAction, help="whether 01/02/2024 is in February")
    add("--start", metavar="DATE", help="the date of time 0, or of a folder's first file")
    add("--encoding", help="the code page, such as cp1251")
    add("--delimiter", help="the character between fields")
    add("--header", action=BooleanOptionalAction, help="whether the first row names the columns")
    add("--sheet", help="the sheet of a workbook")
    add("--include-end", action=BooleanOptionalAction, help="whether an interval includes its end")
    add(
        "--drop-invalid",
        action="store_true",
        help="drop rows with no partner, time or weight, and a matrix's entries other than 0 and 1",
    )


def _path(text: str) -> Path:
    return Path(text).expanduser()


def _columns(text: str) -> list[str | int]:
    return [int(name) if name.isdecimal() else name for name in map(str.strip, text.split(","))]


def _penalty(text: str) -> str | float:
    if text.lower() in ("aic", "bic"):
        return text
    if not re.fullmatch(r"\d*\.?\d+", text):
        raise ArgumentTypeError(f"must be aic, bic or a number of at least 0, got {text!r}")
    return float(text)


def _jobs(text: str) -> int:
    if not re.fullmatch(r"[+-]?\d+", text) or int(text) == 0:
        raise ArgumentTypeError(f"must be a number of workers, or -1 for all cores, got {text!r}")
    return int(text)


def _at_least(least: int) -> Callable[[str], int]:
    def number(text: str) -> int:
        if not text.isdecimal() or int(text) < least:
            raise ArgumentTypeError(f"must be a whole number of at least {least}, got {text!r}")
        return int(text)

    return number
