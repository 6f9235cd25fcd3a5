"""Running a command, and turning what goes wrong into one message."""

from __future__ import annotations

import io
import re
import shlex
import sys
import warnings
from argparse import Namespace
from collections.abc import Sequence
from contextlib import redirect_stderr, redirect_stdout

from replication_extras.cli import commands
from replication_extras.cli.arguments import parser
from replication_extras.cli.process import Pipe, orderly_termination

# A line of the reader's question about columns, which ends with the option for that reading.
_READING = re.compile(r"^(  if .*), pass columns=\[.*\] \((--columns \S+)\)$", re.MULTILINE)


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command. Bad input gives one message, and exit status 1."""
    words = sys.argv[1:] if argv is None else argv
    arguments = parser().parse_args(words)
    if isinstance(sys.stdout, io.TextIOWrapper):  # a label may not fit the terminal's code page
        sys.stdout.reconfigure(errors="backslashreplace")
    writes_files = arguments.command == "data" or arguments.out is not None
    out, err = Pipe(sys.stdout, go_on=writes_files), Pipe(sys.stderr, go_on=True)
    with orderly_termination(), redirect_stdout(out), redirect_stderr(err):
        return _run(arguments, " ".join(map(_quoted, ["replication", *words])))


def _quoted(word: str) -> str:
    """A word as it is typed: in double quotes if need be, since cmd.exe knows no others."""
    if re.fullmatch(r"[\w+:,./-]+", word):
        return word
    if (
        sys.platform == "win32"
    ):  # where only a quotation mark, or a backslash before one, is special
        return '"' + re.sub(r'(\\*)("|\Z)', r"\1\1\2\2", word) + '"'
    return shlex.quote(word) if re.search(r'["$`!\\]', word) else f'"{word}"'


def _run(arguments: Namespace, typed: str) -> int:
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_: commands.tell(f"warning: {message}")
            status = getattr(commands, arguments.command)(arguments)
        sys.stdout.flush()
        return status
    except (ValueError, OSError) as error:
        message = _READING.sub(lambda line: f"{line[1]}:\n    {typed} {line[2]}", str(error))
        commands.tell(f"error: {message}")
    except MemoryError:
        commands.tell("error: out of memory; try a wider window or fewer --jobs")
    except KeyboardInterrupt:
        commands.tell("interrupted")
        return 130
    return 1
