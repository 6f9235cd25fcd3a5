"""The same contacts, saved in many ways; and files that cannot be read."""

import bz2
import dataclasses
import gzip
import io
import json
import zipfile

import openpyxl
import pandas as pd
import pytest

from replication_extras.readers import (
    ReadError,
    ReadWarning,
    limits,
    read_contacts,
    read_with_notes,
)

HEADER = "source,target,time\n"
ROWS = "Ann,Zoë,2024-03-01 10:00\nBob,Ann,2024-03-02 11:30\nZoë,Bob,2024-03-14 09:00\n"
CLEAN = HEADER + ROWS
LINKS = [["2024-03-01", "Ann", "Zoë"], ["2024-03-02", "Ann", "Bob"], ["2024-03-14", "Bob", "Zoë"]]


def links(path, **options):
    return read_contacts(path, "1D", **options).to_pandas().astype(str).to_numpy().tolist()


def zipped(members):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return out.getvalue()


def workbook(**sheets):
    book, out = openpyxl.Workbook(), io.BytesIO()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(out)
    return out.getvalue()


CELLS = [["Study"], [], ["From", "To", "Date"]] + [[a, b, pd.Timestamp(t)] for t, a, b in LINKS]
SAVED = {
    "clean": CLEAN,
    "no header": ROWS,
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")},
    "byte-order mark, no header": ROWS.encode("utf-8-sig"),
    "separate accent": CLEAN.replace("ë", "e\u0308", 1),
    **{f"delimiter {d!r}": CLEAN.replace(",", d) for d in (";", "\t", "|", " ", " , ")},
    **{f"line end {e!r}": CLEAN.replace("\n", e) for e in ("\r\n", "\r", "\n\n", ",\n", "\n,,\n")},
    "line of spaces": CLEAN.replace("\n", "\n  \n"),
    "title": "Contacts, spring 2024\n\n" + CLEAN,
    "title, no header": "Contacts\n" + ROWS,
    "export details": "Exported,2024-04-01,by Ann\n,,\n" + CLEAN,
    "separator line": "sep=;\n" + CLEAN.replace(",", ";"),
    "comments": "# made by hand\n" + CLEAN.replace("\nBob", "\n% later, 2024, 3\nBob"),
    "header case": " Source ,TARGET, Time\n" + ROWS,
    "unknown names": "who,whom,moment\n" + ROWS,
    "quoted": '"' + CLEAN.replace(",", '","').replace("\n", '"\n"')[:-1],
    "date and clock apart": "from,to,date,time\n" + ROWS.replace(" ", ","),
    "gzip": gzip.compress(CLEAN.encode("utf-16")),
    "zip": zipped({"a/contacts.csv": CLEAN, "__MACOSX/a/._contacts.csv": "?"}),
    "Network Repository": zipped({"readme.html": "<html>", "a.edges": ROWS}),
    "Netzschleuder": zipped({"nodes.csv": "0", "edges.csv": "# source, target, time\n" + ROWS}),
    "xlsx": workbook(About=[["A study"]], Contacts=CELLS),
}


@pytest.mark.parametrize("form", SAVED)
def test_saved_forms_read_alike(write, form):
    assert links(write(SAVED[form])) == LINKS


def test_western_text_is_read_with_a_warning_that_the_option_silences(write):
    path = write(CLEAN.encode("cp1252"))
    with pytest.warns(ReadWarning, match="Western Windows text"):
        assert links(path) == LINKS
    assert links(path, encoding="cp1252") == LINKS


def test_options_settle_encoding_delimiter_and_sheet(write):
    cyrillic = write(CLEAN.replace("Zoë", "Юлия").encode("cp1251"))
    with pytest.raises(ReadError, match=r"line 2: .*--encoding"):
        links(cyrillic)
    assert links(cyrillic, encoding="cp1251")[0] == ["2024-03-01", "Ann", "Юлия"]
    assert links(write(CLEAN.replace(",", "~")), delimiter="~") == LINKS
    book = write(workbook(March=CELLS, Part=CELLS[:4]))
    with pytest.raises(ReadError, match=r"'March', 'Part'.*--sheet March"):
        links(book)
    assert links(book, sheet="Part") == LINKS[:1]


def test_the_reading_accounts_for_every_row(write):
    path = write("i;j;w;t\né;b;1;0\nb;é;1;5\nb;b;1;7\nB;b;1;60\n".encode("cp1252"))
    _, reading = read_with_notes(path, "1min")
    assert reading.lines()[:4] == [
        f"Input: {path} (text, cp1252, separated by semicolons, with a header)",
        "Columns: source = i, target = j, time = t",
        "Times: relative seconds, windows of 1min",
        "Rows: 4 read, 1 merged as repeats, 1 dropped as self-loops",
    ]
    notes = json.loads(json.dumps(dataclasses.asdict(reading)))["notes"]
    assert "--encoding" in notes[0]
    assert notes[1:] == ["labels that differ only slightly stay apart: 'B', 'b'", "not used: 'w'"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", ": is empty"),
        (HEADER, ": has a header but no contacts"),
        ("a,b\nb,c\n", ", line 1: expected source, target and time"),
        (CLEAN + "\n\nAnn,Bob,soon\n", ", line 7: 'soon' is not a date"),
        (CLEAN + "Ann,Bob,today\n", ", line 5: 'today' is not a date"),
        (CLEAN + "Ann,Bob,2024-02-30 10:00\n", ", line 5: '2024-02-30 10:00' is not a date"),
        (CLEAN + "Ann,Bob,2024-03-01 10:00Z\n", ", line 2: '2024-03-01 10:00' has no time zone"),
        (CLEAN + "Ann,Bob\n", ", line 5: the time is missing"),
        (CLEAN + ",,\nAnn, ,2024-03-01\n", ", line 6: a node is missing"),
        (CLEAN + "Lee, Ann,Bob,2024-03-01\n", ", line 5: the row has more fields"),
        (CLEAN + "a,b,c,d,e,f\n", ", line 5: the row has more fields"),
        (HEADER + "a,b,c,d,e,f\n" + ROWS, ", line 2: the row has more fields"),
        (CLEAN + 'Ann,"Bob,2024-03-01\n' + ROWS, ", line 5: a quotation mark"),
        (CLEAN + '"Ann,Bob,2024-03-01\nAnn",Bob,2024-03-01\n', ", line 5: a quotation mark"),
        (HEADER + '"A\nB",C,1\nA,C,inf\n', ", line 4: 'inf' is "),
        ("Ann,Bob,soon\n" + ROWS, ", line 1: 'soon' is not a date"),
        ("1 2\n1 2 100\n2 3 200\n1 3 300\n", ", line 1: the time is missing"),
        (CLEAN.encode() + b"Zo\xeb,Bob,2024-03-01\n", ", line 5: is not utf-8 text"),
        ("0," * 2500, ": has 2,501 columns"),
        (CLEAN + "\0\0", ", line 5: holds a NUL byte"),
        (gzip.compress(CLEAN.encode(), mtime=0)[:-9], ": cannot be opened"),
        (bz2.compress(CLEAN.encode()), ": is not gzip or zip"),
        ("<!DOCTYPE html><p>Not found", ": is a web page"),
        (zipped({"a.csv": CLEAN, "b.csv": CLEAN}), ": the archive should hold one table"),
        (zipped({"xl/workbook.xml": "<"}), ": the workbook is damaged"),
        (workbook(Data=[*CELLS, [], ["Ann", "Bob", "?"]]), ", line 8: the time is missing"),
    ],
    ids=lambda value: value if isinstance(value, str) and value[:1] in ":," else "",
)
def test_bad_files_get_the_file_the_line_and_the_cause(write, content, message):
    path = write(content)
    with pytest.raises(ReadError) as caught:
        links(path)
    assert str(caught.value).startswith(f"{path}{message}")


@pytest.mark.parametrize("time", ["1709287200", "2024-03-01 10:00:00"])
def test_rows_far_below_the_first_ones_are_checked(write, time):
    text = HEADER + f"a,b,{time}\n" * 5000
    net = read_contacts(write(f"{text}a long name,a long name too,{time}.250000000\n"), "1D")
    assert list(net.nodes) == ["a", "a long name", "a long name too", "b"]
    for bad in "2024-13-01 10:00:00", "2024", "now", "é":
        if bad != "2024" or "-" in time:
            with pytest.raises(ReadError, match=f"line 5002: '{bad}' is not a"):
                links(write(f"{text}a,b,{bad}\n"))


def test_a_missing_path(tmp_path):
    with pytest.raises(FileNotFoundError, match=r"absent\.csv: no such file"):
        read_contacts(tmp_path / "absent.csv")


@pytest.mark.parametrize("pack", [bytes, gzip.compress, lambda data: zipped({"a.csv": data})])
def test_the_limit_on_unpacked_size(write, monkeypatch, pack):
    path = write(pack((HEADER + ROWS * 100).encode()))
    monkeypatch.setattr(limits, "MAX_BYTES", 10_000)
    assert links(path) == LINKS
    monkeypatch.setattr(limits, "MAX_BYTES", 5_000)
    with pytest.raises(ReadError, match="larger than the limit"):
        links(path)


def test_the_limits_on_workbooks_and_nodes(write, monkeypatch):
    monkeypatch.setattr(limits, "MAX_WORKBOOK_BYTES", 1000)
    monkeypatch.setattr(limits, "MAX_NODES", 2)
    with pytest.raises(ReadError, match="larger than the limit"):
        links(write(SAVED["xlsx"]))
    with pytest.raises(ReadError, match="more nodes than the limit of 2"):
        links(write("a,b,0\na,c,1\n"))


def test_contacts_above_a_header_are_not_taken_for_a_title(write):
    with pytest.raises(ReadError, match="line 4: 'time' is not a date"):
        links(write(ROWS + CLEAN))
