"""Results against closed forms and slow formulas."""
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import cdpp

RHO, ALPHA = 50, 0.06


def test_the_gaussian_familys_closed_forms(truth):
    r = np.array([[0.09, 0.01], [0.05, 0.01]])
    g = 1 - np.exp(-2 * (r / ALPHA)**2)
    k = np.pi * r**2 - np.pi * ALPHA**2 / 2 * g
    assert_allclose(truth.pair_correlation(r), g, 1e-5)
    assert_allclose(truth.k_function(r), k, 1e-3)
    assert_allclose(truth.l_function(r), np.sqrt(k / np.pi), 1e-3)
    assert truth.pair_correlation(0.05).shape == ()
    assert_allclose(truth.pair_correlation_between([0, 0], [[0.05, 0], [0, 0.01]]), g[1], 1e-5)
    assert_allclose(truth.correlation_kernel([0, 0], [ALPHA, 0]), RHO / np.e, 1e-5)
    assert_allclose(truth.spectral_density(3), RHO * np.pi * ALPHA**2
                    * np.exp(-(np.pi * ALPHA * 3)**2), 1e-5)
    assert (truth.strength_, truth.radius_, truth.alpha_, truth.shape_) == (
        pytest.approx(RHO * np.pi * ALPHA**2 / 2, 1e-3), pytest.approx(ALPHA / 2**0.5, 1e-3),
        ALPHA, None)


def test_an_impossible_family_is_refused(square):
    with pytest.raises(cdpp.Error, match="0.0797"):
        cdpp.DPP.from_family("gauss", intensity=RHO, alpha=1, window=square)
    with pytest.raises(ValueError, match="needs a shape"):
        cdpp.DPP.from_family("matern", intensity=RHO, alpha=0.01, window=square)


@pytest.fixture(scope="module")
def paper(points, square):
    with pytest.warns(cdpp.FitWarning, match="uncalibrated"):
        return cdpp.DPP(sigma=0.15, lam=0.01).fit(points, window=square)


def gaussian(x, y):
    return np.exp(-((x[:, None] - y)**2).sum(2) / (2 * 0.15**2))


def test_the_papers_model_is_its_parameters(paper, points):
    features = gaussian(points, paper.parameters_["centres"]) @ paper.parameters_["factor"]
    assert_allclose(paper.likelihood_kernel(points[0], points), features @ features[0], atol=1e-6)
    eigenvalues = paper.eigenvalues()
    assert len(eigenvalues) == paper.parameters_["rank"]
    assert paper.expected_count() == pytest.approx(eigenvalues.sum())
    assert paper.count_variance() == pytest.approx((eigenvalues * (1 - eigenvalues)).sum())
    assert paper.log_determinant() == pytest.approx(-np.log1p(-eigenvalues).sum())
    odds = eigenvalues / (1 - eigenvalues)
    assert_allclose(paper.eigenvalues(gamma=2), odds / (odds + 2), atol=1e-9)
    assert paper.nodes_needed(0.1, 0.1) > paper.nodes_needed(0.2, 0.1) > 0
    assert paper.log_determinant_bound(100, 0.1) > paper.log_determinant_bound(10000, 0.1) > (0, 0)


@pytest.mark.filterwarnings("ignore:.*uncalibrated")
def test_a_callable_kernel_and_own_nodes(points, square):
    nodes = np.random.default_rng(1).random((200, 2))
    built_in, ours = (cdpp.DPP(kernel=kernel, sigma=0.15, lam=0.01, nodes=nodes, rank_tol=1e-6,
                               node_weights=1 + nodes[:, 0]).fit(points, window=square)
                      for kernel in ("gaussian", gaussian))
    assert ours.objective_ == pytest.approx(built_in.objective_, 1e-5)
    again = cdpp.DPP.from_bytes(ours.to_bytes(), kernel=gaussian)
    assert_allclose(again.intensity(points), ours.intensity(points))


def east(points):
    return points[:, 0] > 0.5


@pytest.mark.parametrize("covariate", [
    east, lambda x, y: x > 0.5, cdpp.Raster([[0, 1]], (0, 0, 1, 1), origin="lower")])
def test_poisson_regression_on_two_halves(points, square, covariate):
    fit = cdpp.DPP("poisson", covariates={"east": covariate}).fit(points, window=square)
    right, left = east(points).sum(), (~east(points)).sum()
    assert fit.coef_names_ == ("east",)
    assert_allclose([fit.intercept_, *fit.coef_], np.log([2 * left, right / left]), atol=1e-3)
    assert fit.estimates_["east"].value == fit.coef_[0]
    assert_allclose(fit.estimates_.covariance[-2:, -2:],
                    [[1 / left, -1 / left], [-1 / left, 1 / left + 1 / right]], 1e-2)
    assert fit.aic_ == pytest.approx(4 - 2 * fit.score(points), abs=0.05)


def test_rasters_beside_callables_and_a_name_that_is_taken(points, square):
    covariates = {"radius": cdpp.Raster([[0, 1]], (0, 0, 1, 1), origin="lower"),
                  "y": lambda x, y: y}
    fit = cdpp.DPP("poisson", covariates=covariates).fit(points, window=square)
    assert list(fit.estimates_)[-2:] == list(fit.intervals())[-2:] == ["radius.1", "y"]
    odds = east(points).sum() / (~east(points)).sum()
    assert fit.coef_[0] == pytest.approx(np.log(odds), abs=1e-3)
    with pytest.raises(cdpp.Error, match="the same covariates"):
        cdpp.DPP.from_bytes(fit.to_bytes())
    again = cdpp.DPP.from_bytes(fit.to_bytes(), covariates=covariates)
    assert_array_equal(again.intensity(points), fit.intensity(points))
    linear = cdpp.DPP("poisson", trend="linear").fit(points, window=square)
    assert cdpp.DPP.from_bytes(linear.to_bytes(), covariates=covariates).coef_names_ == ("x", "y")


def test_an_offset_and_a_held_intensity(points, square):
    offset = cdpp.Raster(np.log([[1, 3]]), (0, 0, 1, 1), origin="lower")
    fit = cdpp.DPP("poisson", offset=offset).fit(points, window=square)
    assert_allclose(fit.intensity([[0.2, 0.5], [0.7, 0.5]]) / len(points), [0.5, 1.5], 1e-4)
    assert (fit.coef_names_, fit.coef_.tolist()) == (("offset",), [1])
    assert cdpp.DPP("gauss", rho=40).fit(points, window=square).intensity_ == pytest.approx(40)


def test_a_linear_map_undoes_a_stretch(square):
    strong = cdpp.DPP.from_family("bessel", intensity=RHO, alpha=0.079, shape=0, window=square)
    stretched = [one * [3, 1] for one in strong.sample(4, 1)]
    fit = cdpp.DPP("stationary", geometry="linear").fit(stretched, window=(0, 0, 3, 1))
    images, derivatives = fit.geometry_map([[1, 0.5], [2, 0.5]])
    assert_allclose(images[1] - images[0], derivatives[0] @ [1, 0], atol=1e-9)
    assert np.linalg.cond(derivatives[0]) == pytest.approx(fit.estimates_["anisotropy_ratio"].value)
    assert 2 < np.linalg.cond(derivatives[0]) < 4.5


def test_each_replicates_own_model(points, square):
    patterns = [points, points[:10] / 2]
    fit = cdpp.DPP("poisson", intensities="separate").fit(patterns, window=square)
    assert_allclose([fit.for_pattern(i).expected_count() for i in (0, -1)], [len(points), 10])


def test_what_needs_no_model(points, square):
    gaps = np.abs(points[:, None] - points)
    distances = np.hypot(*gaps.T) + np.diag(np.full(len(points), np.inf))
    assert_allclose(cdpp.nearest_neighbour_distances(points), distances.min(1))
    pairs = ((distances <= 0.2) / (1 - gaps).prod(2)).sum()
    assert cdpp.empirical("k", 0.2, points, square) == pytest.approx(
        pairs / len(points) / (len(points) - 1))
    assert cdpp.empirical("k", 0.2, points, square, intensity=np.full(len(points), 7)) == \
        pytest.approx(pairs / 49)


@pytest.mark.filterwarnings("ignore::cdpp.FitWarning")
@pytest.mark.parametrize("dimension", [1, 3, 5])
def test_other_dimensions(dimension):
    points = np.random.default_rng(1).random((20, dimension))
    fit = cdpp.DPP().fit(points, window=[(0, 1)] * dimension)
    assert fit.expected_count() == pytest.approx(20, 0.05)
    assert fit.sample(1, 1)[0].shape[1] == fit.n_features_in_ == dimension
    assert (fit.summary(simulations=19).repulsion is None) == (dimension > 3)


def test_a_wrong_model_is_rejected(replicates, square):
    test = cdpp.DPP("poisson").fit(replicates, window=square).test_fit()
    assert test.p_value <= 0.05 and test.findings["short-range"] in test.conclusion


def test_gram_matrices(truth, points, monkeypatch):
    monkeypatch.setattr("cdpp._model._PAIRS_AT_ONCE", 20)
    x, y = points[:9], points[9:13]
    squares = np.sum((x[:, None] - y) ** 2, axis=2)
    assert np.allclose(truth.gram(x, y), 50 * np.exp(-squares / 0.06**2), atol=1e-4)
    for kernel in "correlation", "likelihood":
        pairwise = getattr(truth, kernel + "_kernel")(np.repeat(x, 9, 0), np.tile(x, (9, 1)))
        matrix = truth.gram(x, kernel=kernel)
        assert np.allclose(matrix.ravel(), pairwise) and np.array_equal(matrix, matrix.T)
    assert truth.gram(x, []).shape == truth.gram([], x).T.shape == (9, 0)
