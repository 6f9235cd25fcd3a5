"""Where the project's own data lives, and writing files whole or not at all."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from uuid import uuid4

_PACKAGE = Path(__file__).parent
# A wheel carries the repository's data folder inside the package.
DATA = _PACKAGE / "_data" if (_PACKAGE / "_data").is_dir() else _PACKAGE.parent / "data"


def write_atomically(path: str | Path, content: str | bytes) -> None:
    """Write one file; text is UTF-8."""
    write_together({Path(path).expanduser(): content})


def write_together(files: Mapping[Path, str | bytes]) -> None:
    """Write all files under temporary names, and only then give each its own."""
    drafts = {path: path.with_name(f".{uuid4().hex}.part") for path in files}
    try:
        for path, content in files.items():
            if path.is_dir():
                raise IsADirectoryError(f"cannot write {path}: a folder has that name")
            path.parent.mkdir(parents=True, exist_ok=True)
            drafts[path].write_bytes(content.encode() if isinstance(content, str) else content)
        for path, draft in drafts.items():
            draft.replace(path)
    finally:
        for draft in drafts.values():
            if draft.exists():
                draft.unlink()
