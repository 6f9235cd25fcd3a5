"""Reaching ``replication_extras`` under the name ``replication``, and only when it is needed.

* :func:`find` looks up names such as ``rp.read_contacts``.
* :class:`_Redirect` is an import hook that serves only notebooks and programs from versions 0.1 to
  0.3. They say ``from replication.paper import authors``, and there is no such folder. New code
  imports from ``replication_extras``, where the files are.

Both give the very objects that ``replication_extras`` holds, and never copies.
"""

from __future__ import annotations

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import ModuleType
from typing import Any

EXTRAS = "replication_extras"
# Each module of the extras, with those of its names that are also `rp.` names.
MODULES = {
    "analysis": [],
    "cli": [],
    "datasets": [],
    "events": ["EventScore", "score_events"],
    "exercises": [],
    "ladder": ["explain_persistence"],
    "memory": ["Memory", "excess_persistence", "measure_memory"],
    "notebook": [],
    "paper": [],
    "plots": [],
    "prediction": ["log_loss"],
    "readers": ["ReadError", "ReadWarning", "read_contacts"],
}


def find(name: str) -> Any:
    """The value of ``rp.name``. Python calls this for a name that the core does not have."""
    if name in MODULES:
        return import_module(f"{EXTRAS}.{name}")
    for module, names in MODULES.items():
        if name in names:
            return getattr(import_module(f"{EXTRAS}.{module}"), name)
    raise AttributeError(f"module 'replication' has no attribute {name!r}")


def redirect_imports() -> None:
    """Have Python ask :class:`_Redirect` first, whenever it imports a module."""
    sys.meta_path.insert(0, _Redirect())


class _Redirect:
    """Answers ``import replication.paper.x`` with the module ``replication_extras.paper.x``."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        """Claim the import if it names a module of the extras, and otherwise leave it to Python."""
        package, _, inside = name.partition(".")
        ours = package == "replication" and inside.partition(".")[0] in MODULES
        if ours and find_spec(f"{EXTRAS}.{inside}"):
            return ModuleSpec(name, self)  # type: ignore[arg-type]
        return None

    def create_module(self, spec: ModuleSpec) -> None:
        """Let Python make an empty module, which ``exec_module`` then replaces."""

    def exec_module(self, empty: ModuleType) -> None:
        """An import returns whatever ``sys.modules`` then holds, so put the real one there."""
        inside = empty.__name__.partition(".")[2]
        if inside in ("notebook", "paper"):
            import_module(f"{EXTRAS}.legacy")  # puts back the names that have moved since
        sys.modules[empty.__name__] = import_module(f"{EXTRAS}.{inside}")
