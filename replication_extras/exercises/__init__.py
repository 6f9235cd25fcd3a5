"""The checks for the book's exercises. They hold the answers, so that no notebook has to."""

from replication_extras.exercises.checking import check

__all__ = ["check"]
