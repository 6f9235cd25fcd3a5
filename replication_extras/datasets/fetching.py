"""Finding other people's data files, which are pinned by commit and checksum."""

from __future__ import annotations

import hashlib
import os
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from replication_extras.datasets.downloading import DownloadError, cache_folder, download

BASE_URL = "https://raw.githubusercontent.com"


class MissingDataError(FileNotFoundError):
    """A data file is not on this machine and could not be fetched."""


class CorruptDataError(ValueError):
    """A data file is on this machine, but is not the expected one."""


@dataclass(frozen=True)
class Remote:
    """One file in a public repository."""

    repository: str
    commit: str
    path: str
    sha256: str

    @property
    def url(self) -> str:
        return f"{BASE_URL}/{self.repository}/{self.commit}/{self.path}"

    @property
    def local(self) -> Path:
        return folder() / Path(self.path).name

    def status(self) -> str:
        """``"present"``, ``"corrupt"`` or ``"missing"``."""
        if not self.local.is_file():
            return "missing"
        try:
            content = self.local.read_bytes()
        except PermissionError:
            raise PermissionError(
                f"{self.local} may not be read; ask its owner to run `chmod a+r` on it, "
                "or set REPLICATION_DATA to a folder of your own"
            ) from None
        return "present" if hashlib.sha256(content).hexdigest() == self.sha256 else "corrupt"


def folder() -> Path:
    """``REPLICATION_DATA``, or else the user's cache."""
    return Path(os.environ.get("REPLICATION_DATA") or cache_folder()).expanduser()


def offline() -> bool:
    """Whether ``REPLICATION_OFFLINE`` forbids downloads."""
    return _is_set("REPLICATION_OFFLINE")


def needed() -> bool:
    """Whether ``REPLICATION_NEED_DATA`` forbids going on without the real data."""
    return _is_set("REPLICATION_NEED_DATA")


def _is_set(variable: str) -> bool:
    return os.environ.get(variable, "").lower() not in ("", "0", "false", "no")


def fetch(*copies: Remote) -> Path:
    """The first sound copy on this machine, or else the first that can be downloaded."""
    status = {copy: copy.status() for copy in copies}
    damage = "; ".join(
        f"{copy.local} is corrupt or partial (its SHA-256 is not {copy.sha256}). "
        f"Delete it and run `replication data`, or replace it with {copy.url}"
        for copy in copies
        if status[copy] == "corrupt"
    )
    for copy in copies:
        if status[copy] == "present":
            if damage:
                warnings.warn(f"using {copy.local.name}, because {damage}", stacklevel=3)
            return copy.local
    if damage:
        raise CorruptDataError(damage)

    reasons = ["REPLICATION_OFFLINE forbids downloads"] if offline() else []
    for copy in () if offline() else copies:
        try:
            download(copy.url, copy.sha256, copy.local)
        except DownloadError as error:
            reasons.append(f"the download of {copy.local.name} failed: {error}")
            if error.unreachable:  # all copies are on one server
                break
        else:
            return copy.local
    raise MissingDataError(
        f"{copies[0].local.name} is missing ({'; '.join(reasons)}). Download {copies[0].url} and "
        f"save it as {copies[0].local}, or set REPLICATION_DATA to a folder that holds it"
    )


def fetch_fullest(copies: Sequence[Remote]) -> list[str]:
    """Fetch a data set, and return what went wrong.

    The first copy is the full one, so its absence is a fault even if a fallback can be had.
    """
    faults = []
    for copy in copies:
        try:
            fetch(copy)
        except (MissingDataError, CorruptDataError) as error:
            faults.append(str(error))
        else:
            break
    return faults
