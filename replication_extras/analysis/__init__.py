"""A report on someone's own network. It serves ``replication analyse``.

``verdict`` comes first and the ``paper_method`` second, with a ``comparison`` of the two. The
``summary`` and the ``report`` put them into words, JSON and files.
"""

from replication_extras.analysis.paper_method import Analysis, analyse
from replication_extras.analysis.verdict import Verdict, judge

__all__ = ["Analysis", "Verdict", "analyse", "judge"]
