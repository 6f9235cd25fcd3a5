"""Doing what a message says leads to the right network, with nothing more to be said."""

import ast
import gzip
import json
import re
import shlex

import networkx as nx
import pandas as pd
import pytest

from replication_extras.cli.arguments import parser
from replication_extras.readers import ReadError, read_contacts, read_with_notes

OPTION = re.compile(r'(\w+)=("[^"]*"|\[[\d, ]*\]|True|False) \((--[^)]*)\)')
RIGHT = {"ab": "101", "bc": "010"}


def complaint(source, **options):
    """The refusal, or the one doubt."""
    try:
        (doubt,) = read_with_notes(source, **options)[1].doubts
    except ReadError as error:
        return str(error)
    return doubt


def followed(message, condition, options):
    """The options after doing what a message says, from a condition to the end of its clause."""
    clause = re.split(r";|, (?:and|or) |(?<=\)) or ", message[message.index(condition) :])[0]
    left_out = re.findall(r"leave out (\w+)", clause)
    options = {name: value for name, value in options.items() if name not in left_out}
    for name, value, flag in OPTION.findall(clause):
        options[name] = ast.literal_eval(value)
        on_the_command_line = parser().parse_args(["analyse", "file", *shlex.split(flag)])
        assert getattr(on_the_command_line, name) == options[name]
    return options


def cooked(message, source):
    """The frame that a message's lines of Python leave."""
    names = {"frame": source.copy()} if isinstance(source, pd.DataFrame) else {}
    exec("\n".join(line.strip() for line in message.splitlines()[1:]), names)
    return names["frame"]


def table(name, times):
    return "i,j,{}|a,b,{}|b,c,{}|a,b,{}".format(name, *times.split(";"))


@pytest.mark.parametrize(
    ("rows", "options", "condition"),
    [
        # No window, or the wrong one.
        (table("t", "2024-03-01;2024-03-02;2024-03-03"), {}, "pass"),
        (table("t", "2024-03-01 09:10;2024-03-01 10:20;2024-03-01 11:40"), {}, "pass"),
        (table("t", "2023Q4;2024Q1;2024Q2"), {}, "pass"),
        (table("t", "2023-W52;2024-W01;2024-W02"), {}, "pass"),
        (table("t", "0 days 09:00:00;0 days 10:00:00;0 days 11:00:00"), {}, "pass"),
        (table("t", "0.5;1.5;2.5"), {}, "if the times are seconds"),
        (table("t", "2001.5;2002.5;2003.5"), {}, "if the times are years"),
        (table("t", "202111;202112;202201"), {}, "if they are months"),
        (table("t", "202352;202401;202402"), {}, "if they are ISO weeks"),
        (table("t", "202111;202112;202201"), {"window": "1D"}, "if they are months"),
        (table("year", "1990;1991;1992"), {"window": "1D"}, "if they are years"),
        (table("year", "1990;1991;1992"), {"window": "1Y", "start": "1990-01-01"}, "if they are"),
        (table("year", "1990;1991;1992"), {"start": "1990-01-01"}, "if they are"),
        (table("year", "1990;1991;1992"), {"window": "1month"}, "if they are years"),
        (table("t", "1990;1991;1992"), {"start": "1990-01-01"}, "if they are"),
        (table("wave", "1;2;3"), {"window": "1Y"}, "if they number"),
        (table("wave", "1;2;3"), {"window": "1D"}, "if they number"),
        (table("wave", "0;1;2"), {"window": "1Y", "start": "1990-01-01"}, "if they count windows"),
        # Snapshots that are empty by construction.
        (table("year", "1970;1975;1980"), {}, "if they are years"),
        (table("year", "1970;1975;1980"), {"window": "1Y"}, "pass"),
        (table("t", "10;20;30"), {}, "for one snapshot"),
        (table("t", "0;7;14"), {"start": "2024-01-01"}, "if they count days"),
        (table("t", "2024-01-03;2024-01-10;2024-01-17"), {"window": "1D"}, "pass"),
        (table("t", "2024-01-31;2024-02-29;2024-03-31"), {"window": "1W"}, "pass"),
        (table("t", "2024-02;2024-05;2024-08"), {"window": "1month"}, "pass"),
        (table("t", "20;40;60"), {"window": "15s"}, "pass"),
        (
            table("t", "2024-03-24;2024-03-31;2024-04-07"),
            {"window": "1D", "timezone": "Europe/Paris"},
            "pass",
        ),
        # Units.
        (table("day", "0;8;15"), {"window": "1W"}, "if 'day' counts"),
        (table("time_ms", "0;1500;2001"), {"window": "1s"}, "if 'time_ms' counts"),
        (table("t", "45352;45353;45354"), {"window": "1D"}, "for a spreadsheet"),
        (table("t", "01/02/2024;02/02/2024;03/02/2024"), {"window": "1D"}, "pass"),
        # Intervals.
        ("i,j,start,end|a,b,0,1|b,c,1,2|a,b,2,3", {}, "if its end is the first"),
        ("i,j,time,duration|a,b,0,1|b,c,1,1|a,b,2,1", {}, "if it lasts"),
        ("i,j,time,duration|a,b,0,90|b,c,1,20|a,b,2,40", {}, "if not"),
        (
            "i,j,start,duration|a,b,2024-03-01,9|b,c,2024-03-02,9|a,b,2024-03-03,9",
            {"window": "1D"},
            "if it counts seconds",
        ),
        # Rows that are not contacts.
        ("i,j,t,w|a,b,0,1|b,c,0,0|b,c,1,1|a,b,2,1", {}, "pass"),
        ("i,j,t|a,b,0|a,NA,1|b,c,1|a,b,2", {}, "pass"),
        ("i,j,t|a,b,0|a,,1|b,c,1|a,b,2", {}, "pass"),
        ("i,j,t|a,b,0|a,c,|b,c,1|a,b,2", {}, "pass"),
        # Columns.
        (
            "contact_time,day,id1,id2|3600,30,a,b|90000,31,b,c|176400,1,a,b",
            {"window": "1D"},
            "as in",
        ),
        (
            "i,j,day,recorded|a,b,9,2024-01-09|b,c,10,2024-01-10|a,b,11,2024-01-11",
            {"window": "1D"},
            "if 'recorded' holds",
        ),
        ("id,who,what,whom,t|1,a,x,b,0|2,b,y,c,1|3,a,y,b,2", {}, "if 'who' and 'whom'"),
        ("i,j,start,until|a,b,0,0|b,c,1,1|a,b,2,", {}, "if it ends"),
        (table("round", "5;6;7"), {}, "if it is the time"),
    ],
)
def test_following_an_option(saved, histories, rows, options, condition):
    source = saved(rows)
    try:
        message = read_with_notes(source, **options)[1].doubts[0]
    except ReadError as error:
        message = str(error)
    options = followed(message, condition, options)
    assert histories(read_contacts(source, **options)) == RIGHT


@pytest.mark.parametrize(
    ("rows", "names", "options"),
    [
        ("i,j,Year,Month,Day|a,b,2023,12,31|b,c,2024,1,1|a,b,2024,1,2", "'Day'", {"window": "1D"}),
        ("i,j,year,month,day|a,b,2024,1,1|b,c,2024,1,2|a,b,2024,1,3", "'day'", {"window": "1D"}),
        ("i,j,yr,mo,dy|a,b,2024,1,1|b,c,2024,1,2|a,b,2024,1,3", "split", {"window": "1D"}),
        ("i,j,month,year|a,b,12,2023|b,c,1,2024|a,b,2,2024", "split", {"window": "1month"}),
        ("i,j,year,week|a,b,2023,52|b,c,2024,1|a,b,2024,2", "split", {"window": "1W"}),
        (
            "i,j,year,month,day,hour|a,b,2023,12,31,23|b,c,2024,1,1,0|a,b,2024,1,1,1",
            "'hour'",
            {"window": "1h"},
        ),
        (
            'Source,Target,Id,timeset|a,b,0,"<[2001.0, 2001.0]; [2003.0, 2003.0]>"'
            '|b,c,1,"<[2002.0, 2002.0]>"',
            "'timeset' holds Gephi's intervals",
            {},
        ),
        (
            'Source,Target,Id,timeset|a,b,0,"<[2001.0, 2003.0]>"|b,c,1,<[2002.0]>',
            "'timeset' holds Gephi's lists of times",
            {},
        ),
    ],
)
def test_following_a_recipe_for_a_table(saved, histories, rows, names, options):
    message = complaint(source := saved(rows), **options)
    assert names in message and "--columns" not in message
    assert histories(read_contacts(cooked(message, source), **options)) == RIGHT


RECORDS = [{"source": a, "target": b, "time": t} for t, (a, b) in enumerate(["ab", "bc", "ab"])]
GEXF = """<gexf xmlns="http://gexf.net/1.3"><graph mode="dynamic"><edges>
<edge id="0" source="a" target="b"><spells>
<spell start="0" end="0"/><spell start="2" end="2"/></spells></edge>
<edge id="1" source="b" target="c" start="1" end="1"/></edges></graph></gexf>"""
GRAPH = nx.MultiGraph([(r["source"], r["target"], {"time": r["time"]}) for r in RECORDS])
FOREIGN = {
    "records": (json.dumps(RECORDS), "is JSON"),
    "indented records": (json.dumps(RECORDS, indent=2), "is JSON"),
    "columns": (pd.DataFrame(RECORDS).to_json(), "is JSON"),
    "rows": (json.dumps([list(r.values()) for r in RECORDS], indent=1), "is JSON"),
    "rows on lines": ('[["a", "b", 0],\n ["b", "c", 1],\n ["a", "b", 2]]', "is JSON,"),
    "lines": ("\r\n".join(map(json.dumps, RECORDS)), "is JSON Lines"),
    "lines of rows": ("\n".join(json.dumps([*r.values()]) for r in RECORDS), "is JSON Lines"),
    "graph": (json.dumps({"nodes": [], "links": RECORDS}).encode("utf-16"), "graph in JSON"),
    "intervals": ('{"a": {"b": [[0, 0], [2, 2]]}, "b": {"c": [[1, 1]]}}', "is JSON"),
    "GEXF": (GEXF, "is GEXF"),
    "declared GEXF": ('\ufeff<?xml version="1.0"?>\n' + GEXF, "is GEXF"),
    "GraphML": ("\n".join(nx.generate_graphml(GRAPH)), "is GraphML"),
    "XML": (pd.DataFrame(RECORDS).to_xml(parser="etree", index=False), "is XML"),
    "KONECT": (
        "% sym dynamic\n1 2 +1 0\n2 1 -1 1\n2 3 +1 1\n2 3 -1 2\n1 2 +1 2\n",
        "KONECT's dynamic format",
    ),
    "directed KONECT": (
        "% asym dynamic\n1 2 +1 2\n1 2 +1 0\n1 2 -1 1\n2 3 +1 1\n3 2 +1 1\n2 3 -1 1\n3 2 -1 2\n",
        "KONECT's dynamic format",
    ),
}


@pytest.mark.parametrize("form", FOREIGN)
def test_other_formats_are_named_and_their_recipes_work(write, histories, form):
    content, name = FOREIGN[form]
    message = complaint(path := write(content, "it's.txt"))
    assert name in message
    assert list(histories(read_contacts(cooked(message, path))).values()) == ["101", "010"]


@pytest.mark.parametrize(
    ("content", "name"),
    [
        (gzip.compress(json.dumps(RECORDS).encode()), "is JSON"),
        (b"PAR1\x15\x04\x00", "is a Parquet file"),
        (gzip.compress(b"RDX3\nX\n\0\0"), "is an R data file"),
        ('*Vertices 2\n1 "a" 0.1 0.2\n2 "b" 0.3 0.4\n', "is a Pajek network"),
        ("%%MatrixMarket matrix coordinate real general\n3 3 1\n1 2 5\n", "Matrix Market"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_more_formats_are_named(write, content, name):
    assert name in complaint(write(content))


@pytest.mark.parametrize("label", ["[a]", "{a}", "<a>", "[[a]]"])
def test_a_label_in_brackets_is_not_another_format(write, label):
    assert read_contacts(write(f"{label},b,0\n{label},b,1\n")).nodes[0] in (label, "b")


def test_konects_removals_are_never_contacts_in_silence(write):
    rows = "1 2 +1 1299974400\n2 3 +1 1300060800\n1 2 -1 1300406400\n"
    assert "always 1 or -1" in complaint(write(rows), window="1D")
    message = complaint(write("% sym dynamic\n" + rows), window="1D", columns=[0, 1, 3])
    assert "KONECT's dynamic format" in message


@pytest.mark.parametrize(
    "name", ["Id", "edge.id", "row", "#", "", "Unnamed: 0", "No.", "interaction_id"]
)
def test_an_id_is_never_the_time(saved, name):
    message = complaint(saved(f"Source,Target,Type,{name},Weight|a,b,x,0,1|b,c,x,1,5|a,c,x,7,2"))
    assert "has no times" in message and not OPTION.search(message)


def test_row_numbers_under_any_name_are_not_the_time(write):
    rows = [f"n{k},n{k % 3 + 20},{k + 1}\n" for k in range(12)]
    for header in "", "source,target,X\n":
        assert "only numbers the rows" in complaint(write(header + "".join(rows)))
        assert "may only number the rows" in complaint(write(header + "".join(rows[:5])))
    assert len(read_contacts(write("source,target,t\n" + "".join(rows)))) == 12


def test_an_id_beside_a_time_with_an_unknown_name(saved):
    _, reading = read_with_notes(saved("Id,Source,Target,round|0,a,b,5|1,b,c,5|2,a,b,6"))
    assert reading.columns == ("Source", "Target", "round")


@pytest.mark.parametrize(
    "rows",
    [
        "i,j,month,day|a,b,1,31|a,b,2,1",
        "i,j,time,day|a,b,900,1|a,b,800,2",
        "a,b,2023,12,31|a,b,2024,1,1",
        "source,sender,target,weight,t|a,x,b,1,0",
        "who,what,whom,t|a,x,p,0|b,y,q,1",
    ],
)
def test_advice_picks_no_column_that_is_in_doubt(write, rows):
    message = complaint(write(rows.replace("|", "\n")))
    assert "--columns" in message and not OPTION.search(message)


@pytest.mark.parametrize(
    ("rows", "window", "doubt"),
    [
        (table("day", "30;31;1"), None, "starts again from 1"),
        (table("month", "11;12;1"), None, "starts again from 1"),
        ("i,j,year,quarter|a,b,2023,4|a,b,2024,1", None, "without 'quarter'"),
        ("a,b,1709251200,1709251900|b,c,1709251201,1709251900", "1h", "if it ends at its column 3"),
        ("i,j,t|4.47912E+11,7,0|4.47912E+11,8,1", None, "a spreadsheet has rounded"),
        ("x,y|a,b,0|a,b,1", None, "skipped 1 line"),
    ],
)
def test_a_weak_choice_is_doubted(write, rows, window, doubt):
    assert doubt in complaint(write(rows.replace("|", "\n")), window=window)


def test_pandas_own_header_is_doubted(write, histories):
    path = write(pd.DataFrame([record.values() for record in RECORDS]).to_csv(index=False))
    options = {"columns": [0, 1, 2]}
    options = followed(complaint(path, **options), "if it is a header", options)
    assert histories(read_contacts(path, **options)) == RIGHT


@pytest.mark.parametrize(
    ("header", "times", "options", "condition"),
    [
        ("onset,terminus", [1970, 1975, 1980, 1985], {}, "if they are years"),
        ("start,end", [10, 20, 30], {}, "for one snapshot"),
        ("start,end", ["2024Q1", "2024Q2", "2024Q3"], {"window": "1D"}, "pass"),
    ],
)
def test_intervals_in_steps_longer_than_a_snapshot(
    saved, histories, header, times, options, condition
):
    longer = header == "onset,terminus"
    spells = [(pair, k) for k, pair in enumerate(["a,b", "b,c", "a,b"])] * 4
    rows = [f"{pair},{times[k]},{times[k + longer]}" for pair, k in spells]
    source = saved("|".join([f"i,j,{header}", *rows]))
    message = complaint(source, **options)
    assert "repeat another by construction" in message
    assert histories(read_contacts(source, **followed(message, condition, options))) == RIGHT
