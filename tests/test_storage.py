import datetime
import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import replication as rp
from replication.models import MODELS

FIXTURES = Path(__file__).parent / "fixtures"


@pytest.mark.parametrize("model", MODELS)
def test_a_fit_with_an_isolated_node_and_a_permanent_link_comes_back_exactly(
    markov, tmp_path, model
):
    a = markov(6, 8).to_array()
    a[:, 5], a[:, :, 5], a[:, 0, 1], a[:, 1, 0] = 0, 0, 1, 1
    fit = rp.fit(
        rp.TemporalNetwork.from_array(a, nodes=["007", "7", "NA", "inf", "é", "alone"]), model
    )
    rp.save(fit, tmp_path / "fit.json")
    back = rp.load(tmp_path / "fit.json")
    assert (back.model, back.aic, back.residual) == (model, fit.aic, fit.residual)
    assert back.persistence(2).equals(fit.persistence(2))
    assert back.sample(0) == fit.sample(0)
    assert back.sample(0).nodes[-1] == "alone"
    json.loads((tmp_path / "fit.json").read_text(), parse_constant=pytest.fail)


@pytest.mark.parametrize(
    "labels",
    [
        pd.date_range("2024-03-29", periods=6, tz="Europe/Paris"),
        pd.date_range("2024-03-29T00:00+05:30", periods=6, name="day"),
        pd.date_range("2024-03-29", periods=6, freq="ns"),
        pd.timedelta_range(0, periods=6, freq="20s"),
        pd.period_range("2024-01", periods=6, freq="M"),
        pd.Index([1, "1", 2.5, (1, "a"), 2**70, datetime.date(2024, 1, 1)]),
        pd.Index(np.arange(6) / 7),
    ],
)
def test_a_segmentation_keeps_its_labels(markov, tmp_path, labels):
    found = rp.fit_segments(markov(6, 6, nodes=labels, times=labels), "H2", [3])
    rp.save(found, tmp_path / "found.json")
    back = rp.load(tmp_path / "found.json")
    assert (back.breaks, back.method, back.cost, back.aic) == ([3], "given", found.cost, found.aic)
    for index in back.times, back.fits[1].nodes:
        assert [(v, str(v)) for v in index] == [(v, str(v)) for v in labels]
        assert index.name == labels.name


def test_version_1_files_open():
    """Ann and Bo are linked on days 1, 2 and 4 of 4, then never; Cy is isolated."""
    found = rp.load(FIXTURES / "segmentation_v1.json")
    assert (found.model, found.breaks, str(found.dates[0].date())) == ("H2", [4], "2024-01-05")
    # No two gaps meet, so the histories have 0, 1 or 2 gaps, in 1, 4 and 2 ways, with mean 1.
    assert found.log_likelihood == pytest.approx(-np.log(4 + 2 * np.sqrt(2)))
    for fit in found.fits[0], rp.load(FIXTURES / "fit_v1.json"):
        assert_allclose(fit.link_probability().loc["Ann", ["Bo", "Cy"]], [3 / 4, 0])
        assert_allclose(fit.persistence().loc["Ann", ["Bo", "Cy"]], [2 / 4, 0])


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: text[:80], "cut short"),
        (lambda text: "[]", "not written by"),
        (lambda text: text.replace('"version": 1', '"version": 2'), "version 2.*upgrade"),
        (lambda text: text.replace('"log_y"', '"y"'), "no entry 'log_y'"),
        (lambda text: text.replace('"Ann", ', ""), "do not match"),
        (lambda text: text.replace('"j": [1]', '"j": [9]'), "out of range"),
    ],
)
def test_a_damaged_file_is_refused_by_name(tmp_path, damage, message):
    (tmp_path / "bad.json").write_text(damage((FIXTURES / "fit_v1.json").read_text()))
    with pytest.raises(ValueError, match=f"bad.json.*{message}"):
        rp.load(tmp_path / "bad.json")


def test_a_failed_save_leaves_the_old_file(markov, tmp_path):
    (tmp_path / "fit.json").write_text("old")
    with pytest.raises(TypeError, match="cannot save the label"):
        rp.save(rp.fit(markov(2, 4, nodes=[object(), object()])), tmp_path / "fit.json")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
