"""Saving over something that is already there."""

import os
import sys

import pytest

import replication as rp
from replication._files import write_together

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX links and permissions")


@pytest.fixture(scope="module")
def fit(markov):
    return rp.fit(markov(5, 6))


@pytest.mark.parametrize("exists", [True, False])
def test_saving_follows_a_symbolic_link(fit, tmp_path, exists):
    (tmp_path / "store").mkdir()
    target, link = tmp_path / "store" / "fit.json", tmp_path / "latest.json"
    if exists:
        target.write_text("earlier")
    link.symlink_to("store/fit.json")
    rp.save(fit, link)
    assert link.is_symlink() and rp.load(target).aic == fit.aic
    assert sorted(p.name for p in tmp_path.rglob("*")) == ["fit.json", "latest.json", "store"]


@pytest.mark.parametrize("mode", [0o600, 0o640, 0o664])
def test_a_file_keeps_its_permissions(fit, tmp_path, mode):
    (path := tmp_path / "fit.json").touch()
    path.chmod(mode)
    rp.save(fit, path)
    assert path.stat().st_mode & 0o777 == mode and rp.load(path).aic == fit.aic


def test_a_new_file_has_the_usual_permissions(fit, tmp_path):
    (usual := tmp_path / "usual").touch()
    rp.save(fit, tmp_path / "fit.json")
    assert (tmp_path / "fit.json").stat().st_mode == usual.stat().st_mode


def test_a_file_keeps_its_group(fit, tmp_path):
    (path := tmp_path / "fit.json").touch()
    groups = {4321} if os.getuid() == 0 else set(os.getgroups()) - {path.stat().st_gid}
    if not groups:
        pytest.skip("needs a user who is in two groups")
    os.chown(path, -1, group := min(groups))
    rp.save(fit, path)
    assert path.stat().st_gid == group


def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    with os.fdopen(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as other_end:
        write_together({pipe: "text"})
        assert other_end.read() == b"text" and pipe.is_fifo()


def test_a_failed_write_changes_none_of_the_files(tmp_path):
    (first := tmp_path / "first").write_text("earlier")
    (second := tmp_path / "second").mkdir()
    with pytest.raises(IsADirectoryError):
        write_together({first: "later", second: "later"})
    assert first.read_text() == "earlier" and sorted(tmp_path.iterdir()) == [first, second]
