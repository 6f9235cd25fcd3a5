"""Our fits against other solvers. Both sides of a row are timed in the same run."""

from __future__ import annotations

import contextlib
import io
import warnings
from collections.abc import Iterator
from functools import partial
from importlib.metadata import version
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from measure import median_time
from scipy.optimize import minimize

import replication as rp
from replication import diagnostics, solver
from replication.solver.classes import ClassProblem

Row = tuple[str, str, float, float]  # the work, the peer, and our seconds and its seconds
TERGM = "Cross(~edges + sociality) + Persist(~edges)"


def mit_days() -> rp.TemporalNetwork:
    """MIT's days 62 to 83, counted from 0, without the people who have no link then."""
    a = rp.datasets.reality_mining()[62:84].to_array()
    active = a.any(axis=(0, 1))
    return rp.TemporalNetwork.from_array(a[:, active][:, :, active])


def general_optimiser() -> Iterator[Row]:
    """H2 on 22 days. L-BFGS-B gets the package's own function, gradient, classes and start."""
    days = mit_days()
    counts = np.column_stack([diagnostics.persisting_degree(days), diagnostics.degree(days)])
    classes, size = np.unique(-counts, axis=0, return_counts=True)
    problem = ClassProblem(1.0 * size, -classes[:, 1], -classes[:, 0], len(days), "node")

    def loss(theta: Any) -> tuple[float, Any]:
        point = problem(theta)
        return -point.value, -point.gradient

    options = {"gtol": 1e-8, "ftol": 0, "maxiter": 10_000}
    general = partial(minimize, loss, problem.guess(), jac=True, method="L-BFGS-B", options=options)
    with solver.one_thread():
        theirs = median_time(general, 9)
    ours = median_time(partial(rp.fit, days, "H2"), 101)
    yield "H2 on 22 of MIT's days", "SciPy's L-BFGS-B", ours, theirs


def nemtropy() -> Iterator[Row]:
    """H2nm on one snapshot, against the fastest of NEMtropy's solvers that reaches 1e-8."""
    with warnings.catch_warnings(action="ignore"):
        from NEMtropy import UndirectedGraph

    for n in (100, 2000):
        x = np.random.default_rng(0).lognormal(np.log(10 / n) / 2 - 0.3, 0.8, n)
        net = rp.Ensemble.from_weights(x, 1, 1).sample(0)
        degrees, times = diagnostics.degree(net).to_numpy(), []
        degrees = degrees[degrees > 0]  # some of its solvers fail on silent nodes

        def solve(model: str, method: str, start: str, tol: float, degrees: Any = degrees) -> Any:
            graph = UndirectedGraph(degree_sequence=degrees)
            with (
                contextlib.redirect_stdout(io.StringIO()),
                warnings.catch_warnings(action="ignore"),
            ):
                try:
                    graph.solve_tool(model, method, start, max_steps=1000, tol=tol, eps=1e-16)
                except (ArithmeticError, np.linalg.LinAlgError):
                    return np.inf
            return graph.error

        methods, starts = ("newton", "quasinewton", "fixed-point"), ("chung_lu", "degrees_minor")
        for setting in product(("cm", "cm_exp"), methods, starts):
            for tol in 10.0 ** -np.arange(6, 13):  # the loosest that is accurate; also the warm-up
                if solve(*setting, tol) <= 1e-8:
                    times.append(median_time(partial(solve, *setting, tol), 21))
                    break
        ours, peer = (
            median_time(partial(rp.fit, net, "H2nm"), 21),
            f"NEMtropy {version('nemtropy')}",
        )
        yield f"H2nm on {n:,} synthetic nodes", peer, ours, min(times)


def tergm_log_y(graphs: list[Any]) -> float:
    """ln y of the TERGM with a sociability for each node and one memory, as ergmx fits it."""
    import ergmx

    coefficients = dict(ergmx.tergm(graphs, TERGM).coef)
    return next(float(value) for name, value in coefficients.items() if "Persist" in name)


def tergm() -> Iterator[Row]:
    """H3 against ergmx, which is given its graphs ready made."""
    days = mit_days()
    theirs = median_time(partial(tergm_log_y, days.to_networkx()), 9)
    ours = median_time(partial(rp.fit, days, "H3"), 101)
    yield "H3 on 22 of MIT's days", f"ergmx {version('ergmx')}", ours, theirs


def tergm_estimates() -> pd.DataFrame:
    """ln y by H3, by ergmx, and by ergmx with the step from the last day to the first as well."""
    graphs = (days := mit_days()).to_networkx()
    estimates = {
        "H3": 2 * rp.fit(days, "H3").node_parameters()["log_y"].iloc[0],  # a pair has two nodes
        "ergmx": tergm_log_y(graphs),
        "ergmx_on_a_ring": tergm_log_y([*graphs, graphs[0]]),
    }
    return pd.DataFrame([estimates])


def peers() -> pd.DataFrame:
    """Median milliseconds on the clock."""
    rows = [*general_optimiser(), *nemtropy(), *tergm()]
    table = pd.DataFrame(rows, columns=["work", "peer", "ours_ms", "peer_ms"])
    table[["ours_ms", "peer_ms"]] *= 1000
    return table
