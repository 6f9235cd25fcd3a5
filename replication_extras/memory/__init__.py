"""Memory apart from friendship and rhythm. To read it, start with ``measure``.

Chapter 11 of the book, ``notebooks/11_friendship``, derives the method.
"""

from replication_extras.memory.ladder import explain_persistence
from replication_extras.memory.measure import measure_memory
from replication_extras.memory.result import Memory

__all__ = ["Memory", "explain_persistence", "measure_memory"]
