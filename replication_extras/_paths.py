"""Where the project's own data lives."""

from pathlib import Path

_PACKAGE = Path(__file__).parent
# A wheel carries the repository's data inside the package.
DATA = _PACKAGE / "_data" if (_PACKAGE / "_data").is_dir() else _PACKAGE.parent / "data"
