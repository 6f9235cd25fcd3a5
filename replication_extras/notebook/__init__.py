"""What the book's notebooks share: checks that stop the run, and ways to show a result."""

from replication_extras.notebook.checks import check, start
from replication_extras.notebook.showing import show, show_table
from replication_extras.notebook.story import Story
from replication_extras.notebook.widgets import live, player

__all__ = [
    "Story",
    "check",
    "live",
    "player",
    "show",
    "show_table",
    "start",
]
