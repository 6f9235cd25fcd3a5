"""Writing files whole or not at all."""

from __future__ import annotations

import os
import stat
import sys
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from uuid import uuid4


def write_atomically(path: str | Path, content: str | bytes) -> None:
    """Write one file; text is UTF-8."""
    write_together({Path(path).expanduser(): content})


def write_together(files: Mapping[Path, str | bytes]) -> None:
    """Write all files under temporary names, and only then give each its own.

    As with an ordinary write, a symbolic link is followed, and a file keeps its permissions.
    """
    drafts: dict[Path, Path] = {}
    try:
        for path, content in files.items():
            data = content.encode() if isinstance(content, str) else content
            if path.is_dir():
                raise IsADirectoryError(f"cannot write {path}: a folder has that name")
            if path.exists() and not path.is_file():  # a pipe or a device, such as /dev/stdout
                path.write_bytes(data)
                continue
            target = Path(os.path.realpath(path))
            target.parent.mkdir(parents=True, exist_ok=True)
            draft = target.with_name(f".{uuid4().hex}.part")
            drafts[draft] = target
            _write_draft(draft, data, target)
        for draft, target in drafts.items():
            draft.replace(target)
    finally:
        for draft in drafts:
            if draft.exists():
                draft.unlink()


def _write_draft(draft: Path, data: bytes, target: Path) -> None:
    """Write the draft with the target's owner and permissions, so a private file stays private."""
    if sys.platform != "win32" and target.exists():
        draft.touch(0o600)
        draft.write_bytes(data)
        old = target.stat()
        with suppress(OSError):  # only the administrator may give a file to another user
            os.chown(draft, old.st_uid, -1)
        with suppress(OSError):  # and only a member may give it to a group
            os.chown(draft, -1, old.st_gid)
        withheld = 0 if draft.stat().st_gid == old.st_gid else stat.S_IRWXG
        with suppress(OSError):  # some drives have no permissions
            draft.chmod(stat.S_IMODE(old.st_mode) & ~withheld)
    else:
        draft.write_bytes(data)
