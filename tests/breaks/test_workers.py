import signal
import subprocess
import sys
import time

import joblib
import psutil
import pytest

import replication as rp


@pytest.fixture(scope="module")
def net(markov):
    return rp.TemporalNetwork.concatenate(markov(20, 14, rate) for rate in (0.1, 0.4, 0.2))


def outcome(net, method, **options):
    found = rp.find_breaks(net, "H2", method, **options)
    assert found.breaks
    return found.breaks, found.aic, found.cost


@pytest.mark.parametrize("method", ["paper", "optimal"])
def test_results_are_identical_for_any_number_of_workers(net, method):
    assert outcome(net, method) == outcome(net, method, n_jobs=2) == outcome(net, method, n_jobs=3)


def test_the_same_call_runs_on_a_dask_cluster(net):
    distributed = pytest.importorskip("distributed")
    settings = {
        "n_workers": 2,
        "threads_per_worker": 1,
        "host": "127.0.0.1",
        "dashboard_address": None,
    }
    with (
        distributed.LocalCluster(**settings) as cluster,
        distributed.Client(cluster) as client,
        joblib.parallel_config(backend="dask"),
    ):
        results = [outcome(net, method, n_jobs=-1) for method in ("paper", "optimal")]
        executed = client.run(lambda dask_worker: dask_worker.state.executed_count)
    assert all(executed.values())
    assert results == [outcome(net, "paper"), outcome(net, "optimal")]


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
def test_an_interrupt_stops_a_search_and_its_workers():
    script = (
        "import signal, replication as rp;"
        "signal.signal(signal.SIGINT, signal.default_int_handler);"
        "net = rp.Ensemble.from_weights([0.3] * 90, 2, 900).sample(0);"
        "rp.find_breaks(net, 'H2', 'optimal', n_jobs=2)"  # many minutes of work
    )
    with subprocess.Popen([sys.executable, "-c", script], stderr=subprocess.PIPE) as search:
        family = []
        while sum(child.cpu_times().user > 2 for child in family) < 2 and search.poll() is None:
            time.sleep(0.1)
            family = psutil.Process(search.pid).children(recursive=True)
        search.send_signal(signal.SIGINT)
        try:
            assert b"KeyboardInterrupt" in search.communicate(timeout=60)[1]
        finally:
            search.kill()
    alive = psutil.wait_procs(family, timeout=5)[1]
    assert [child for child in alive if child.status() != psutil.STATUS_ZOMBIE] == []
