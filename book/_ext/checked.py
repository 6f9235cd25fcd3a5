"""Print whether the last build checked the real tables. It is the last line of ``make book``.

The evidence is chapter 7's own output, since that chapter recomputes the tables and the figures.
"""

from __future__ import annotations

import sys
from pathlib import Path

SIGN = "tables equal their record"  # what `Story.compare_with_record` prints on the real data


def last_line(executed: Path) -> str:
    """The sentence, for a folder of executed notebooks."""
    runs = executed.glob("07_application.*.ipynb")
    if any(SIGN in path.read_text(encoding="utf-8") for path in runs):
        return (
            "The real tables were checked: Tables I to III and Figures 1 to 5 equal their record."
        )
    return (
        "The real tables were NOT checked, because the MIT data is missing and a synthetic "
        "stand-in ran. Fetch it with `.venv/bin/replication data`."
    )


if __name__ == "__main__":
    print(last_line(Path(sys.argv[1])))
