"""Step 3. Decide which columns hold the nodes and the time: by option, by name, or by content."""

from replication_extras.readers.step3_choose_columns.dialects import konect_columns
from replication_extras.readers.step3_choose_columns.layout import Layout, choose_columns

__all__ = ["Layout", "choose_columns", "konect_columns"]
