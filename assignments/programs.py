"""Run nbgrader's commands and its marking pages, each in a process of its own."""

from __future__ import annotations

import multiprocessing
import os
import runpy
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from sysconfig import get_path

from kernel import own_kernel

from assignments.course import SECRET, Course, CourseError

# Importing nbgrader takes longer than grading a notebook. Where it is safe to fork, one process
# imports it, and each command starts as a copy of that one.
if sys.platform == "linux":
    PROCESSES = multiprocessing.get_context("forkserver")
    PROCESSES.set_forkserver_preload(["nbgrader.apps.nbgraderapp", __name__])
else:
    PROCESSES = multiprocessing.get_context("spawn")


def nbgrader(course: Course, *arguments: str, log: Path) -> bool:
    """Run an nbgrader command, and say whether it succeeded."""
    log.parent.mkdir(parents=True, exist_ok=True)
    with _environment() as environment:
        process = PROCESSES.Process(target=_run, args=(arguments, course.root, environment, log))
        process.start()
        process.join()
    return process.exitcode == 0


def open_formgrader(course: Course, options: list[str]) -> None:
    """Serve nbgrader's page for marking by hand, until the teacher stops it."""
    course.students()
    command = [sys.executable, "-m", "jupyter_server", "--ServerApp.open_browser=True"]
    command += ["--ServerApp.default_url=/formgrader/gradebook", *options]
    with suppress(KeyboardInterrupt), _environment() as environment:
        if subprocess.call(command, cwd=course.root, env=environment):
            raise CourseError("the server for marking stopped with an error")


def _run(arguments: tuple[str, ...], folder: Path, environment: dict[str, str], log: Path) -> None:
    """Become ``python -m nbgrader``."""
    with log.open("w") as output:
        os.dup2(output.fileno(), 1)
        os.dup2(output.fileno(), 2)
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    sys.argv = ["nbgrader", *arguments]
    runpy.run_module("nbgrader", run_name="__main__")


@contextmanager
def _environment() -> Iterator[dict[str, str]]:
    """The variables that students' code inherits, which must not include the secret."""
    with own_kernel():
        environment = os.environ | {"PYTHONWARNINGS": "ignore", "REPLICATION_OFFLINE": "1"}
        environment.pop(SECRET, None)
        # nbgrader calls other programs by name, and our environment need not be activated.
        environment["PATH"] = os.pathsep.join([get_path("scripts"), *os.get_exec_path()])
        yield environment
