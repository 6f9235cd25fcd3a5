"""The command as a process: bad flags, closed pipes, and signals."""

import os
import signal
import subprocess
import sys
import time

import psutil
import pytest

from replication_extras.cli import main

COMMAND = [sys.executable, "-m", "replication", "analyse"]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--jobs 0", "--jobs"),
        ("--jobs many", "--jobs"),
        ("--method optimal --min-length 9 --max-length 5", "at least --min-length"),
        ("--window soon", "is not a window"),
        ("--timezone Paris", "unknown time zone"),
        ("--time-unit fortnight", "unknown time unit"),
        ("--start someday", "not a clear date"),
        ("--encoding klingon", "unknown encoding"),
        ("--encoding hex", "unknown encoding"),
        ("--delimiter ::", "one character"),
        ("--columns a", "columns takes"),
        ("--columns a,a,t", "columns takes"),
        ("--groups", "groups needs columns"),
    ],
)
def test_a_bad_flag_is_refused_before_the_file_is_opened(tmp_path, capsys, flags, message):
    try:
        status = main(["analyse", str(tmp_path / "absent.csv"), *flags.split()])
    except SystemExit as stop:
        status = stop.code
    out, err = capsys.readouterr()
    assert status and not out and message in err.splitlines()[-1] and "absent.csv" not in err


@pytest.mark.slow
@pytest.mark.parametrize("out", [True, False])
def test_a_closed_pipe_loses_no_file(markov, tmp_path, out):
    markov(8, 12).to_pandas().to_csv(tmp_path / "c.csv", index=False)
    command = [*COMMAND, tmp_path / "c.csv", "--jobs", "1"]
    reader, writer = os.pipe()
    os.close(reader)
    if out:  # the progress bars go into the closed pipe too
        run = subprocess.run([*command, "--out", tmp_path / "out"], stdout=writer, stderr=writer)
        assert run.returncode == 0 and (tmp_path / "out" / "report.html").exists()
    else:
        run = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE)
        assert (run.returncode, run.stderr) == (141, b"")
    os.close(writer)


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="Windows gives a process no notice of its end")
@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
def test_workers_end_with_the_command(markov, tmp_path, name):
    number = getattr(signal, name)
    markov(60, 300).to_pandas().to_csv(tmp_path / "c.csv", index=False)
    command = [*COMMAND, tmp_path / "c.csv", "--jobs", "2", "--method", "optimal", "--quiet"]
    process = psutil.Popen(
        command,
        stdout=subprocess.DEVNULL,
        preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),  # even under nohup
    )
    children = []
    try:
        while sum("LokyProcess" in " ".join(child.cmdline()) for child in children) < 2:
            assert process.poll() is None, "the command ended before it had workers"
            time.sleep(0.2)
            children = process.children(recursive=True)
        process.send_signal(number)
        assert process.wait(120) == 128 + number
        alive = psutil.wait_procs(children, timeout=20)[1]
        assert [child for child in alive if child.status() != psutil.STATUS_ZOMBIE] == []
    finally:
        for each in (process, *children):
            if each.is_running():
                each.kill()
