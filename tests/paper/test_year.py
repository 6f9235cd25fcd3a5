"""The picture of MIT's year."""

import numpy as np
import pytest
from matplotlib.image import imread

from replication_extras.notebook import year
from replication_extras.paper import recorded


def test_two_planted_circles_are_found(markov):
    larger = np.arange(20) % 3 > 0
    net = markov(20, 60, np.where(np.equal.outer(larger, larger), 0.3, 0.03))
    assert list(year.circles(net)) == list(larger)


def test_every_person_and_day_is_drawn_in_the_right_shade(mit):
    shades = year.draw(mit).axes[0].images[0].get_array()
    met, larger = mit.to_array().sum(axis=2), year.circles(mit)
    assert shades.shape == (96, 232)
    for rows, people in (shades[: larger.sum()], larger), (shades[larger.sum() :], ~larger):
        for shade, least in enumerate(year.SHADES, 1):
            assert list((rows >= shade).sum(axis=0)) == list((met[:, people] >= least).sum(axis=1))


@pytest.mark.parametrize(("with_model", "name"), year.FILES.items())
def test_without_the_data_the_recorded_picture_is_shown(no_data, with_model, name):
    shown = year.picture(with_model).axes[0].images[0].get_array()
    assert np.array_equal(shown, imread(recorded.FOLDER / name))
