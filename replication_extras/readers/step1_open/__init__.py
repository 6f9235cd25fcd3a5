"""Step 1. Turn a file, whatever its packing and encoding, into UTF-8 text."""

from replication_extras.readers.step1_open.text import Text, open_file

__all__ = ["Text", "open_file"]
