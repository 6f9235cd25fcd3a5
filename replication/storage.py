"""Saving fits, segmentations and measurements of memory as versioned JSON."""

from __future__ import annotations

import json
from dataclasses import fields
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from replication._files import write_atomically
from replication._json import decode_index, encode_index, encode_numbers
from replication.breaks import Segmentation
from replication.ensemble.parameters import Parameters
from replication.fitting import Fit
from replication.models import get_model

if TYPE_CHECKING:
    from replication_extras.memory import Memory

FORMAT, VERSION = "replication", 1


def save(result: Fit | Segmentation | Memory, path: str | Path) -> None:
    """Write a fit, a segmentation or a memory to a JSON file, atomically and without loss.

    Labels may be text, numbers, dates, durations, or tuples of these.

    Examples
    --------
    >>> net = rp.Ensemble.from_weights([0.3] * 20, [2.0] * 20, 50).sample(rng=0)  # synthetic
    >>> rp.save(rp.fit(net, "H2"), "fit.json")
    """
    write_atomically(path, dumps(result))


def dumps(result: Fit | Segmentation | Memory) -> str:
    """The contents of the file."""
    if isinstance(result, Fit | Segmentation):
        body = _encode_fits(result)
    else:
        from replication_extras.memory import saving

        body = saving.encode(result)
    return json.dumps({"format": FORMAT, "version": VERSION} | body, allow_nan=False) + "\n"


def _encode_fits(result: Fit | Segmentation) -> dict[str, Any]:
    fits = [result] if isinstance(result, Fit) else result.fits
    document: dict[str, Any] = {"kind": "fit"}
    if isinstance(result, Segmentation):
        document |= {"kind": "segmentation", "method": result.method, "cost": result.cost}
    document |= {"model": result.model, "nodes": encode_index(fits[0].nodes)}
    document["fits"] = [
        {
            "times": encode_index(part.times),
            "log_likelihood": part.log_likelihood,
            "residual": encode_numbers(part.residual),
            **{
                name: encode_numbers(values.tolist())
                for name, values in vars(part._parameters).items()
            },
        }
        for part in fits
    ]
    return document


def load(path: str | Path) -> Any:
    """Read the Fit, Segmentation or Memory that :func:`save` wrote. No code in the file is run.

    Examples
    --------
    >>> rp.save(rp.fit_degrees([1, 1, 1], n_snapshots=10, model="H2nm"), "fit.json")
    >>> rp.load("fit.json").model
    'H2nm'
    """
    try:
        document = json.loads(Path(path).expanduser().read_text(encoding="utf-8-sig"))
        if not isinstance(document, dict) or document.get("format") != FORMAT:
            raise ValueError("it was not written by replication.save")
        if document["version"] != VERSION:
            raise ValueError(
                f"it has format version {document['version']}, and this release reads up to "
                f"{VERSION}; upgrade the package"
            )
        if document["kind"] == "memory":
            from replication_extras.memory import saving

            return saving.decode(document)
        nodes, model = decode_index(document["nodes"]), get_model(document["model"]).name
        first, *rest = (_decode_fit(part, nodes, model) for part in document["fits"])
        if document["kind"] == "fit":
            return first
        return Segmentation((first, *rest), document["method"], float(document["cost"]))
    except KeyError as error:
        raise ValueError(f"cannot load {path}: it has no entry {error}") from error
    except (json.JSONDecodeError, UnicodeDecodeError) as error:
        raise ValueError(f"cannot load {path}: it is cut short, or not JSON ({error})") from error
    except (TypeError, ValueError) as error:
        raise ValueError(f"cannot load {path}: {error}") from error


def _decode_fit(part: dict[str, Any], nodes: pd.Index, model: str) -> Fit:
    arrays = {
        f.name: np.array(part[f.name], np.intp if f.name in ("i", "j") else float)
        for f in fields(Parameters)
    }
    p, n = Parameters(**arrays), len(nodes)
    shapes = [values.shape for values in arrays.values()]
    if shapes != [(n,)] * 2 + [(p.i.size,)] * 4 or any(np.isnan(a).any() for a in arrays.values()):
        raise ValueError("its parameters do not match its nodes")
    if not (((p.i >= 0) & (p.i < p.j) & (p.j < n)).all() and (np.diff(p.i * n + p.j) > 0).all()):
        raise ValueError("its pairs are out of range or out of order")
    times = decode_index(part["times"])
    return Fit(nodes, times, p, model, float(part["log_likelihood"]), float(part["residual"]))
