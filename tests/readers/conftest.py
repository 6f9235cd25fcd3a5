import ast
import csv
import io
import itertools
import re
import shlex
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

from replication_extras.cli.arguments import parser
from replication_extras.readers import ReadError, read_with_notes

OPTION = re.compile(r'(\w+)=("[^"]*"|\[[\d, "+]*\]|True|False) \((--[^)]*)\)')


@pytest.fixture
def cases():
    """A folder of small synthetic inputs, each of which stands for a kind of fault."""
    return Path(__file__).parent / "cases"


@pytest.fixture
def complaint():
    def complaint(source, **options):
        """The refusal, or the one doubt."""
        try:
            (doubt,) = read_with_notes(source, **options)[1].doubts
        except ReadError as error:
            return str(error)
        return doubt

    return complaint


@pytest.fixture
def followed():
    def followed(message, condition, options=None):
        """The options after doing what a message says, from a condition to its clause's end."""
        rest = message[message.index(condition) :]
        clause = re.split(r";|\n|, (?:and|or) |(?<=\)) or ", rest)[0]
        left_out = re.findall(r"leave out (\w+)", clause)
        options = {name: value for name, value in (options or {}).items() if name not in left_out}
        for name, value, flag in OPTION.findall(clause):
            options[name] = ast.literal_eval(value)
            on_the_command_line = parser().parse_args(["analyse", "file", *shlex.split(flag)])
            assert getattr(on_the_command_line, name) == options[name]
        return options

    return followed


@pytest.fixture
def write(tmp_path):
    """Write text or bytes to a new file, and return its path."""
    numbers = itertools.count()

    def write(content, name=None):
        path = tmp_path / (name or f"contacts-{next(numbers)}.csv")
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture(params=["csv", "xlsx", "frame"])
def saved(request, write):
    """Turn comma-separated rows, split by ``|``, into a text file, a workbook or a frame."""

    def save(rows):
        text = rows.replace("|", "\n") + "\n"
        if request.param == "csv":
            return write(text)
        if request.param == "frame":
            return pd.read_csv(io.StringIO(text))
        book, out = openpyxl.Workbook(), io.BytesIO()
        for row in csv.reader(io.StringIO(text)):
            book.active.append([int(cell) if cell.isdigit() else cell or None for cell in row])
        book.save(out)
        return write(out.getvalue(), "contacts.xlsx")

    return save


@pytest.fixture
def histories():
    """Each pair's history as text, such as ``{"ab": "101"}``."""

    def histories(net):
        array, nodes = net.to_array(), list(net.nodes)
        return {
            f"{nodes[i]}{nodes[j]}": "".join(map(str, array[:, i, j]))
            for i, j in itertools.combinations(range(len(nodes)), 2)
            if array[:, i, j].any()
        }

    return histories
