"""Figures that the reader can move, with no Python running."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Callable, Sequence
from html import escape
from itertools import product
from pathlib import Path
from typing import Any

from IPython.display import HTML, Markdown, display
from matplotlib.figure import Figure

from replication_extras.notebook.showing import layouts, picture_html

BROWSER = Path(__file__).with_name("browser")
_ON_INPUT = (
    "const values = [...this.querySelectorAll('input')].map(slider => "
    "slider.nextElementSibling.value = slider.dataset.values.split(' ')[slider.value]);"
    "for (const frame of this.querySelectorAll('[data-choice]'))"
    "frame.hidden = frame.dataset.choice != values.join(' ')"
)
_ON_PLAY = (
    "const slider = this.parentElement.querySelector('input');"
    "const step = () => { slider.value = (+slider.value + 1) % (+slider.max + 1);"
    "slider.dispatchEvent(new Event('input', {bubbles: true})) };"
    "this.timer = this.timer ? clearInterval(this.timer) : setInterval(step, 900);"
    "this.textContent = this.timer ? 'Pause' : 'Play'"
)


def live(name: str, hint: str | None = None) -> None:
    """Display a figure that computes in the page: one of those in ``browser/words.toml``.

    ``hint`` replaces its sentence on what to try. Where no script runs, a still picture stays.
    """
    figures = tomllib.loads(_read("words.toml"))
    if name not in figures:
        raise ValueError(f"there is no live figure {name!r}; choose from {', '.join(figures)}")
    words = figures[name]
    stills = [_read(f"stills/{name}-{size}.svg") for size in ("wide", "narrow")]
    html = (
        f'<div class="live" data-name="{name}" data-hint="{escape(hint or words["hint"])}">'
        f'<div class="live-still">{picture_html(stills, words["alt"])}</div></div>'
        f"<style>{_read('live.css')}</style><script>(() => {{{_script(name)}}})()</script>"
    )
    display(HTML(html))
    display(Markdown(f"*{words['caption']}*"))


def _script(name: str) -> str:
    """A figure's modules as one script, since a notebook has no address to import them from.

    It must run inside a function, or its names would replace those of the page's other scripts.
    """
    modules = ["numbers", "drawing", "controls", "chain", "society", "ensembles", name]
    code = "".join(_read(f"{module}.js") for module in modules)
    return re.sub(r"^import [^;]*;|^export ", "", code, flags=re.MULTILINE)


def _read(file: str) -> str:
    return (BROWSER / file).read_text(encoding="utf-8")


def player(draw: Callable[[int], Figure], caption: str, days: Sequence[int], first: int) -> None:
    """Draw a figure for each day, with a slider and a button that steps on from ``first``."""
    button = f'<button type="button" onclick="{_ON_PLAY}">Play</button> '
    flip_book(draw, caption, {"day": days}, (first,), button)


def flip_book(
    draw: Callable[..., Figure],
    caption: str,
    choices: dict[str, Sequence[Any]],
    first: tuple[Any, ...],
    html: str = "",
) -> None:
    """Draw a figure for every combination of choices, and let sliders pick one in the browser."""
    for (name, values), value in zip(choices.items(), first, strict=True):
        html += (
            f'<label>{name} <input type="range" max="{len(values) - 1}" autocomplete="off" '
            f'value="{list(values).index(value)}" data-values="{" ".join(map(str, values))}"> '
            f"<output>{value}</output></label> "
        )
    for choice in product(*choices.values()):
        frame = picture_html(layouts(draw(*choice)), caption)
        hidden = "" if choice == first else "hidden"
        html += f'<div data-choice="{" ".join(map(str, choice))}" {hidden}>{frame}</div>'
    display(HTML(f'<div class="sliders" oninput="{_ON_INPUT}">{html}</div>'))
    display(Markdown(f"*{caption}*"))
