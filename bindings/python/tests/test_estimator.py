"""scikit-learn's conventions."""
import pickle
import sys
import types

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import cdpp


def test_parameters_are_stored_untouched():
    given = {name: object() for name in cdpp.DPP().get_params()}
    assert vars(cdpp.DPP(**given)) == cdpp.DPP().set_params(**given).get_params() == given
    with pytest.raises(ValueError, match="no parameter 'lambda_'"):
        cdpp.DPP().set_params(lambda_=1)


def test_fit_adds_only_fitted_and_private_attributes(points, square):
    estimator = cdpp.DPP("poisson")
    before = dict(vars(estimator))
    assert estimator.fit(points, np.zeros(len(points)), window=square) is estimator
    assert estimator.get_params() == before
    assert all("_" in (name[0], name[-1]) for name in vars(estimator).keys() - before.keys())
    assert type(estimator.score(points, None)) is float
    assert vars(estimator.clone()) == before


def test_repr_and_reports(model, truth):
    assert repr(model) == "DPP()"
    assert repr(cdpp.DPP("rkhs", sigma=np.ones(2), calibrate=True)) == \
        "DPP(model='rkhs', sigma=array([1., 1.]), calibrate=True)"
    assert f"strength {model.strength_:.2f}" in str(model)
    assert model.test_repulsion().conclusion[:40] in str(model.summary())
    assert "gauss family" in str(truth.summary()) and truth.summary().repulsion is None


def test_inference_is_lazy_and_made_once(points, square, replicates):
    stages = []
    fit = cdpp.DPP("poisson", progress=lambda stage, _: stages.append(stage))
    fit.fit(points, window=square)
    str(fit)
    stages.clear()
    first = fit.intervals()
    assert stages and first["strength"].upper > 0
    stages.clear()
    assert fit.summary().estimates is first and fit.test_repulsion().simulations > 100
    assert not stages
    assert fit.test_repulsion(simulations=19).simulations == 19
    assert fit.fit(replicates[1], window=square).intervals()["intensity"].value == \
        pytest.approx(len(replicates[1]))


def test_a_loaded_model_takes_its_data_again(model, replicates):
    loaded = cdpp.DPP.from_bytes(model.to_bytes())
    with pytest.raises(ValueError, match="holds no data"):
        loaded.intervals()
    assert loaded.test_repulsion(replicates[:2]) == model.test_repulsion()
    with pytest.raises(cdpp.Error, match="these are 20 in 1: give the patterns that were fitted"):
        loaded.intervals(replicates[0][:20])


@pytest.mark.parametrize("use", [
    lambda m: m.score([]), lambda m: m.sample(), lambda m: m.summary(), lambda m: m.intensity([0]),
    lambda m: m.pair_correlation(1), lambda m: m.plot(), lambda m: m.to_bytes(),
    lambda m: m.given([]), lambda m: m.test_fit(), lambda m: m.expected_count()])
def test_an_unfitted_estimator_says_so(use):
    with pytest.raises(cdpp.NotFittedError, match="call fit") as caught:
        use(cdpp.DPP())
    assert isinstance(pickle.loads(pickle.dumps(caught.value)), cdpp.NotFittedError)


@pytest.mark.parametrize("params, message", [
    ({"model": "gaus"}, "not one of"), ({"trend": "covariates"}, "not one of"),
    ({"alpha": 1}, "belong to a family"), ({"model": "gauss", "shape": 1}, "no shape"),
    ({"model": "poisson", "lam": 1}, "belong to model='rkhs'"), ({"max_iter": -1}, "max_iter"),
    ({"sigma": 1, "trend": "linear"}, "takes no trend"), ({"n_jobs": 0}, "n_jobs"),
    ({"covariates": {"a": np.ones((2, 2))}}, "cdpp.Raster"), ({"lam": "1"}, "must be a number"),
    ({"covariates": {"a": np.hypot}, "trend": "linear"}, "cannot go with"),
    ({"covariates": {"a": lambda at: at}}, "'a' gave the shape"),
    ({"kernel": np.dot}, "needs sigma"),
    ({"covariates": {"a": lambda x, y: x * np.nan}}, "no finite value"),
    ({"offset": np.hypot}, "offset is a raster"), ({"rho": 1}, "belong to a family"),
    ({"outside": "jitter"}, "not one of"), ({"random_state": -1}, "seed"),
    ({"random_state": 1.5}, "seed"), ({"model": "rkhs", "memory_limit": 1e3}, "memory limit")])
def test_bad_parameters_are_named(points, square, params, message):
    with pytest.raises((ValueError, TypeError, cdpp.Error), match=message):
        cdpp.DPP(**params).fit(points, window=square)


def test_a_window_is_not_taken_for_y(points, square, model):
    for window in square, (0, 0, 1, 1), [(0, 1), (0, 1)], [square], [0, 0, 2, 1], np.arange(4):
        for method in cdpp.DPP().fit, model.score:
            with pytest.raises(TypeError, match="window="):
                method(points, window)


def test_only_labels_are_taken_for_y(points, square, model):
    with pytest.raises(TypeError, match="column_stack"):
        cdpp.DPP().fit(*points.T)
    for windows in [square] * 2, [[0, 0, 2, 1]] * 2, np.array([[0, 2], [0, 1]]):
        with pytest.raises(TypeError, match="window="):
            model.score([points] * 2, windows)
    for labels in ["a", "b"], np.arange(2), range(2):
        assert model.score([points] * 2, labels) == model.score(points)


def test_warnings_point_at_the_caller(points):
    with pytest.warns(cdpp.FitWarning, match="box was estimated") as caught:
        fit = cdpp.DPP("poisson").fit(points)
    assert caught[0].filename == __file__
    assert caught[0].message.kind == fit.warnings_[0].kind == "estimated_window"


def test_seeds(truth):
    def draw(*arguments, **keywords):
        return truth.sample(1, *arguments, **keywords)[0].tobytes()

    assert draw(3) == draw(seed=np.uint8(3)) != draw(4)
    assert draw() != draw()
    for make in np.random.default_rng, np.random.RandomState:
        generator = make(1)
        assert draw(make(1)) == draw(generator) != draw(generator)
    seeded = cdpp.DPP.from_bytes(truth.to_bytes(), random_state=3)
    assert_array_equal(seeded.sample()[0], truth.sample(1, 3)[0])
    assert truth.sample(0) == []
    with pytest.raises(ValueError, match="from 0"):
        truth.sample(-1)


def test_with_scikit_learn(replicates, square, model):
    pytest.importorskip("sklearn")
    from sklearn import base, exceptions, model_selection
    from sklearn.utils.validation import check_is_fitted
    check_is_fitted(model)
    for refuse in check_is_fitted, cdpp.DPP.sample:
        with pytest.raises(exceptions.NotFittedError):
            refuse(base.clone(model))
    raster = cdpp.Raster([[0, 1]], (0, 0, 1, 1), origin="lower")
    assert base.clone(cdpp.DPP(covariates={"a": raster})).covariates == {"a": raster}
    search = model_selection.GridSearchCV(cdpp.DPP(), {"model": ["poisson", "gauss"]}, cv=2)
    assert search.fit(replicates, window=square).best_estimator_.model_ == "gauss"


@pytest.mark.filterwarnings("ignore:.*windows")
def test_cross_validation_keeps_each_window(replicates):
    selection = pytest.importorskip("sklearn.model_selection")
    patterns = [cdpp.Pattern(one + i, (i, i, i + 1, i + 1)) for i, one in enumerate(replicates[:2])]
    first, second = map(len, patterns)
    assert selection.cross_val_score(cdpp.DPP("poisson"), patterns, cv=2) == pytest.approx(
        [first * np.log(second) - second, second * np.log(first) - first])


def test_a_replicate_is_not_given_another_window_in_silence(points, square):
    patterns = [cdpp.Pattern(points, square), cdpp.Pattern(points + 2, (2, 2, 3, 3))]
    with pytest.warns(cdpp.FitWarning, match="several windows"):
        shared, separate = (cdpp.DPP("poisson", intensities=how).fit(patterns)
                            for how in ("shared", "separate"))
    assert shared.for_pattern(0).window_ == square
    assert separate.for_pattern(1).window_ == patterns[1].window
    with pytest.warns(cdpp.FitWarning, match="give it as window="):
        shared.for_pattern(1)
    for use in shared.for_pattern, lambda index: shared.plot(pattern=index):
        with pytest.raises(IndexError, match="no pattern 2 among 2"):
            use(2)


def test_tags(monkeypatch):
    utils = pytest.importorskip("sklearn.utils")
    if not hasattr(utils, "Tags"):
        record = types.SimpleNamespace
        monkeypatch.setitem(sys.modules, "sklearn.utils",
                            record(Tags=record, TargetTags=record, InputTags=record))
    tags = cdpp.DPP().__sklearn_tags__()
    assert tags.estimator_type == "density_estimator" and not tags.target_tags.required
    assert not getattr(tags.input_tags, "one_d_array", False)  # or its checks pass only X[:, 0]


@pytest.mark.filterwarnings("ignore:.*are taken as the coordinates")
def test_columns_are_found_by_the_names_that_were_fitted(points, square):
    a, b = points.T
    table, swapped = {"a": a, "b": b}, {"b": b, "size": a * b, "a": a}
    fit = cdpp.DPP("poisson", trend="linear").fit(table, window=square)
    for model in fit, pickle.loads(pickle.dumps(fit)):
        assert model.score(swapped) == model.score(points) != model.score(points[:, ::-1])
        assert model.score(cdpp.Pattern({"b": b, "a": a}, square)) == model.score(points)
        assert_array_equal(model.intensity(swapped), model.intensity(points))
    with pytest.raises(ValueError, match=r"fitted to the columns \['a', 'b'\]"):
        fit.score({"b": b, "c": a})
    assert_array_equal(*cdpp.as_patterns([table, swapped], square))
