"""What the book's notebooks share: checks that stop the run, and ways to show a result."""

from __future__ import annotations

import ast
import base64
import json
from collections.abc import Callable, Mapping, Sequence
from html import escape
from itertools import product
from typing import Any

import matplotlib as mpl
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from IPython.display import HTML, Markdown, display
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from replication import plots


def start(namespace: Mapping[str, Any]) -> None:
    """Set the style, and refuse a parameter that the notebook lacks: papermill only warns."""
    mpl.rcParams.update(plots.STYLE)
    known: set[str] = set()
    for cell in namespace.get("In", []):
        injected = cell.startswith("# Parameters\n")
        if injected and (unknown := _assigned(cell) - known):
            raise ValueError(f"unknown parameters {sorted(unknown)}; there are {sorted(known)}")
        known |= _assigned(cell)


def check(claim: str, ours: Any, other: ArrayLike | None = None, tolerance: float = 1e-12) -> None:
    """Stop unless ``ours`` is true or, given ``other``, equals it within the tolerance."""
    error = None if other is None else _distance(ours, other)
    detail = "" if error is None else f" (largest difference {error:.1g})"
    if not (np.all(ours) if error is None else error <= tolerance):
        raise AssertionError(f"check failed: {claim}{detail}")
    print(f"\N{CHECK MARK} {claim}{detail}")


def check_answer(answer: Any, right: ArrayLike, tolerance: float = 1e-3) -> None:
    """An exercise's self-check, to a relative tolerance. It does not give the answer away."""
    if answer is ... or answer is None:
        raise AssertionError("no answer yet")
    if np.shape(answer) != np.shape(right):
        raise AssertionError(f"not yet: the answer should have shape {np.shape(right)}")
    if not np.allclose(np.asarray(answer, float), np.asarray(right), tolerance, 1e-12):
        raise AssertionError("not yet: that is not the right value")
    print("\N{CHECK MARK} right")


def show(figure: Figure, caption: str, alt: str) -> None:
    """Display a figure with its caption and a description for those who cannot see it."""
    picture = base64.b64encode(plots.as_bytes(figure)).decode()
    display({"image/png": picture}, raw=True, metadata={"image/png": {"alt": alt, "width": 750}})
    display(Markdown(f"*{caption}*"))
    plt.close(figure)


def show_table(
    table: pd.DataFrame, caption: str, form: Any = "{:,.0f}", least: int | None = None
) -> None:
    """Display a table, in bold where least along axis ``least`` if that is given."""
    numbers = table.select_dtypes("number").columns
    style = table.style.format(escape="html").format(form, subset=numbers, na_rep="")
    if least is not None:
        grouped = least == 1 and numbers.nlevels > 1  # then within each group of columns
        for _, columns in numbers.to_series().groupby(lambda name: name[0] if grouped else 0):
            style = style.highlight_min(list(columns), axis=least, props="font-weight: bold")
    display(HTML(style.set_caption(escape(caption)).to_html(table_attributes='class="results"')))


def sliders(draw: Callable[..., Figure], caption: str, **choices: Sequence[Any]) -> None:
    """Draw a figure for every combination of choices, and let sliders pick one in the browser."""
    frames = {}
    for choice in product(*choices.values()):
        figure = draw(*choice)
        frames[", ".join(map(str, choice))] = base64.b64encode(
            plots.as_bytes(figure, dpi=100)
        ).decode()
        plt.close(figure)
    controls, first = [], [values[len(values) // 2] for values in choices.values()]
    for (name, values), shown in zip(choices.items(), first, strict=True):
        controls.append(
            f'<label>{name} <input type="range" max="{len(values) - 1}" value="{len(values) // 2}" '
            f'autocomplete="off" data-values="{" ".join(map(str, values))}"> '
            f"<output>{shown}</output></label>"
        )
    script = (
        "const values = [...this.querySelectorAll('input')].map(slider => "
        "slider.nextElementSibling.value = slider.dataset.values.split(' ')[slider.value]);"
        "this.querySelector('img').src = 'data:image/png;base64,' + "
        "JSON.parse(this.dataset.frames)[values.join(', ')]"
    )
    picture = frames[", ".join(map(str, first))]
    display(
        HTML(
            f'<div class="sliders" data-frames=\'{json.dumps(frames)}\' oninput="{script}">'
            f"{' '.join(controls)}<br>"
            f'<img alt="{escape(caption)}" src="data:image/png;base64,{picture}"></div>'
        )
    )
    display(Markdown(f"*{caption}*"))


def _assigned(code: str) -> set[str]:
    try:
        names = (node for node in ast.walk(ast.parse(code)) if isinstance(node, ast.Name))
    except SyntaxError:  # a slip made earlier at the keyboard
        return set()
    return {name.id for name in names if isinstance(name.ctx, ast.Store)}


def _distance(ours: ArrayLike, other: ArrayLike) -> float:
    return float(np.max(np.abs(np.asarray(ours, float) - np.asarray(other, float))))
