"""Write into a folder without replacing a file that someone else wrote or has changed.

The folder keeps a list of the files that were written here, each with a digest of its content.
"""

from __future__ import annotations

import json
from collections.abc import Mapping
from hashlib import sha256
from pathlib import Path

from assignments.course import CourseError
from replication._files import write_together

LIST = ".written.json"


def write(folder: Path, files: Mapping[Path, str | bytes]) -> None:
    """Write all of these files, which lie in or below ``folder``, or else none."""
    contents = {
        path: each.encode() if isinstance(each, str) else each for path, each in files.items()
    }
    changed = {path: content for path, content in contents.items() if not holds(path, content)}
    for path in changed:
        if path.exists() and not is_ours(folder, path):
            raise CourseError(
                f"{path} was not written by this command, or has been changed since, so it was "
                "left as it is. Rename or move it, and run the command again."
            )
    write_together(changed | _listing(folder, contents))


def holds(path: Path, content: bytes) -> bool:
    """Whether the file has exactly this content."""
    return path.is_file() and path.read_bytes() == content


def is_ours(folder: Path, path: Path) -> bool:
    """Whether the file is as :func:`write` left it."""
    written = _listed(folder).get(path.relative_to(folder).as_posix())
    return path.is_file() and written == sha256(path.read_bytes()).hexdigest()


def _listing(folder: Path, files: Mapping[Path, bytes]) -> dict[Path, bytes]:
    added = {p.relative_to(folder).as_posix(): sha256(files[p]).hexdigest() for p in files}
    return {folder / LIST: json.dumps(_listed(folder) | added, indent=0).encode()}


def _listed(folder: Path) -> dict[str, str]:
    return json.loads((folder / LIST).read_bytes()) if (folder / LIST).exists() else {}
