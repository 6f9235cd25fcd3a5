"""Fitting a model to a network by maximum likelihood."""

from __future__ import annotations

import warnings
from dataclasses import dataclass

import numpy as np
import pandas as pd

from replication import solver
from replication.ensemble import Ensemble
from replication.models import MODELS, Model, get_model
from replication.network import TemporalNetwork, require_network
from replication.network.counts import Counter, Counts


class ConvergenceWarning(RuntimeWarning):
    """A fit stopped before its constraints were met."""


@dataclass(frozen=True, eq=False, repr=False)
class Fit(Ensemble):
    """A model at its maximum-likelihood parameters. It has every method of :class:`Ensemble`."""

    model: str
    """The paper's name for the model."""
    log_likelihood: float
    """The log-probability of the whole network, closed into a ring."""
    residual: float
    """The largest error in a constraint, as a time average per node or per pair."""

    @property
    def converged(self) -> bool:
        """Whether every constraint is met to 1e-8."""
        return self.residual <= solver.CONVERGED

    @property
    def n_parameters(self) -> int:
        """The paper's count, which includes silent nodes."""
        return MODELS[self.model].n_parameters(len(self.nodes))

    @property
    def aic(self) -> float:
        """Twice the number of parameters, less twice the log-likelihood."""
        return 2 * self.n_parameters - 2 * self.log_likelihood

    def node_parameters(self) -> pd.DataFrame:
        """Each node's ``log_x`` and, unless y belongs to pairs, its ``log_y``.

        A pair's value is the sum of its nodes', so a global parameter appears halved.
        ``-inf`` marks a silent node, or one whose links never persist.
        """
        model = MODELS[self.model]
        if model.links == "pair":
            raise ValueError("H1nm has no node parameters; see link_probability()")
        logs = {"log_x": self._parameters.log_x, "log_y": self._parameters.log_y}
        table = pd.DataFrame(logs, self.nodes)
        return table[["log_x"]] if model.memory == "pair" else table

    def __repr__(self) -> str:
        return "<Fit: " + ", ".join(f"{k} {v}" for k, v in self._summary().items()) + ">"

    def _repr_html_(self) -> str:
        return self._summary().to_frame().to_html(header=False, border=0)

    def _summary(self) -> pd.Series:
        return pd.Series(
            {
                "model": f"{self.model} ({MODELS[self.model].words})",
                "nodes": f"{len(self.nodes):,}",
                "snapshots": f"{len(self.times):,}",
                "parameters": f"{self.n_parameters:,}",
                "log-likelihood": f"{self.log_likelihood:,.3f}",
                "AIC": f"{self.aic:,.2f}",
                "converged": f"{'yes' if self.converged else 'NO'} (residual {self.residual:.0e})",
            }
        )


def fit(net: TemporalNetwork, model: str = "H2") -> Fit:
    """Fit one of the six models by maximum likelihood. The result is deterministic.

    Source: the likelihood equations, the paper's Eqs. (A66) to (A69).

    Parameters
    ----------
    net
        The network, treated as stationary and closed into a ring.
    model
        ``"H1nm"``, ``"H2nm"``, ``"H3nm"``, ``"H1"``, ``"H2"`` or ``"H3"``; or in words and in that
        order ``"pair-memoryless"``, ``"node-memoryless"``, ``"global-memoryless"``,
        ``"pair-memory"``, ``"node-memory"``, ``"global-memory"``.

    Warns
    -----
    ConvergenceWarning
        If a constraint is not met to 1e-8.

    Examples
    --------
    >>> net = rp.Ensemble.from_weights([0.3] * 20, [2.0] * 20, 50).sample(rng=0)  # synthetic
    >>> min(["H2nm", "H2", "H3"], key=lambda model: rp.fit(net, model).aic)
    'H3'
    """
    chosen = model_for(net, model)
    return fit_counts(Counter(net)(0, len(net)), chosen, net.nodes, net.times)


def fit_counts(counts: Counts, model: Model, nodes: pd.Index, times: pd.Index) -> Fit:
    """Solve and label the result. A warning points at the user's call of the public function."""
    with solver.one_thread():
        best = solver.solve(counts, model)
    value, residual = float(np.minimum(best.log_likelihood, 0.0)), float(best.residual)
    result = Fit(nodes, times, best.parameters, model.name, value, residual)
    if not result.converged:
        message = f"the {model.name} fit did not converge: its residual is {residual:.2g}"
        warnings.warn(message, ConvergenceWarning, stacklevel=3)
    return result


def model_for(net: TemporalNetwork, name: str) -> Model:
    """The named model, provided that it can be fitted to this network."""
    require_network(net)
    model = get_model(name)
    if net.n_nodes < 2:
        raise ValueError("a model needs at least 2 nodes; this network has 1")
    if model.memory != "none" and len(net) < 2:
        raise ValueError(
            f"{model.name} has memory, so it needs at least 2 snapshots; this network has 1. "
            "Use a narrower window, or a memoryless model"
        )
    return model
