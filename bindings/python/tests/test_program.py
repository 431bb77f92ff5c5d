"""The package and the program give the same numbers, and open each other's models."""
import io
import json

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import cdpp

pytestmark = pytest.mark.filterwarnings("ignore::cdpp.FitWarning")


def table(text):
    return np.loadtxt(io.StringIO(text), delimiter=",", skiprows=1, ndmin=2)


def assert_same_estimates(ours, theirs):
    assert list(ours) == [row["name"] for row in theirs]
    numbers = [[row[key] for key in ("value", "se", "lower", "upper")] for row in theirs]
    assert_allclose(list(ours.values()), np.array(numbers, float), 1e-6)


@pytest.fixture
def saved(program, model, replicates, tmp_path):
    """The program, beside the file `model` that the package saved, and its `data.csv`."""
    model.save(tmp_path / "model")
    return lambda words, **tables: program(words, data=replicates[:2], **tables)


@pytest.mark.parametrize("params, flags", [
    ({}, ""),
    ({"model": "poisson", "trend": "quadratic"}, "--model poisson --trend quadratic"),
    ({"model": "poisson", "trend": "smooth"}, "--model poisson --trend smooth"),
    ({"model": "stationary", "geometry": "linear"}, "--model stationary --geometry linear"),
    ({"model": "gauss", "intensities": "separate"}, "--model gauss --intensities separate"),
    ({"model": "matern", "shape": 3, "alpha": 0.01}, "--model matern --shape 3 --alpha 0.01"),
    ({"sigma": [0.1, 0.15], "lam": 0.01, "calibrate": True, "max_rank": 90, "rank_tol": 1e-3},
     "--sigma 0.1,0.15 --lambda 0.01 --calibrate --max-rank 90 --rank-tol 1e-3"),
    ({"sigma": 0.2, "lam": 0.1, "kernel": "matern52", "solver": "picard", "max_iter": 5,
      "tol": 1e-3, "quadrature": "uniform", "nodes": 100, "random_state": 7},
     "--sigma 0.2 --lambda 0.1 --kernel matern52 --solver picard --max-iterations 5 --tol 1e-3 "
     "--quadrature uniform --nodes 100 --seed 7")])
def test_fits(program, replicates, square, tmp_path, params, flags):
    report = json.loads(program(f"fit data.csv --window 0,1,0,1 --json -o model {flags}",
                                data=replicates[:2]))
    for ours in cdpp.DPP(**params).fit(replicates[:2], window=square), \
            cdpp.DPP.load(tmp_path / "model"):
        assert ours.model_ == report.get("family", report["model"])
        assert (ours.trend_, ours.geometry_) == (report["trend"], report["geometry"])
        assert (ours.choice_, ours.n_iter_) == (report["choice"], report["iterations"])
        assert ours.intensities_ == report["intensities"]
        assert [one.note for one in ours.candidates_] == [
            one["note"] for one in report["candidates"]]
        assert [str(one) for one in ours.warnings_] == report["warnings"]
        assert ours.log_likelihood_ == pytest.approx(report["log_likelihood"], 1e-9)
        assert ours.expected_count() == pytest.approx(report["expected_count"], 1e-9)
        assert_same_estimates(ours.estimates_, report["estimates"])


def test_an_estimated_window_and_jitter(program, points):
    rounded = np.round(np.vstack([points, points[:1]]) * 0.9 + 0.05, 2)
    report = json.loads(program("fit data.csv --duplicates jitter --seed 3 --json", data=[rounded]))
    ours = cdpp.DPP(duplicates="jitter", random_state=3).fit(rounded)
    assert_array_equal(ours.window_.lower, report["window"]["lower"])
    assert_same_estimates(ours.estimates_, report["estimates"])


def test_a_north_up_raster(program, points, square, tmp_path):
    (tmp_path / "h.asc").write_text(
        "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 0.5\n1 2\n4 8\n")
    report = json.loads(program("fit data.csv --window 0,1,0,1 --covariate h=h.asc --json",
                                data=[points]))
    raster = cdpp.Raster([[1, 2], [4, 8]], transform=(0.5, 0, 0, 0, -0.5, 1))
    ours = cdpp.DPP(covariates={"h": raster}).fit(points, window=square)
    assert_same_estimates(ours.estimates_, report["estimates"])


def test_draws_and_scores(saved, model, replicates):
    rows = table(saved("sample model -n 3 --seed 9"))
    assert_array_equal(np.vstack(model.sample(3, 9)), rows[:, 1:])
    report = json.loads(saved("score model other.csv --json", other=replicates[2:5]))
    assert_allclose(model.score_samples(replicates[2:5]), report["log_likelihood"], 1e-12)
    assert model.score(replicates[2:5]) == pytest.approx(report["mean"], 1e-12)


def test_summary(saved, model):
    report, ours = json.loads(saved("summary model data.csv --json")), model.summary()
    assert_same_estimates(ours.estimates, report["estimates"])
    report["conclusions"] = tuple(cdpp.Conclusion(**one) for one in report["conclusions"])
    assert vars(ours.repulsion) == {name: report[name] for name in vars(ours.repulsion)}
    assert ours.spacing == pytest.approx({name: report[name] for name in ours.spacing})


@pytest.mark.parametrize("summary", ["combined", "nearest"])
def test_the_test_of_fit(saved, model, summary):
    report = json.loads(saved(f"check model data.csv --summary {summary} --simulations 39 --json"))
    ours = model.test_fit(summary=summary, simulations=39)
    assert (ours.p_value, ours.conclusion) == (report["p_value"], report["conclusion"])
    assert ours.parts == {part["name"]: part["p_value"] for part in report["parts"]}
    for curve in "r", "observed", "mean", "lower", "upper":
        assert_allclose(getattr(ours, curve), report[curve], 1e-9)


@pytest.mark.parametrize("what, method", [("pcf", "pair_correlation"), ("k", "k_function"),
                                          ("l", "l_function"),
                                          ("nearest", "nearest_neighbour_function")])
def test_functions_of_distance(saved, model, what, method):
    r, observed, fitted = table(saved(f"eval model data.csv --what {what} --grid 5")).T
    assert_allclose(getattr(model, method)(r), fitted, 1e-9)
    assert_allclose(model.observed(what, r), observed, 1e-9)


def test_bands_and_residuals(saved, model):
    bootstrap = model.bootstrap(simulations=5)
    rows = table(saved("eval model data.csv --what intensity --grid 2 --bootstrap 5 --level 0.8"))
    assert_allclose(bootstrap.intensity(rows[:, :2], 0.8), rows[:, 2:4].T, 1e-6)
    rows = table(saved("eval model data.csv --what pcf --grid 4 --bootstrap 5"))
    assert_allclose(bootstrap.pair_correlation(rows[:, 0]), rows[:, 2:4].T, 1e-5, 1e-9)
    alone = model.bootstrap(simulations=5, intensity=False)
    assert_allclose(alone.pair_correlation(rows[:, 0]), bootstrap.pair_correlation(rows[:, 0]))
    rows = table(saved("eval model data.csv --what residual --grid 3"))
    assert_allclose(model.residuals(rows[:, :2])[:2], rows[:, [3, 2]].T, 1e-9)


def test_conditioning(saved, model, points):
    seen = points[points[:, 0] < 0.5]
    given, flags = model.given(seen, (0, 0, 0.5, 1)), "--given seen.csv --given-window 0,0.5,0,1"
    rows = table(saved(f"eval model --what intensity --grid 4 {flags}", seen=[seen]))
    assert_allclose(given.intensity(rows[:, :2]), rows[:, 2], 1e-9)
    assert_allclose(given.sample(1, 4)[0], table(saved(f"sample model --seed 4 {flags}"))[:, 1:])
    report = json.loads(saved(f"score model all.csv --json {flags}", all=[points]))
    assert given.score(points) == pytest.approx(report["mean"], 1e-9)


def test_comparison(program, replicates, square, tmp_path):
    rows = [[index, index // 4, *point] for index, one in enumerate(replicates) for point in one]
    np.savetxt(tmp_path / "all.csv", rows, "%.17g", ",", header="pattern,kind,x,y", comments="")
    report = json.loads(program("compare all.csv --group-column kind --window 0,1,0,1 --json "
                                "--model gauss"))
    ours = cdpp.compare(replicates, np.arange(8) // 4, square, estimator=cdpp.DPP("gauss"))
    for name in "p_value", "least_p_value", "permutations", "exact", "conclusion":
        assert getattr(ours, name) == report[name]
    assert_allclose(ours.close_pairs[4:], report["groups"][1]["close_pairs"])
    assert_same_estimates(ours.models[1].estimates_, report["groups"][1]["estimates"])
