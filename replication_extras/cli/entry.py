"""Running a command, and turning what goes wrong into one message."""

from __future__ import annotations

import io
import sys
import warnings
from collections.abc import Sequence

from replication_extras.cli import commands
from replication_extras.cli.arguments import parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command. Bad input gives one message, and exit status 1."""
    arguments = parser().parse_args(argv)
    if isinstance(sys.stdout, io.TextIOWrapper):  # a label may not fit the terminal's code page
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_: commands.tell(f"warning: {message}")
            return getattr(commands, arguments.command)(arguments)
    except (ValueError, OSError) as error:
        commands.tell(f"error: {error}")
    except MemoryError:
        commands.tell("error: out of memory; try a wider window or fewer --jobs")
    except KeyboardInterrupt:
        commands.tell("interrupted")
        return 130
    return 1
