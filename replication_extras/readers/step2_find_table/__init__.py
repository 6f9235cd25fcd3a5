"""Step 2. Find the table in a text: its delimiter, its header, and where its rows begin."""

from replication_extras.readers.step2_find_table.delimiter import find_delimiter, without_comments
from replication_extras.readers.step2_find_table.header import find_table
from replication_extras.readers.step2_find_table.table import Record, Table, records

__all__ = ["Record", "Table", "find_delimiter", "find_table", "records", "without_comments"]
