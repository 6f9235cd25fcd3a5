"""Write into a folder without replacing a file that someone else wrote or has changed.

The folder keeps a list of the files that were written here, each with a digest of its content.
"""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from hashlib import sha256
from pathlib import Path

from assignments.course import CourseError
from replication._files import write_together

LIST = ".written.json"


def write(folder: Path, files: Mapping[Path, str | bytes]) -> None:
    """Write all of these files, which lie in or below ``folder``, or else none."""
    check(folder, files)
    changed = {path: content for path, content in files.items() if not holds(path, content)}
    write_together(changed | _listing(folder, files))


def check(folder: Path, files: Mapping[Path, str | bytes]) -> None:
    """Raise the error that :func:`write` would."""
    for path, content in files.items():
        if path.exists() and not holds(path, content) and not is_ours(folder, path):
            raise CourseError(
                f"{path} was not written by this command, or has been changed since, so it was "
                "left as it is. Rename or move it, and run the command again."
            )


def holds(path: Path, content: str | bytes) -> bool:
    """Whether the file has exactly this content."""
    return path.is_file() and path.read_bytes() == _as_bytes(content)


def is_ours(folder: Path, path: Path) -> bool:
    """Whether the file is as :func:`write` left it."""
    written = _listed(folder).get(path.relative_to(folder).as_posix())
    return path.is_file() and written == _digest(path.read_bytes())


def adopt(folder: Path, paths: Iterable[Path]) -> None:
    """Count these files as written here."""
    write_together(_listing(folder, {path: path.read_bytes() for path in paths}))


def _listing(folder: Path, files: Mapping[Path, str | bytes]) -> dict[Path, str | bytes]:
    added = {path.relative_to(folder).as_posix(): _digest(files[path]) for path in files}
    return {folder / LIST: json.dumps(_listed(folder) | added, indent=0)}


def _listed(folder: Path) -> dict[str, str]:
    return json.loads((folder / LIST).read_bytes()) if (folder / LIST).exists() else {}


def _digest(content: str | bytes) -> str:
    return sha256(_as_bytes(content)).hexdigest()


def _as_bytes(content: str | bytes) -> bytes:
    return content.encode() if isinstance(content, str) else content
