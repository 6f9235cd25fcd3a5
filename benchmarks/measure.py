"""Clocks, and the peak of memory."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Callable
from pathlib import Path
from statistics import median
from time import process_time
from timeit import repeat
from typing import Any


def median_time(work: Callable[[], Any], repeats: int) -> float:
    """The median seconds over several runs."""
    return median(repeat(work, repeat=repeats, number=1))


def processor_time(work: Callable[[], Any], repeats: int) -> float:
    """The median seconds that all cores spend on the work, which other programs hardly change.

    Except on Windows, that includes any process which the work starts and waits for.
    """

    def clock() -> float:
        return process_time() + os.times().children_user + os.times().children_system

    return median(repeat(work, timer=clock, repeat=repeats, number=1))


def peak_gigabytes() -> float:
    """The most memory that this process has held."""
    if sys.platform == "win32":
        import psutil

        return psutil.Process().memory_info().peak_wset / 1e9
    elif sys.platform == "linux":  # where `resource` would count the parent's memory too
        (kilobytes,) = re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())
        return int(kilobytes) * 1024 / 1e9
    else:
        import resource  # which Windows does not have

        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e9
