"""Holding BLAS, the library that does NumPy's linear algebra, to one thread while a fit runs."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from threading import Lock

from threadpoolctl import ThreadpoolController

_held = Lock()


@contextmanager
def one_thread() -> Iterator[None]:
    """Hold BLAS to one thread: faster at these sizes, and the rounding is then always the same.

    The setting belongs to the whole process, so only one caller at a time changes it. A second
    caller would record one thread as the original setting, and might leave it so for good.
    """
    if not _held.acquire(blocking=False):
        yield
        return
    try:
        with _thread_pools().limit(limits=1, user_api="blas"):
            yield
    finally:
        _held.release()


@cache
def _thread_pools() -> ThreadpoolController:
    return ThreadpoolController()
