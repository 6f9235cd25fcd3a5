import json
import os
import shutil
from pathlib import Path

import numpy as np
import pytest
from hypothesis import settings

import replication as rp
from replication_extras.datasets.fetching import needed

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)  # before `-m` selects
def pytest_collection_modifyitems(items):
    """Any test that opens a browser is a slow one."""
    for item in items:
        if "chromium" in item.fixturenames:
            item.add_marker(pytest.mark.slow)


@pytest.fixture(scope="session")
def with_data():
    """Calls a function that needs real data. Without it the test skips, or under CI fails."""

    def call(load):
        try:
            return load()
        except rp.datasets.MissingDataError as error:
            give_up = pytest.fail if needed() else pytest.skip
            give_up(f"needs the real data: {error}")

    return call


@pytest.fixture(scope="session")
def mit(with_data):
    return with_data(rp.datasets.reality_mining)


@pytest.fixture(scope="session")
def mit_frames(with_data):
    return with_data(lambda: rp.datasets.reality_mining("4h"))


@pytest.fixture(scope="session")
def workplace(with_data):
    return with_data(rp.datasets.workplace)


@pytest.fixture(scope="session")
def reference():
    """Values from an independent implementation on the public MIT data."""
    return json.loads((Path(__file__).parent / "fixtures" / "reference.json").read_text())


@pytest.fixture
def no_data(monkeypatch, tmp_path):
    monkeypatch.setitem(os.environ, "REPLICATION_DATA", str(tmp_path / "data"))
    monkeypatch.setitem(os.environ, "REPLICATION_OFFLINE", "1")
    monkeypatch.setitem(os.environ, "REPLICATION_NEED_DATA", "0")
    return tmp_path / "data"


@pytest.fixture(scope="session")
def markov():
    """Makes networks without the package's sampler: links appear and vanish at given rates."""

    def make(n, T, appear=0.15, vanish=0.4, seed=0, **labels):
        rng = np.random.default_rng(seed)
        a = np.zeros((T, n, n), bool)
        a[0] = rng.random((n, n)) < appear / np.maximum(appear + vanish, 1e-9)
        for t in range(1, T):
            a[t] = rng.random((n, n)) < np.where(a[t - 1], 1 - vanish, appear)
        a = np.triu(a, 1)
        return rp.TemporalNetwork.from_array(a | a.swapaxes(1, 2), **labels)

    return make


@pytest.fixture(scope="module")
def chromium():
    """A browser that can reach nothing but this machine."""
    names = ["chromium", "chromium-browser", "google-chrome"]
    if not (path := next(filter(None, map(shutil.which, names)), None)):
        give_up = pytest.fail if os.environ.get("REPLICATION_NEED_BROWSER") else pytest.skip
        give_up("needs Chromium on the PATH")
    options = ["--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
    with pytest.importorskip("playwright.sync_api").sync_playwright() as driver:
        yield (browser := driver.chromium.launch(executable_path=path, args=options))
        browser.close()
