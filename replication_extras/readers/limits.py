"""Sizes past which input is refused before memory is spent on it."""

MAX_NODES = 2_000_000
MAX_SNAPSHOTS = 1_000_000
MAX_COLUMNS = 2_000
MAX_BYTES = 4 * 2**30
"""The size of a text file, once unpacked."""
MAX_WORKBOOK_BYTES = 2**30
"""The size of an xlsx workbook, once unpacked."""
MAX_CONTACTS = 100_000_000
"""The number of contacts that rows stand for: the windows of intervals, or the pairs in groups."""
