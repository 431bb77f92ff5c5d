"""Stored objects open for ever."""
import copy
import io
import json
import pathlib
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import cdpp

FOLDER = pathlib.Path(__file__).parent / "pickles"
LAYOUT = (FOLDER / "layout-1.pickle").read_bytes()


@pytest.mark.parametrize("name", ["stationary", "rkhs", "poisson"])
def test_pickles_of_release_1_0(name):
    fit = pickle.loads((FOLDER / f"fit-1.0-{name}.pickle").read_bytes())
    then = json.loads((FOLDER / "fit-1.0.json").read_text())[name]
    assert (fit.model, fit.trend, fit.dimension) == (name, then.pop("trend"), 2)
    now = {"expected_count": fit.expected_count(), "intensity": fit.intensity([[0.3, 0.6]]),
           "pair_correlation": fit.pair_correlation([[0.3, 0.6]], [[0.4, 0.6]]),
           "score": fit.score([[[0.2, 0.2], [0.7, 0.6]]]), "sample": fit.sample(seed=5)[0].ravel()}
    for key, value in then.items():
        assert_allclose(now[key], value, 1e-3 if key == "score" else 1e-6, err_msg=key)


@pytest.mark.parametrize("passage", [lambda stored: stored, copy.deepcopy,
                                     lambda stored: pickle.loads(pickle.dumps(stored, 0))])
def test_layout_1(passage):
    stored = passage(pickle.loads(LAYOUT))
    dpp, window = stored["dpp"], stored["window"]
    assert (window.volume, window.crs, stored["box"].volume) == (15.5, "EPSG:32633", 16)
    assert dpp.window_ == window == stored["pattern"].window
    assert stored["raster"]([1, 3]) == dpp.covariates["height"]([1, 3]) == 1
    assert dpp.strength_ == stored["strength"] == stored["summary"].estimates["strength"].value
    assert dpp.score(dpp.patterns_) == pytest.approx(stored["score"], 1e-3)
    assert dpp.feature_names_in_.tolist() == ["x", "y"]
    assert repr(stored["unfitted"]) == "DPP(model='rkhs', sigma=0.5)"
    assert stored["built"].expected_count() == pytest.approx(32)
    fit = stored["callable"]
    assert fit.intensity([3, 4]) == pytest.approx(np.exp(fit.intercept_ + 5 * fit.coef_[0]))
    with pytest.warns(cdpp.FitWarning, match="dropped 1"):
        stored["fit"].score([[[1, 1], [1, 1]]])
    assert "height" in str(stored["summary"]) and stored["summary"].repulsion.simulations == 39
    assert np.all(stored["fit_test"].lower <= stored["fit_test"].upper)
    assert stored["conditional"].intensity([[1, 2], [3.9, 2]]) == pytest.approx([0, 2], 1e-3)
    assert stored["comparison"].permutations == 70 and stored["comparison"].groups[4] == "b"
    assert (stored["candidate"].score, stored["error"].status) == (1.5, "data")


def test_a_pickle_names_nothing_private():
    modules = set()

    class Reader(pickle.Unpickler):
        def find_class(self, module, name):
            modules.add(module)
            return super().find_class(module, name)

    stored = pickle.loads(LAYOUT)
    del stored["callable"]  # which holds a function of NumPy's
    Reader(io.BytesIO(pickle.dumps(stored))).load()
    assert modules == {"cdpp", "builtins"}


def test_a_later_layout_is_refused_by_name(square):
    with pytest.raises(ValueError, match="later release"):
        cdpp.Window.__new__(cdpp.Window).__setstate__({**square.__getstate__(), "version": 2})


def test_a_copy_keeps_its_data_and_the_users_attributes(model):
    twin = copy.copy(model)
    twin.note = "mine"
    twin = pickle.loads(pickle.dumps(twin))
    assert twin.note == "mine" and twin.test_repulsion() == model.test_repulsion()
    assert_array_equal(twin.sample(1, 1)[0], model.sample(1, 1)[0])


def test_windows_come_back_the_same():
    generator = np.random.default_rng(1)
    for _ in range(50):
        window = cdpp.Window.mask(generator.random((6, 7)) < 0.6, (0.1, 0, 1, 3), origin="lower")
        again = pickle.loads(pickle.dumps(window))
        assert again == window and hash(again) == hash(window)
        assert again.volume == pytest.approx(window.volume)


def test_a_failed_save_is_an_error(model, tmp_path):
    with pytest.raises(cdpp.Error) as caught:
        model.save(tmp_path / "missing" / "model")
    assert caught.value.status == "io"
