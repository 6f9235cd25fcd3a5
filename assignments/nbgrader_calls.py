"""Run one step of nbgrader, or serve its marking pages."""

from __future__ import annotations

import logging
import os
import subprocess
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from sysconfig import get_path
from typing import Any

from kernel import own_kernel
from traitlets.config.loader import Config, load_pyconfig_files

from assignments.course import SECRET, Course, CourseError


def nbgrader(course: Course, step: str, name: str, log: Path, **settings: Any) -> bool:
    """Run a step such as ``Autograde`` on a set, and say whether it succeeded."""
    from nbgrader import converters, coursedir  # only a teacher needs it installed

    config = load_pyconfig_files(["nbgrader_config.py"], str(course.root))
    config.merge(Config(settings))
    folders = coursedir.CourseDirectory(root=str(course.root), assignment_id=name, config=config)
    log.parent.mkdir(parents=True, exist_ok=True)
    with log.open("w", encoding="utf-8") as file, _environment():
        logger = logging.Logger(step, logging.INFO)
        logger.addHandler(logging.StreamHandler(file))
        with suppress(converters.NbGraderException), warnings.catch_warnings(action="ignore"):
            getattr(converters, step)(folders, config=config, log=logger, force=True).start()
            return True
    return False


def open_formgrader(course: Course, options: list[str]) -> None:
    """Serve nbgrader's page for marking by hand, until the teacher stops it."""
    course.students()
    command = [sys.executable, "-m", "jupyter_server", "--ServerApp.open_browser=True"]
    command += ["--ServerApp.default_url=/formgrader/gradebook", *options]
    with suppress(KeyboardInterrupt), _environment():
        if subprocess.call(command, cwd=course.root):
            raise CourseError("the server for marking stopped with an error")


@contextmanager
def _environment() -> Iterator[None]:
    """Set the variables that students' code inherits, which must not include the secret."""
    with own_kernel():  # it restores all variables afterwards
        os.environ.update(PYTHONWARNINGS="ignore", REPLICATION_OFFLINE="1")
        os.environ.pop(SECRET, None)
        # nbgrader calls other programs by name, and our environment need not be activated.
        os.environ["PATH"] = os.pathsep.join([get_path("scripts"), *os.get_exec_path()])
        yield
