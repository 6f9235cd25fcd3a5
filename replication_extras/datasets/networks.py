"""Where each data set comes from, and how its file becomes a network."""

from __future__ import annotations

import warnings
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from replication.network import TemporalNetwork
from replication.storage import load
from replication_extras._paths import DATA
from replication_extras.datasets.fetching import Remote, fetch
from replication_extras.readers import read_contacts

_MIT_FRAMES = Remote(
    "cran/GreedySBTM",
    "77c23b4f5b002282622298c8b693a34cfed9b7aa",
    "data/reality_mining_1392.RData",
    "ac9f972081150920f381915956a26931d4ceea301ab0a1b9712ccfaadbece06d",
)
_MIT_DAYS = Remote(
    "allenkei/CPDstergm",
    "89a2a5c1dac52eb389fe6786a8619431446a17d8",
    "data/MITphone.rda",
    "cdcb274e20ad8e3ad0876e70a5e3afcc467c47c0580992af582793357f7c84a1",
)
_WORKPLACE = Remote(
    "SocioPatterns/sociopatterns",
    "c92d75db116825459a0428811422a9ce39acdc1e",
    "assets/data/workplace_InVS15_tij.dat.gz",
    "339eb090d506d750f38a2c1ac6aca76c00c55b462f9dea325933d8b7bc260871",
)
_COPIES = {"MIT Reality Mining": (_MIT_FRAMES, _MIT_DAYS), "Workplace contacts": (_WORKPLACE,)}
_FIRST_DAY = "2004-09-15"


def reality_mining(window: str = "1D", *, offset: str = "0h") -> TemporalNetwork:
    """The public copy of the MIT Reality Mining proximity network (Eagle and Pentland).

    It has 96 nodes and 232 days from 2004-09-15, and is about half as dense as the paper's.
    Raises :class:`MissingDataError` or :class:`CorruptDataError` rather than return anything but
    the real data.

    Parameters
    ----------
    window
        The length of a snapshot: any multiple of ``"4h"``.
    offset
        How much later the first snapshot starts: a multiple of ``"4h"`` below ``window``. The
        file's hours are nominal, and its days begin at the busiest time, so that one meeting often
        counts on two days. ``"8h"`` cuts them in the night instead. With an offset, a last
        snapshot that would be incomplete is left out.

    Examples
    --------
    >>> rp.datasets.reality_mining().n_links
    28351
    """
    width, shift = pd.Timedelta(window), pd.Timedelta(offset)
    frame, day = pd.Timedelta("4h"), pd.Timedelta("1D")
    if width < frame or width % frame:
        raise ValueError(f"the window must be a multiple of 4h, got {window!r}")
    if not pd.Timedelta(0) <= shift < width or shift % frame:
        raise ValueError(f"the offset must be a multiple of 4h below the window, got {offset!r}")
    path = fetch(_MIT_FRAMES) if width % day or shift % day else fetch(_MIT_FRAMES, _MIT_DAYS)
    content = _read_r(path)
    array, step = (content, day) if isinstance(content, list) else (content.T, frame)
    times = pd.date_range(_FIRST_DAY, periods=len(array), freq=step)
    net, factor = TemporalNetwork.from_array(array, times=times)[shift // step :], width // step
    return (net[: len(net) // factor * factor] if shift else net).coarsen(factor)


def workplace(window: str = "1h") -> TemporalNetwork:
    """Face-to-face contacts of 217 people in an office building, 2015 (SocioPatterns).

    Source: Génois and Barrat (2018).

    Examples
    --------
    >>> rp.datasets.workplace("1D").n_nodes
    217
    """
    return read_contacts(fetch(_WORKPLACE), window=window)


def stand_in() -> TemporalNetwork:
    """A *synthetic* network, drawn with a fixed seed from piecewise H2 fitted to the MIT data.

    It lets the pipeline run without the real data, and is evidence of nothing.

    Examples
    --------
    >>> rp.datasets.stand_in().n_nodes
    96
    """
    return load(DATA / "stand_in.json").sample(rng=0)


def _read_r(path: Path) -> Any:
    import rdata  # slow to import

    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Unknown encoding")
        (content,) = rdata.read_rda(path).values()
    return content if isinstance(content, list) else np.asarray(content)
