"""The ``replication`` command."""

from replication_extras.cli.entry import main

__all__ = ["main"]
