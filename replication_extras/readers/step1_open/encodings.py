"""Find a text's encoding, and rewrite it as UTF-8."""

from __future__ import annotations

import codecs
import re

from replication_extras.readers.account import Notes
from replication_extras.readers.errors import Problem, option, quote

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}


def check_encoding(name: str) -> None:
    """Refuse an option ``encoding`` that names no code page."""
    try:
        "a".encode(name)
    except (LookupError, ValueError):
        example = option("encoding", "cp1250")
        raise Problem(f"unknown encoding {quote(name)}; pass one like {example}") from None


def decode(data: bytes, encoding: str | None, notes: Notes) -> tuple[bytes, str]:
    """The text as UTF-8, and the encoding that it had. A byte-order mark overrules ``encoding``."""
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    encoding = marked or encoding or _unmarked(data, notes)
    if encoding != "utf-8" or not data.isascii():
        try:
            data = data.decode(encoding).lstrip("\ufeff").encode()
        except UnicodeError as error:
            raise Problem(
                f"is not {encoding} text; save it as UTF-8, or name its code page, "
                f"as in {option('encoding', 'cp1251')} for Cyrillic, or gbk for Chinese, "
                "cp932 for Japanese and cp949 for Korean",
                line=data.count(b"\n", 0, getattr(error, "start", 0)) + 1,
            ) from None
    if (nul := data.find(b"\0")) >= 0:
        raise Problem(
            "holds a NUL byte, so it is binary or damaged; export it as CSV",
            line=data.count(b"\n", 0, nul) + 1,
        )
    return data, encoding


def _unmarked(data: bytes, notes: Notes) -> str:
    """The encoding of text without a byte-order mark; UTF-8 unless another is evident."""
    head = data[:4096]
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
            notes.doubt(
                "not UTF-8, so read as Western Windows text; if names look wrong, "
                f"pass the code page, as in {option('encoding', 'cp1250')} for Central Europe, "
                "and if not, cp1252"
            )
            return "cp1252"
    return "utf-8"
