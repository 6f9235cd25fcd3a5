"""Persistence beyond friendship, rhythm and presence. To read it, start with ``measure``.

Chapter 11 of the book, ``notebooks/11_friendship``, derives the method.
"""

from replication_extras.memory.excess import excess_persistence
from replication_extras.memory.measure import measure_memory
from replication_extras.memory.result import Memory

__all__ = ["Memory", "excess_persistence", "measure_memory"]
