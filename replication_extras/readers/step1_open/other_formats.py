"""Formats that are not read. Each is named, with a way to turn it into a table."""

from __future__ import annotations

import re
from pathlib import Path

from replication_extras.readers.errors import Problem

_LOAD_JSON = "import json, pathlib; data = json.loads(pathlib.Path(PATH).read_bytes())"
_PROLOG = rb"(?is)\s*(?:<\?xml[^>]*>\s*)?(?:<!--.*?-->\s*)?"

# How a file begins, what to say, and the lines of Python that load it. The first match counts.
BINARY: list[tuple[bytes, str, list[str]]] = [
    (
        rb"BZh\d1AY|\xfd7zXZ|7z\xbc|\x28\xb5\x2f\xfd|Rar!\x1a",
        "is not gzip or zip; unpack it first",
        [],
    ),
    (rb"(?s).{257}ustar *\0", "is a tar archive; unpack it first", []),
    (rb"\xd0\xcf\x11\xe0", "is an old or encrypted Excel workbook; save it as xlsx or CSV", []),
    (rb"PAR1\x15", "is a Parquet file", ["frame = pd.read_parquet(PATH)"]),
    (rb"ARROW1\0", "is a Feather file", ["frame = pd.read_feather(PATH)"]),
    (rb"RDX\d\n|X\n\0\0\0", "is an R data file; save its table with write.csv", []),
]
TEXT: list[tuple[bytes, str, list[str]]] = [
    (
        rb'\s*(?:\{ *"[^\n]*\}[ \t]*\n\s*\{ *"|\[[^\n]*,[^\n]*\][ \t]*\n\s*\[)',
        "is JSON Lines, not a table",
        ["frame = pd.read_json(PATH, lines=True, dtype=False)"],
    ),
    (
        rb'(?s)\s*\{\s*"(?:directed|multigraph|graph|nodes|links|edges)"\s*:',
        "is a graph in JSON, not a table",
        [_LOAD_JSON, 'frame = pd.json_normalize(data.get("links") or data["edges"])'],
    ),
    (
        rb'\s*(?:\{\s*"[^"]*"\s*:\s*){2}\[\s*\[',
        "is JSON, not a table. It seems to list each pair's intervals",
        [
            _LOAD_JSON,
            "rows = [(a, b, *span) for a in data for b in data[a] for span in data[a][b]]",
            'frame = pd.DataFrame(rows, columns=["source", "target", "start", "end"])',
        ],
    ),
    (
        rb'\s*(?:\{\s*"[^"]*"\s*:|\[\s*(?:\{\s*"|\[\s*["\d]))',
        "is JSON, not a table. This loads it, if it holds plain records or columns",
        ["frame = pd.read_json(PATH, dtype=False)"],
    ),
    (
        _PROLOG + rb"<gexf",
        "is GEXF, a kind of XML, not a table",
        [
            'import xml.etree.ElementTree as xml; edges = xml.parse(PATH).findall(".//{*}edge")',
            'spells = [(e, s) for e in edges for s in e.findall(".//{*}spell") or [e]]',
            "frame = pd.DataFrame([edge.attrib | spell.attrib for edge, spell in spells])",
        ],
    ),
    (
        _PROLOG + rb"<graphml",
        "is GraphML, a kind of XML, not a table",
        ["import networkx as nx; frame = nx.to_pandas_edgelist(nx.read_graphml(PATH))"],
    ),
    (_PROLOG + rb"<(?:!doctype html|html)", "is a web page, not a table; export it as CSV", []),
    (
        rb"(?i)\s*(?:<\?xml|<!doctype|<[a-z][\w:]*(?: [^<>]*)?>\s*<[a-z])",
        "is XML, not a table. This loads it, if its root holds one element for each contact",
        ['frame = pd.read_xml(PATH, parser="etree", dtype=str)'],
    ),
    (rb"(?i)\s*\*(?:network|vertices) ", "is a Pajek network; export its edges as CSV", []),
    (rb"%%MatrixMarket", "is one Matrix Market matrix, which has no times", []),
]


def refuse_formats(formats: list[tuple[bytes, str, list[str]]], data: bytes, path: Path) -> None:
    """Stop if the data begins as one of these formats does."""
    for signature, message, recipe in formats:
        if re.match(signature, data[: 2**16]):
            lines = [line.replace("PATH", repr(str(path))) for line in recipe]
            raise Problem(message, recipe=lines)
