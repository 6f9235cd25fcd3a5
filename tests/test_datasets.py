import hashlib
import os
import socket
import subprocess
import sys
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace

import pytest

import replication as rp
from replication_extras import cli, datasets
from replication_extras._paths import DATA
from replication_extras.datasets import downloading, fetching, networks
from replication_extras.paper import source

BODIES = {"first.bin": b"first copy" * 99, "second.bin": b"second copy" * 99}
FIRST, SECOND = (
    fetching.Remote("owner/repo", "abc", f"data/{name}", hashlib.sha256(body).hexdigest())
    for name, body in BODIES.items()
)


@pytest.fixture
def server(no_data, monkeypatch):
    """A loopback server. ``server.served`` maps a file name to its bytes and announced length.

    It first acts out ``server.mishaps``, one for each request: an HTTP status, or a kind of fault.
    """

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            httpd.asked.append(self.path)
            body, length = httpd.served.get(self.path.rsplit("/", 1)[1], (b"", 0))
            mishap = httpd.mishaps.pop(0) if httpd.mishaps else None
            if mishap == "hang up":
                return
            if mishap == "slow":
                time.sleep(0.6)
            self.send_response(mishap if isinstance(mishap, int) else 200 if length else 404)
            self.send_header("Content-Length", length)
            self.end_headers()
            self.wfile.write(body[:7] if mishap == "cut" else body)

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as httpd:
        httpd.asked, httpd.served = [], {name: (body, len(body)) for name, body in BODIES.items()}
        httpd.mishaps, httpd.pauses = [], []
        threading.Thread(target=httpd.serve_forever, args=(0.01,), daemon=True).start()
        monkeypatch.setattr("pooch.core.time", SimpleNamespace(sleep=httpd.pauses.append))
        monkeypatch.setattr(fetching, "BASE_URL", f"http://127.0.0.1:{httpd.server_port}")
        monkeypatch.setenv("REPLICATION_OFFLINE", "0")
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        yield httpd
        httpd.shutdown()


def test_a_file_is_fetched_once_by_its_commit(server):
    for _ in range(2):
        assert fetching.fetch(FIRST, SECOND).read_bytes() == BODIES["first.bin"]
    assert server.asked == ["/owner/repo/abc/data/first.bin"]


@pytest.mark.parametrize(
    "answer", [(b"", 0), (b"wrong", 5), (b"first", 990)], ids=["absent", "corrupt", "partial"]
)
def test_a_bad_download_is_not_kept_and_the_second_copy_is_used(server, no_data, answer):
    server.served["first.bin"] = answer
    assert fetching.fetch(FIRST, SECOND).read_bytes() == BODIES["second.bin"]
    assert [path.name for path in no_data.iterdir()] == ["second.bin"]


def test_offline_asks_nothing_and_says_which_file_to_put_where(server, no_data, monkeypatch):
    monkeypatch.setenv("REPLICATION_OFFLINE", "1")
    with pytest.raises(datasets.MissingDataError) as caught:
        fetching.fetch(FIRST, SECOND)
    assert FIRST.url in str(caught.value) and str(no_data / "first.bin") in str(caught.value)
    assert server.asked == []


@pytest.mark.parametrize("mishap", [503, 429, "hang up", "cut"])
def test_a_passing_fault_is_retried(server, mishap):
    server.mishaps = [mishap, mishap]
    assert fetching.fetch(FIRST, SECOND).read_bytes() == BODIES["first.bin"]
    assert len(server.asked) == 3


@pytest.mark.parametrize(
    ("mishap", "reason", "requests"),
    [
        (503, "the server answered 503 Service Unavailable", 3),
        (404, "the server answered 404 Not Found", 1),
        ("cut", "the connection was cut", 3),
    ],
)
def test_a_lasting_fault_is_named(server, no_data, mishap, reason, requests):
    server.mishaps = [mishap] * 9
    with pytest.raises(datasets.MissingDataError, match=f"{reason}.*save it as"):
        fetching.fetch(FIRST)
    assert len(server.asked) == requests and not any(no_data.iterdir())


def test_a_slow_answer_is_awaited_for_longer_than_a_connection(server, monkeypatch):
    assert downloading.CONNECT_SECONDS <= 5 and downloading.READ_SECONDS >= 20
    monkeypatch.setattr(downloading, "CONNECT_SECONDS", 0.3)
    server.mishaps = ["slow"]
    assert fetching.fetch(FIRST, SECOND) == FIRST.local
    assert len(server.asked) == 1


@pytest.mark.parametrize(("listens", "reason"), [(True, "no answer"), (False, "no connection")])
def test_a_dead_server_is_tried_only_once(server, monkeypatch, listens, reason):
    monkeypatch.setattr(downloading, "READ_SECONDS", 0.1)
    with socket.socket() as dead:
        dead.bind(("127.0.0.1", 0))
        if listens:
            dead.listen()
        monkeypatch.setattr(fetching, "BASE_URL", f"http://127.0.0.1:{dead.getsockname()[1]}")
        with pytest.raises(datasets.MissingDataError, match=f"{reason}.*save it as") as caught:
            fetching.fetch(FIRST, SECOND)
    assert server.pauses == [] and "second.bin" not in str(caught.value)


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX permissions")
@pytest.mark.parametrize(("umask", "mode"), [(0o022, 0o644), (0o002, 0o664), (0o077, 0o600)])
def test_a_download_has_the_permissions_of_any_new_file(server, umask, mode):
    before = os.umask(umask)
    try:
        assert fetching.fetch(FIRST).stat().st_mode & 0o777 == mode
    finally:
        os.umask(before)


def test_a_folder_that_cannot_be_made_is_named(server, no_data):
    no_data.write_text("a file in the way")
    with pytest.raises(datasets.MissingDataError, match="cannot be written"):
        fetching.fetch(FIRST)


def test_a_corrupt_file_is_refused_and_left_alone(server, no_data):
    no_data.mkdir()
    FIRST.local.write_bytes(b"first")
    with pytest.raises(datasets.CorruptDataError, match=r"first\.bin is corrupt or partial"):
        fetching.fetch(FIRST, SECOND)
    SECOND.local.write_bytes(BODIES["second.bin"])
    with pytest.warns(UserWarning, match=r"first\.bin is corrupt"):
        assert fetching.fetch(FIRST, SECOND) == SECOND.local
    assert FIRST.local.read_bytes() == b"first"


def test_the_data_command_fetches_and_reports(server, monkeypatch, capsys):
    monkeypatch.setattr(datasets, "_COPIES", {"One": (FIRST,), "Two": (SECOND,)})
    del server.served["second.bin"]
    assert cli.main(["data"]) == 1
    out, err = capsys.readouterr()
    assert "One: first.bin present" in out and "Two: second.bin missing" in out
    assert "save it as" in err


def test_the_data_command_is_not_content_with_the_fallback(server, monkeypatch, capsys):
    monkeypatch.setattr(datasets, "_COPIES", {"One": (FIRST, SECOND)})
    server.mishaps = [404]
    assert cli.main(["data"]) == 1
    assert "first.bin missing; its second copy second.bin present" in capsys.readouterr().out
    assert cli.main(["data"]) == 0
    assert FIRST.status() == "present"


def test_the_stand_in_is_never_given_unasked_nor_in_place_of_a_corrupt_file(no_data):
    with pytest.raises(datasets.MissingDataError):
        datasets.reality_mining()
    net, label, _ = source.network()
    assert "SYNTHETIC" in label and net == datasets.stand_in()
    assert (net.n_nodes, net.n_snapshots) == (96, 232)
    no_data.mkdir()
    (no_data / "MITphone.rda").write_text("")
    with pytest.raises(datasets.CorruptDataError):
        source.network()


def test_the_mit_data_has_its_documented_size(mit, mit_frames):
    assert (mit.n_nodes, len(mit), mit.n_links) == (96, 232, 28_351)
    assert (len(mit_frames), mit_frames.n_links) == (1392, 42_181)
    assert list(mit.times[[0, -1]].astype(str)) == ["2004-09-15", "2005-05-04"]
    with pytest.raises(ValueError, match="multiple of 4h"):
        datasets.reality_mining("6h")


def test_both_copies_give_the_same_days(mit_frames, monkeypatch):
    if networks._MIT_DAYS.status() != "present":
        pytest.skip("needs the second copy of the real data, MITphone.rda")
    monkeypatch.setattr(networks, "fetch", lambda *copies: copies[-1].local)
    assert datasets.reality_mining() == mit_frames.coarsen(6)


def test_the_stand_ins_parameters_are_those_of_the_real_data(mit):
    stored = rp.load(DATA / "stand_in.json")
    for old, new in zip(stored.fits, rp.find_breaks(mit, "H2").fits, strict=True):
        assert (old.persistence() - new.persistence()).abs().max(axis=None) < 1e-7
        assert (old.link_probability() - new.link_probability()).abs().max(axis=None) < 1e-7


def test_the_stand_in_needs_no_pooch(tmp_path):
    script = (
        "import sys; sys.modules['pooch'] = None;"
        "from replication_extras.paper import source;"
        "print(*source.network()[1:])"
    )
    home = {"HOME": str(tmp_path), "USERPROFILE": str(tmp_path)}
    env = os.environ | home | {"REPLICATION_DATA": "", "REPLICATION_OFFLINE": "0"}
    env.pop("REPLICATION_NEED_DATA", None)
    out = subprocess.check_output([sys.executable, "-c", script], env=env, text=True)
    assert "SYNTHETIC" in out and "this Python cannot import pooch" in out


@pytest.mark.parametrize("frames", [2, 5])
def test_a_day_can_be_cut_at_another_hour(mit_frames, frames):
    net = rp.datasets.reality_mining(offset=f"{4 * frames}h")
    by_hand = mit_frames.to_array()[frames : frames + 231 * 6].reshape(231, 6, 96, 96).max(axis=1)
    assert (net.to_array() == by_hand).all() and net.times[0] == mit_frames.times[frames]


@pytest.mark.parametrize("offset", ["3h", "24h", "-4h"])
def test_an_offset_must_be_a_frame_within_the_window(offset):
    with pytest.raises(ValueError, match="offset must be"):
        rp.datasets.reality_mining(offset=offset)
