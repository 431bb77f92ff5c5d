"""`Fit`, beyond tests/clients/client.py."""
import pickle

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import cdpp

LINE = cdpp.Window.box([0], [1])


@pytest.mark.parametrize("shape", [np.ravel, list, lambda x: x[:, None], lambda x: [x]])
def test_a_bare_array_is_one_pattern(shape):
    pattern = shape(np.random.default_rng(1).random(30))
    fit = cdpp.Fit.to(pattern, LINE, model="poisson")
    assert fit.expected_count() == pytest.approx(30)
    assert fit.score(pattern) == pytest.approx([30 * np.log(30) - 30])


def test_rows_on_a_line_are_still_replicates():
    rows = np.random.default_rng(1).random((3, 10))
    assert cdpp.Fit.to(rows, LINE, model="poisson").expected_count() == pytest.approx(10)
    assert cdpp.Fit.to(iter(rows), LINE, model="poisson").score([]).shape == (0,)


def test_a_string_is_no_window(points, square):
    fit = cdpp.Fit.to(points, square, model="poisson")
    for use in (lambda text: cdpp.Fit.to([points], text), lambda text: fit.score([points], text),
                lambda text: fit.sample(seed=1, window=text), cdpp.Window, cdpp.Fit.from_bytes):
        for text in "0,1,0,1", "":
            with pytest.raises(TypeError):
                use(text)


def test_score_remembers_to_drop_duplicates(points, square):
    twice = [np.vstack([points, points[:2]])]
    with pytest.warns(cdpp.FitWarning, match="dropped 2"):
        fit = cdpp.Fit.to(twice, square, model="poisson", duplicates="drop")
    for one in fit, pickle.loads(pickle.dumps(fit)):
        with pytest.warns(cdpp.FitWarning, match="dropped 2"):
            assert one.score(twice) == one.score([points])
    with pytest.raises(cdpp.Error, match="duplicate"):
        fit.score(twice, duplicates="refuse")


def test_seeds(truth):
    fit = cdpp.Fit.from_bytes(truth.to_bytes())
    assert fit.sample(seed=None)[0].tobytes() != fit.sample()[0].tobytes()
    assert_array_equal(*(fit.sample(seed=np.random.default_rng(1))[0] for _ in "ab"))
    assert_array_equal(fit.sample(np.array(1), seed=np.array(3))[0], fit.sample(seed=3)[0])
    assert_array_equal(fit.sample(seed=-1)[0], truth.sample(1, 2**64 - 1)[0])
