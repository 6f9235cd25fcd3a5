"""Turn a file, whatever its packing and encoding, into UTF-8 text."""

from __future__ import annotations

import codecs
import csv
import gzip
import io
import re
import warnings
import zipfile
import zlib
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path, PurePosixPath
from typing import Any

from replication.readers import limits
from replication.readers.errors import Problem, option, quote
from replication.readers.reading import Options

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_FOREIGN = {
    rb"BZh\d1AY|\xfd7zXZ|7z\xbc|\x28\xb5\x2f\xfd|Rar!\x1a": "is not gzip or zip; unpack it first",
    rb"(?s).{257}ustar *\0": "is a tar archive; unpack it first",
    rb"\xd0\xcf\x11\xe0": "is an old or encrypted Excel workbook; save it as xlsx or CSV",
    rb"(?i)\s*<(!doctype|html|\?xml)": "is a web page or XML, not a table; export it as CSV",
}
_EDGE_LIST = re.compile(
    r"edges\.csv|.*\.edges|out\..*"
)  # Netzschleuder, Network Repository, KONECT
_DAMAGE = (OSError, EOFError, zlib.error, zipfile.BadZipFile, RuntimeError, ValueError)
_SHEET_ROWS = 2**20


@dataclass
class Text:
    """A file's content as UTF-8 with Unix line ends, and what it was before."""

    data: bytes
    format: str
    encoding: str | None = None  # None for a workbook, whose cells are rewritten as CSV
    path: Path | None = None  # if the file itself is UTF-8 text
    notes: list[str] = field(default_factory=list)


def load(path: Path, options: Options) -> Text:
    """Unpack and decode a file, going by its content and not its name."""
    if not path.exists():
        raise FileNotFoundError(f"{path}: no such file or folder")
    try:
        _check_size(path.stat().st_size, limits.MAX_BYTES)
        text = Text(path.read_bytes(), "text", path=path.absolute() if path.is_file() else None)
        if text.data.startswith(b"\x1f\x8b"):
            text = Text(_gunzip(text.data), "gzipped text")
        elif text.data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            text = _unzip(text.data, options.sheet)
    except _DAMAGE as error:
        raise Problem(f"cannot be opened ({error}); copy or export it again") from None
    for signature, advice in _FOREIGN.items():
        if re.match(signature, text.data[:512]):
            raise Problem(advice)
    if not text.format.startswith("xlsx"):
        _decode(text, options.encoding)
    if b"\r" in text.data:
        text.data = text.data.replace(b"\r\n", b"\n")
    if b"\r" in text.data or text.encoding != "utf-8":
        text.data, text.path = text.data.replace(b"\r", b"\n"), None
    return text


def _check_size(size: int, limit: int) -> None:
    if size > limit:
        raise Problem(
            f"is larger than the limit of {limit / 2**30:g} GiB once unpacked; "
            "keep only the source, target and time columns, or a shorter period, as CSV"
        )


def _gunzip(packed: bytes) -> bytes:
    """Gzip does not state a reliable size, so a large file is measured before it is kept."""
    with gzip.GzipFile(fileobj=io.BytesIO(packed)) as stream:
        data = stream.read(limits.MAX_BYTES // 16)
        size = len(data)
        while chunk := stream.read(2**20):
            size += len(chunk)
            _check_size(size, limits.MAX_BYTES)
        if size == len(data):
            return data
        stream.seek(0)
        return stream.read(size)


def _unzip(packed: bytes, sheet: str | None) -> Text:
    with zipfile.ZipFile(io.BytesIO(packed)) as archive:
        if "xl/workbook.xml" in archive.namelist():
            _check_size(sum(m.file_size for m in archive.infolist()), limits.MAX_WORKBOOK_BYTES)
            return _workbook(packed, sheet)
        names = {m: PurePosixPath(m.filename).name.lower() for m in archive.infolist()}
        members = [m for m in names if not m.is_dir() and not re.match(r"\.|readme", names[m])]
        members = [m for m in members if _EDGE_LIST.fullmatch(names[m])] or members
        if len(members) != 1:
            listed = ", ".join(quote(m.filename) for m in members[:5]) or "none"
            raise Problem(
                f"the archive should hold one table, but has {len(members)} ({listed}); "
                "unpack it and pass the file of contacts, or the folder of matrices"
            )
        _check_size(members[0].file_size, limits.MAX_BYTES)
        with archive.open(members[0]) as stream:
            data = stream.read(members[0].file_size)
        return Text(data, f"zipped text {quote(members[0].filename)}")


def _workbook(packed: bytes, sheet: str | None) -> Text:
    """One sheet as CSV, a line for each row, so that messages give the sheet's row numbers."""
    import openpyxl  # slow to import, and seldom needed

    out = io.StringIO()
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            book = openpyxl.load_workbook(io.BytesIO(packed), read_only=True, data_only=True)
            for page in book.worksheets:
                page.reset_dimensions()
            sheet = _choose_sheet(book.worksheets, sheet)
            csv.writer(out).writerows(
                ["" if cell is None else str(cell).replace("\n", " ") for cell in row]
                for row in islice(book[sheet].values, _SHEET_ROWS)
            )
    except Problem:
        raise
    except Exception as error:  # openpyxl lets through whatever its XML parsing raises
        raise Problem(f"the workbook is damaged ({error}); save it again") from None
    return Text(out.getvalue().encode(), f"xlsx sheet {quote(sheet)}")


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


def _decode(text: Text, encoding: str | None) -> None:
    data = text.data
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    text.encoding = encoding = marked or encoding or _unmarked(text)
    if encoding != "utf-8" or not data.isascii():
        try:
            text.data = data.decode(encoding).lstrip("\ufeff").encode()
        except LookupError:
            raise Problem(
                f"unknown encoding {quote(encoding)}; pass one like {option('encoding', 'cp1250')}"
            ) from None
        except UnicodeError as error:
            raise Problem(
                f"is not {encoding} text; save it as UTF-8, or name its code page, "
                f"as in {option('encoding', 'cp1251')}",
                line=data.count(b"\n", 0, getattr(error, "start", 0)) + 1,
            ) from None
    if (nul := text.data.find(b"\0")) >= 0:
        raise Problem(
            "holds a NUL byte, so it is binary or damaged; export it as CSV",
            line=text.data.count(b"\n", 0, nul) + 1,
        )


def _unmarked(text: Text) -> str:
    """The encoding of text without a byte-order mark; UTF-8 unless another is evident."""
    data, head = text.data, text.data[:4096]
    for half, name in (head[1::2], "utf-16-le"), (head[::2], "utf-16-be"):
        if half.count(0) > max(len(half) / 3, 0.9 * head.count(0)):
            return name
    if data.isascii():
        return "utf-8"
    # Western text has accents among plain letters. Longer runs are another script, and
    # valid UTF-8 sequences beside invalid ones are a mixture: both need the user's word.
    try:
        data.decode()
    except UnicodeError:
        if data.decode("utf-8", "ignore").isascii() and not re.search(rb"[\x80-\xff]{4}", data):
            text.notes.append(
                "not UTF-8, so read as Western Windows text; if names look wrong, "
                f"pass the code page, as in {option('encoding', 'cp1250')}"
            )
            return "cp1252"
    return "utf-8"
