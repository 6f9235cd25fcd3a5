"""A network cut into segments, each with a fit of its own."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from html import escape
from itertools import accumulate, pairwise
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from replication._validation import break_positions
from replication.ensemble import Seed
from replication.fitting import Fit, fit, model_for
from replication.network import TemporalNetwork


@dataclass(frozen=True, eq=False, repr=False)
class Segmentation:
    """The result of :func:`replication.find_breaks` or :func:`replication.fit_segments`."""

    fits: tuple[Fit, ...]
    """The fit of each segment, in order."""
    method: str
    """``"paper"``, ``"optimal"``, or ``"given"`` when no search was made."""
    cost: float
    """What the search minimised, which is the AIC unless another penalty was chosen."""

    @property
    def model(self) -> str:
        """The paper's name for the model."""
        return self.fits[0].model

    @property
    def breaks(self) -> list[int]:
        """The position of each new segment's first snapshot; neither 0 nor T."""
        return list(accumulate(len(part.times) for part in self.fits[:-1]))

    @property
    def times(self) -> pd.Index:
        """The labels of all snapshots."""
        return self.fits[0].times.append([part.times for part in self.fits[1:]])

    @property
    def dates(self) -> pd.Index:
        """The time label of each break."""
        return self.times[self.breaks]

    @property
    def log_likelihood(self) -> float:
        """The sum over segments."""
        return sum(part.log_likelihood for part in self.fits)

    @property
    def n_parameters(self) -> int:
        """The sum over segments. As in the paper, the breaks' positions are not counted."""
        return sum(part.n_parameters for part in self.fits)

    @property
    def aic(self) -> float:
        """The paper's total AIC, whichever penalty chose the breaks."""
        return sum(part.aic for part in self.fits)

    @property
    def converged(self) -> bool:
        """Whether every segment's fit converged."""
        return all(part.converged for part in self.fits)

    def to_pandas(self) -> pd.DataFrame:
        """One row per segment: its half-open positions, first and last times, and its fit."""
        edges = pairwise([0, *self.breaks, len(self.times)])
        rows = [
            (start, stop, part.times[0], part.times[-1], part.log_likelihood, part.aic)
            for (start, stop), part in zip(edges, self.fits, strict=True)
        ]
        columns = ["start", "stop", "first", "last", "log_likelihood", "aic"]
        return pd.DataFrame(rows, columns=columns).rename_axis("segment")

    def sample(self, rng: Seed = None) -> TemporalNetwork:
        """Draw a synthetic network, each segment from its own fit."""
        generator = np.random.default_rng(rng)
        return TemporalNetwork.concatenate(part.sample(generator) for part in self.fits)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.breaks, dtype or np.intp)

    def __repr__(self) -> str:
        return f"<Segmentation: {self._headline()}>"

    def _repr_html_(self) -> str:
        table = self.to_pandas().to_html(border=0, max_rows=12, float_format="{:,.2f}".format)
        return f"<p>{escape(self._headline())}</p>{table}"

    def _headline(self) -> str:
        status = "" if self.converged else ", NOT converged"
        return f"{self.model}, {self.method} breaks {self.breaks}, AIC {self.aic:,.2f}{status}"


def fit_segments(net: TemporalNetwork, model: str, breaks: Iterable[int]) -> Segmentation:
    """Fit a model to each segment between given breaks.

    Source: the total AIC of the paper's Eq. (54).

    Examples
    --------
    >>> net = rp.Ensemble.from_weights([0.3] * 20, [2.0] * 20, 50).sample(rng=0)  # synthetic
    >>> rp.fit_segments(net, "H3", [20]).aic > rp.fit(net, "H3").aic  # it has no break
    True
    """
    chosen = model_for(net, model)
    edges = [0, *break_positions(breaks, len(net)), len(net)]
    for start, stop in pairwise(edges):
        if stop - start < 2 and chosen.memory != "none":
            raise ValueError(f"{chosen.name} needs 2 snapshots, and the segment at {start} has 1")
    fits = tuple(fit(net[start:stop], model) for start, stop in pairwise(edges))
    return Segmentation(fits, "given", sum(part.aic for part in fits))
