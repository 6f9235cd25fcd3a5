"""Formats other than delimited text. Each is turned into a table, or refused by name."""

from __future__ import annotations

import csv
import io
import json
import re
import warnings
from collections.abc import Callable
from datetime import timedelta
from itertools import islice
from typing import Any
from xml.etree import ElementTree

import pandas as pd

from replication_extras.readers.errors import Problem, option, quote

Fields = dict[Any, Any]
_SHEET_ROWS = 2**20
# Cells such as <[2001, 2003]>, in a table that has no plain column of times beside them.
_TIMESETS = rb'(?is)(?![^\n]*\b(?:time|date|start|year|day)\b).*[,;\t]"?<[\[(]-?(?:\d|Inf)'


def as_table(data: bytes, formats: list[Format]) -> tuple[str, pd.DataFrame] | None:
    """The format's name and the table, if the data begins as one of these formats does."""
    for signature, name, way in formats:
        if not re.match(signature, data[: 2**16]):
            continue
        if isinstance(way, str):
            raise Problem(f"is {name}; {way}")
        try:
            return name, way(data)
        except ImportError:
            raise Problem(f"is {name}, which needs PyArrow: pip install pyarrow") from None
        except Exception as error:  # each parser has its own errors, and so has each odd shape
            raise Problem(f"is {name}, but damaged or not a list of contacts ({error})") from None
    return None


def sheet_as_csv(packed: bytes, sheet: str | None) -> tuple[bytes, str]:
    """The text and the sheet's name. Each row is a line, so messages give its row numbers."""
    import openpyxl  # slow to import, and seldom needed

    out = io.StringIO()
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            book = openpyxl.load_workbook(io.BytesIO(packed), read_only=True, data_only=True)
            for page in book.worksheets:
                page.reset_dimensions()
            sheet = _choose_sheet(book.worksheets, sheet)
            csv.writer(out, lineterminator="\n").writerows(
                map(_as_text, row) for row in islice(book[sheet].values, _SHEET_ROWS)
            )
    except Problem:
        raise
    except Exception as error:  # openpyxl lets through whatever its XML parsing raises
        raise Problem(f"the workbook is damaged ({error}); save it again") from None
    return out.getvalue().encode(), sheet


def _choose_sheet(pages: list[Any], wanted: str | None) -> str:
    """The sheet asked for, or the only one wide enough to hold contacts."""
    widths = {
        page.title: max((len(row) - row.count(None) for row in islice(page.values, 100)), default=0)
        for page in pages
    }
    tables = [title for title, width in widths.items() if width >= min(3, max(widths.values()))]
    if wanted in widths or (wanted is None and len(tables) == 1):
        return wanted or tables[0]
    raise Problem(
        f"the sheets are {', '.join(map(quote, widths))}; "
        f"choose one, as in {option('sheet', tables[0])}"
    )


def _as_text(cell: Any) -> str:
    if isinstance(cell, timedelta):  # Python writes a short one as it does a time of day
        return str(pd.Timedelta(cell))
    return "" if cell is None else str(cell).replace("\n", " ").replace("\r", "")


def _json(data: bytes) -> pd.DataFrame:
    """Records, rows or columns, whole or one to a line; a graph; or each pair's intervals."""
    as_written: Fields = {"parse_int": str, "parse_float": str}
    try:
        content = json.loads(data, **as_written)
    except json.JSONDecodeError as error:
        if error.msg != "Extra data":
            raise
        content = [json.loads(line, **as_written) for line in data.splitlines() if line.strip()]
    if isinstance(content, dict):
        if "nodes" in content:
            return _graph(content["nodes"], content["links" if "links" in content else "edges"])
        if "data" in content:
            return pd.DataFrame(content["data"], columns=content.get("columns"))
        if re.match(rb'\s*(?:\{\s*"[^"]*"\s*:\s*){2}\[', data):
            rows = [(a, b, *span) for a in content for b in content[a] for span in content[a][b]]
            return pd.DataFrame(rows, columns=["source", "target", "start", "end"])
    return pd.DataFrame(content)


def _xml(data: bytes) -> pd.DataFrame:
    """GraphML or GEXF; or else a root with one element for each contact."""
    root = ElementTree.fromstring(data.decode().lstrip())
    if root.find("{*}graph") is None:
        return pd.DataFrame([row.attrib | {cell.tag: cell.text for cell in row} for row in root])

    def described(kind: str) -> list[Fields]:
        keys = root.findall("{*}key") + root.findall(f".//{{*}}attributes[@class='{kind}']/*")
        titles = {key.get("id"): key.get("attr.name", key.get("title")) for key in keys}
        rows = []
        for element in root.findall(f".//{{*}}{kind}"):
            values = element.findall("{*}data") + element.findall("*/{*}attvalue")
            own = {titles[v.get("key", v.get("for"))]: v.get("value", v.text) for v in values}
            spells = element.findall("*/{*}spell") if kind == "edge" else []
            rows += [own | element.attrib | spell.attrib for spell in spells or [element]]
        return rows

    edges = described("edge")
    if root.tag.endswith("gexf") and any(edge.keys() & {"start", "end"} for edge in edges):
        edges = [{"start": "-Inf", "end": "Inf"} | edge for edge in edges]
    return _graph(described("node"), edges)


def _graph(nodes: list[Fields], edges: list[Fields]) -> pd.DataFrame:
    """The edges, with the source and the target first, and the nodes' ids and names in ``attrs``.

    Nodes go by name if each has its own, since igraph and others number them anew in each file.
    """
    names = {v.get("id", str(k)): v.get("name", v.get("label")) for k, v in enumerate(nodes)}
    name_of = names if len({*names.values()} - {None}) == len(names) else {v: v for v in names}
    ends = [{end: name_of.get(e[end], e[end]) for end in ("source", "target")} for e in edges]
    table = pd.DataFrame(ends, columns=["source", "target"])
    table = table.join(pd.DataFrame(edges).drop(columns=table.columns, errors="ignore"))
    table.attrs = {"ids": {label: node for node, label in name_of.items()}, "names": names}
    return table


UNPACK = "unpack it first, or if it is an R data file, save its table with write.csv"
# How a file begins, its name, and how to read it or what to do instead. The first match counts.
Format = tuple[bytes, str, Callable[[bytes], pd.DataFrame] | str]
BINARY: list[Format] = [
    (rb"BZh\d1AY|\xfd7zXZ|7z\xbc|\x28\xb5\x2f\xfd|Rar!\x1a", "not gzip or zip", UNPACK),
    (rb"(?s).{257}ustar *\0", "a tar archive", "unpack it first"),
    (rb"\xd0\xcf\x11\xe0", "an old or encrypted Excel workbook", "save it as xlsx or CSV"),
    (rb"RDX\d\n|X\n\0\0\0", "an R data file", "save its table with write.csv"),
    (rb"PAR1\x15", "Parquet", lambda data: pd.read_parquet(io.BytesIO(data))),
    (rb"ARROW1\0", "Feather", lambda data: pd.read_feather(io.BytesIO(data))),
]
TEXT: list[Format] = [
    (rb'\s*(?:\{\s*"[^"]*"\s*:|\[\s*(?:\{\s*"|\[\s*["\d])|\[.*,.*\][ \t]*\n\s*\[)', "JSON", _json),
    (rb"(?i)\s*(?:<[?!][^>]*>\s*)*<(?:!doctype )?html", "a web page", "export it as CSV"),
    (rb"(?i)\s*(?:<\?xml|<!--|<!doctype|<[a-z][\w:]*(?:\s[^<>]*)?>\s*<[a-z])", "XML", _xml),
    (rb"\s*%\s*\w+\s+dynamic\s", "KONECT's dynamic format", "write each link's onset and terminus"),
    (_TIMESETS, "a table of Gephi's time sets", "export the graph as GEXF"),
    (rb"(?i)\s*\*(?:network|vertices) ", "a Pajek network", "export its edges as CSV"),
    (rb"%%MatrixMarket", "in Matrix Market format", "save it as a plain matrix, or as CSV"),
]
