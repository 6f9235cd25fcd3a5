"""Figures that the reader can move. Every frame is drawn beforehand, so no Python need run."""

from __future__ import annotations

import json
from collections.abc import Callable, Sequence
from itertools import product
from typing import Any

from IPython.display import HTML, Markdown, display
from matplotlib.figure import Figure

from replication_extras.notebook.showing import encoded, image_html

_ON_INPUT = (
    "const values = [...this.querySelectorAll('input')].map(slider => "
    "slider.nextElementSibling.value = slider.dataset.values.split(' ')[slider.value]);"
    "this.querySelector('img').src = 'data:image/png;base64,' + "
    "JSON.parse(this.dataset.frames)[values.join(', ')]"
)
_ON_PLAY = (
    "const slider = this.parentElement.querySelector('input');"
    "const step = () => { slider.value = (+slider.value + 1) % (+slider.max + 1);"
    "slider.dispatchEvent(new Event('input', {bubbles: true})) };"
    "this.timer = this.timer ? clearInterval(this.timer) : setInterval(step, 900);"
    "this.textContent = this.timer ? 'Pause' : 'Play'"
)


def sliders(draw: Callable[..., Figure], caption: str, **choices: Sequence[Any]) -> None:
    """Draw a figure for every combination of choices, and let sliders pick one in the browser."""
    _display(draw, caption, choices, [len(values) // 2 for values in choices.values()])


def player(draw: Callable[[int], Figure], caption: str, days: Sequence[int], first: int) -> None:
    """Draw a figure for each day, with a slider and a button that steps on from ``first``."""
    button = f'<button type="button" onclick="{_ON_PLAY}">Play</button> '
    _display(draw, caption, {"day": days}, [days.index(first)], button)


def _display(
    draw: Callable[..., Figure],
    caption: str,
    choices: dict[str, Sequence[Any]],
    first: list[int],
    button: str = "",
) -> None:
    frames = {
        ", ".join(map(str, choice)): encoded(draw(*choice), dpi=100)
        for choice in product(*choices.values())
    }
    controls, shown = [], []
    for (name, values), place in zip(choices.items(), first, strict=True):
        shown.append(str(values[place]))
        controls.append(
            f'<label>{name} <input type="range" max="{len(values) - 1}" value="{place}" '
            f'autocomplete="off" data-values="{" ".join(map(str, values))}"> '
            f"<output>{values[place]}</output></label>"
        )
    display(
        HTML(
            f'<div class="sliders" data-frames=\'{json.dumps(frames)}\' oninput="{_ON_INPUT}">'
            f"{button}{' '.join(controls)}<br>{image_html(frames[', '.join(shown)], caption)}</div>"
        )
    )
    display(Markdown(f"*{caption}*"))
