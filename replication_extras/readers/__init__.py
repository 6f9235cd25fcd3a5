"""Read temporal networks and event dates from files as people save them.

``contacts`` is the way in. A table of contacts goes through the five ``step`` folders in order,
as ``pipeline`` shows. ``folders``, ``matrices`` and files of ``event_dates`` use some of the same
steps. All of them share the caller's ``options``, the ``spelling`` of cells and headers, the
``limits`` on size, the ``errors``, and the ``account`` of how the input was understood.
"""

from replication_extras.readers.account import Reading
from replication_extras.readers.contacts import read_contacts, read_with_notes
from replication_extras.readers.errors import ReadError, ReadWarning
from replication_extras.readers.event_dates import place_events, read_events
from replication_extras.readers.options import Options

__all__ = [
    "Options",
    "ReadError",
    "ReadWarning",
    "Reading",
    "place_events",
    "read_contacts",
    "read_events",
    "read_with_notes",
]
