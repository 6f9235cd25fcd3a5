"""What happens to a command from outside: a pipe that closes, or a signal to stop."""

from __future__ import annotations

import errno
import os
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TextIO

CLOSED_PIPE = 141  # the status that a shell gives to a command whose reader has left


class Pipe:
    """An output stream whose reader may leave early, as ``head`` does.

    The command then goes on in silence if it has files to write, and otherwise stops.
    """

    def __init__(self, stream: TextIO, go_on: bool) -> None:
        self.stream, self.go_on = stream, go_on

    def write(self, text: str) -> int:
        """Write the text, if anyone still reads it."""
        self._attempt(self.stream.write, text)
        return len(text)

    def flush(self) -> None:
        """Send what is waiting, if anyone still reads it."""
        self._attempt(self.stream.flush)

    def __getattr__(self, name: str) -> Any:
        return getattr(self.stream, name)

    def _attempt(self, action: Callable[..., object], *arguments: str) -> None:
        try:
            action(*arguments)
        except OSError as error:
            if error.errno not in (errno.EPIPE, errno.EINVAL):  # Windows gives the second
                raise
            # Python flushes the stream once more as it exits, which must not fail again.
            os.dup2(os.open(os.devnull, os.O_WRONLY), self.stream.fileno())
            if not self.go_on:
                raise SystemExit(CLOSED_PIPE) from None


@contextmanager
def orderly_termination() -> Iterator[None]:
    """Turn a signal to stop into an exception, on which joblib ends its workers.

    By default Python dies at once, and the workers go on without it.
    """

    def stop(number: int, _: object) -> None:
        raise SystemExit(128 + number)

    signals = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    signals = [each for each in signals if signal.getsignal(each) == signal.SIG_DFL]  # not nohup's
    if threading.current_thread() is not threading.main_thread():  # only that one may set handlers
        signals = []
    for each in signals:
        signal.signal(each, stop)
    try:
        yield
    finally:
        for each in signals:
            signal.signal(each, signal.SIG_DFL)
