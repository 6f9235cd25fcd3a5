"""Downloading one file with pooch: patient with a slow server, and quick to give up on none."""

from __future__ import annotations

import warnings
from pathlib import Path
from types import ModuleType
from typing import Any

CONNECT_SECONDS = 4
READ_SECONDS = 20  # of silence, once connected
RETRIES = 2
_TRY_LATER = (408, 429, 500, 502, 503, 504)  # HTTP statuses


class DownloadError(Exception):
    """Why a download failed. ``unreachable`` means that any other would fail too."""

    def __init__(self, reason: str, unreachable: bool = False) -> None:
        super().__init__(reason)
        self.unreachable = unreachable


def cache_folder() -> Path:
    """The user's cache. Without pooch nothing is downloaded, but files can be put there."""
    try:
        return Path(_pooch().os_cache("replication"))
    except DownloadError:
        return Path("~/.cache/replication")


def download(url: str, sha256: str, path: Path) -> None:
    """Save a file, which gets its name only once its checksum is right."""
    store = _pooch().create(
        path.parent,
        base_url="",
        registry={path.name: sha256},
        urls={path.name: url},
        retry_if_failed=RETRIES,
    )
    import requests  # comes with pooch

    try:
        store.fetch(path.name, downloader=_attempt)
    except requests.HTTPError as error:
        raise DownloadError(_status(error.response)) from error
    except requests.RequestException as error:
        raise DownloadError("the connection was cut") from error
    except ValueError as error:
        raise DownloadError("it had the wrong checksum") from error
    except OSError as error:
        raise DownloadError(f"{path.parent} cannot be written: {error}") from error


def _attempt(url: str, draft: str, store: Any) -> None:
    """One try. Pooch repeats it after an error of ``requests``, but not after one of ours."""
    import requests
    from urllib3.exceptions import MaxRetryError

    # Pooch made the draft private. Made anew, it can be shared like any other file of the user's.
    Path(draft).unlink()
    try:
        _pooch().HTTPDownloader(timeout=(CONNECT_SECONDS, READ_SECONDS))(url, draft, store)
    except requests.HTTPError as error:
        if error.response is not None and error.response.status_code not in _TRY_LATER:
            raise DownloadError(_status(error.response)) from error
        raise
    except requests.exceptions.SSLError as error:
        raise DownloadError(f"no secure connection: {error}", unreachable=True) from error
    except requests.ReadTimeout as error:
        raise DownloadError("no answer came from the server", unreachable=True) from error
    except requests.ConnectionError as error:
        if error.args and isinstance(error.args[0], MaxRetryError):  # it never began
            raise DownloadError("no connection to the server", unreachable=True) from error
        raise


def _status(response: Any) -> str:
    return f"the server answered {response.status_code} {response.reason}"


def _pooch() -> ModuleType:
    """Imported late, because it needs ``lzma``, which the browser's Python lacks."""
    try:
        with warnings.catch_warnings(action="ignore"):  # in Jupyter it asks for unused widgets
            import pooch
    except ImportError as error:
        raise DownloadError(f"this Python cannot import pooch: {error}", True) from error
    return pooch
