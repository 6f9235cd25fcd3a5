"""``make record`` and its check."""

import shutil

import pytest

from data.studies import __main__ as record
from data.studies import parts
from replication_extras._paths import DATA
from replication_extras.paper import recorded, results

BENCHMARKS = {"peers", "reading", "scaling", "speed_at_mit", "speed_by_size", "tergm"}


@pytest.fixture
def copy(tmp_path, monkeypatch):
    shutil.copytree(DATA / "recorded", tmp_path / "recorded")
    monkeypatch.setattr(record, "DATA", tmp_path)
    monkeypatch.setattr(recorded, "FOLDER", tmp_path / "recorded")
    return tmp_path / "recorded"


def test_every_recorded_table_has_a_part_that_makes_it():
    made = {*parts.PARTS, *results.NAMES, "followed"} - {"stand_in", "paper", "picture", "year"}
    assert {path.stem for path in recorded.FOLDER.glob("*.csv")} == made | BENCHMARKS


def test_the_check_compares_and_writes_nothing(copy, monkeypatch, capsys):
    right = (copy / "table_1.csv").read_bytes()
    monkeypatch.setitem(parts.PARTS, "paper", lambda _: {"recorded/table_1.csv": right})
    assert record.main(["paper", "--check"]) == 0

    (copy / "table_1.csv").write_bytes(wrong := right.replace(b"1657.11", b"1657.12"))
    assert record.main(["paper", "--check"]) == 1
    assert "DIFFERS: table_1.csv" in capsys.readouterr().out
    assert (copy / "table_1.csv").read_bytes() == wrong

    assert record.main(["paper"]) == 0 and (copy / "table_1.csv").read_bytes() == right


@pytest.mark.slow
def test_the_stand_in_and_the_papers_results_are_as_recorded(mit):
    assert record.main(["stand_in", "paper", "picture", "year", "--check"]) == 0
