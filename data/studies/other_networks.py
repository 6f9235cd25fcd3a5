"""Seven real networks: the paper's winning model, and the excess across widths and lengths."""

from __future__ import annotations

from functools import cache
from itertools import product

import pandas as pd
from joblib import Parallel, delayed

import replication as rp
from data.studies.persistence import NIGHT
from data.studies.rivals import flat
from replication.models import MODELS
from replication_extras.analysis.outcome import cycle
from replication_extras.datasets.fetching import Remote, fetch
from replication_extras.datasets.networks import _WORKPLACE
from replication_extras.memory import excess, rules
from replication_extras.null_models import with_presence


def _sociopatterns(name: str, sha256: str) -> Remote:
    return Remote(_WORKPLACE.repository, _WORKPLACE.commit, f"assets/data/{name}", sha256)


# Each file of face-to-face contacts has a row for every 20 seconds of contact.
FACE_TO_FACE = {
    "office": _WORKPLACE,
    "conference": _sociopatterns(
        "SFHH_tij.dat.gz", "77de2e3d490e0d2426f55c19bbd8d4255f1d3b39a20820474a88dd15d1aa1556"
    ),
    "school": _sociopatterns(
        "HighSchool2013_proximity_net.csv.gz",
        "ecf4a90312c8d72057f72e936c366b470e63876da7db846300044795f045e2ea",
    ),
    "hospital": _sociopatterns(
        "hospital_lyon_contacts.dat.gz",
        "12124ddc438300bcaea0022d4937e0e566679e1fd8f11f16a62214fbebc2b012",
    ),
    "village": _sociopatterns(
        "tnet_malawi_pilot.csv.gz",
        "ea2d54884d9b1c19cfbff50955a004b0652b09a6c3002b362c343926f2ec23c2",
    ),
}
FOOTBALL = Remote(
    "martj42/international_results",
    "65d212aac5deec5157071dcf6e9b05fce0223c84",
    "results.csv",
    "100afa17b2258ffcc0e9ef9612e374c5349e2b9390ec450b72147d4643c42070",
)
USUAL = {"MIT": "1D", **dict.fromkeys(FACE_TO_FACE, "1h"), "conference": "10min", "football": "1Y"}
WIDTHS = {
    "MIT": ("4h", "12h", "1D", "2D", "7D"),
    **dict.fromkeys(FACE_TO_FACE, ("10min", "30min", "1h", "2h", "4h", "1D")),
    "football": ("1Y", "2Y", "4Y"),
}
LENGTHS = (12, 28, 57, 115)  # of the stretches into which MIT's days are cut
PAUSE = 300  # seconds without a contact, after which a pair's next contact is a new encounter


def network(data: str, window: str) -> rp.TemporalNetwork:
    """One of the seven, with MIT's days cut at night."""
    if data == "MIT":
        return rp.datasets.reality_mining(window, offset="0h" if window == "4h" else NIGHT)
    if data == "football":
        return rp.read_contacts(fetch(FOOTBALL), window, columns=("home_team", "away_team", "date"))
    return rp.read_contacts(contacts(data), window)


@cache
def contacts(data: str) -> pd.DataFrame:
    """A file of face-to-face contacts, with its times in seconds."""
    if data == "village":
        rows = pd.read_csv(fetch(FACE_TO_FACE[data])).iloc[:, [1, 3, 4]]
    else:
        rows = pd.read_csv(fetch(FACE_TO_FACE[data]), sep=r"\s+", header=None).iloc[:, :3]
    t, i, j = rows.to_numpy().T
    ends = pd.DataFrame({"i": i, "j": j})
    time = pd.to_timedelta(t, unit="s")
    return pd.DataFrame({"source": ends.min(axis=1), "target": ends.max(axis=1), "time": time})


def encounters_once(data: str, window: str) -> rp.TemporalNetwork:
    """The network in which an encounter counts only in the snapshot where it starts."""
    rows = contacts(data).sort_values("time")
    pause = rows.groupby(["source", "target"])["time"].diff()
    return rp.read_contacts(rows[~(pause <= pd.Timedelta(seconds=PAUSE))], window)


def overview(data: str) -> dict[str, object]:
    """A network at its usual width: the verdict, its curve, and the best of the paper's models."""
    net = network(data, USUAL[data])
    memory = rp.measure_memory(net)
    found = pd.Series({model: rp.find_breaks(net, model).cost for model in MODELS})
    whole = pd.Series({model: rp.fit(net, model).aic for model in MODELS})
    row = {"data": data, "window": USUAL[data], "nodes": net.n_nodes, "snapshots": len(net)}
    row |= {"links": net.n_links, "best": found.idxmin(), "best_without_breaks": whole.idxmin()}
    row |= {"outcome": memory.outcome, "level": memory.level, "n_breaks": len(memory.breaks)}
    row |= dict(zip(["strict", "strict_low", "strict_high"], memory.strict, strict=False))
    row |= {"open_share": memory.open_share, "cycle": cycle(memory.excess)}
    return row | {**rp.explain_persistence(net)} | flat(memory.excess)


def other_networks(n_jobs: int | None = None) -> pd.DataFrame:
    """:func:`overview`, for each network."""
    return pd.DataFrame(Parallel(n_jobs)(delayed(overview)(data) for data in USUAL))


def scale(data: str, window: str, version: str, start: int = 0, T: int = 0) -> dict[str, object]:
    """The outcome of one version of a network, or of its T snapshots from ``start``."""
    net = encounters_once(data, window) if version == "encounters once" else network(data, window)
    net = net[start : start + T] if T else net
    fits = [with_presence(net)]
    curve, open_share = excess.curve(fits), excess.open_share(fits)
    row = {"data": data, "window": window, "version": version, "start": start}
    row |= {"snapshots": len(net), "outcome": rules.outcome(curve, open_share)}
    # The number of lags, from the first on, at which the band is above 0.
    row |= {"open_share": open_share, "lags_seen": int((curve["low"] > 0).cumprod().sum())}
    return row | flat(curve.loc[:3])


def other_scales(n_jobs: int | None = None) -> pd.DataFrame:
    """Every network at other widths, with each encounter counted once, and MIT in stretches."""
    cases: list[tuple[str, str, str, int, int]] = []
    for data, widths in WIDTHS.items():
        versions = ["whole", "encounters once"] if data in FACE_TO_FACE else ["whole"]
        cases += [(data, width, version, 0, 0) for version, width in product(versions, widths)]
    cases += [("MIT", "1D", "stretch", t, T) for T in LENGTHS for t in range(0, 232 - T, T)]
    return pd.DataFrame(Parallel(n_jobs)(delayed(scale)(*case) for case in cases))
