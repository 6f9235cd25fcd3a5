"""Checks that stop a notebook, so that a wrong page is never built."""

from __future__ import annotations

import ast
from collections.abc import Mapping
from typing import Any

import matplotlib as mpl
import numpy as np
from numpy.typing import ArrayLike

from replication_extras.notebook.showing import STYLE


def start(namespace: Mapping[str, Any]) -> None:
    """Set the style, and refuse a parameter that the notebook lacks: papermill only warns."""
    mpl.rcParams.update(STYLE)
    known: set[str] = set()
    for cell in namespace.get("In", []):
        injected = cell.startswith("# Parameters\n")
        if injected and (unknown := _assigned(cell) - known):
            raise ValueError(f"unknown parameters {sorted(unknown)}; there are {sorted(known)}")
        known |= _assigned(cell)


def check(claim: str, ours: Any, other: ArrayLike | None = None, tolerance: float = 1e-12) -> None:
    """Stop unless ``ours`` is true or, given ``other``, equals it within the tolerance."""
    error = None if other is None else _distance(ours, other)
    detail = "" if error is None else f" (largest difference {error:.2g})"
    if not (np.all(ours) if error is None else error <= tolerance):
        raise AssertionError(f"check failed: {claim}{detail}")
    print(f"\N{CHECK MARK} {claim}{detail}")


def _assigned(code: str) -> set[str]:
    try:
        names = (node for node in ast.walk(ast.parse(code)) if isinstance(node, ast.Name))
    except SyntaxError:  # a slip made earlier at the keyboard
        return set()
    return {name.id for name in names if isinstance(name.ctx, ast.Store)}


def _distance(ours: ArrayLike, other: ArrayLike) -> float:
    return float(np.max(np.abs(np.asarray(ours, float) - np.asarray(other, float))))
