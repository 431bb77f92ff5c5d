"""The Gibbs model, for points more regular than any DPP."""
import pathlib
import pickle

import numpy as np
import pytest

import cdpp

MOSAIC = pathlib.Path(__file__).parents[3] / "examples/data/mosaic.csv"
CORNER = (0, 0, 150, 150)


@pytest.fixture(scope="module")
def cells():
    points = np.loadtxt(MOSAIC, delimiter=",", skiprows=1, encoding="utf-8")
    return points[points.max(axis=1) < 150]


@pytest.fixture(scope="module")
def gibbs(cells):
    return cdpp.DPP("any").fit(cells, window=CORNER)


def test_it_reports_the_core_and_the_packing(gibbs):
    core, packing = (gibbs.estimates_[name].value for name in ("core", "packing"))
    assert gibbs.model_ == "gibbs" and "Core" in str(gibbs)
    assert packing == pytest.approx(gibbs.intensity_ * np.pi * core**2 / 4)
    near, far = gibbs.potential([core / 2, 5 * core])
    assert near > 1 and far == 0


def test_a_seed_gives_a_pickle_the_same_score(gibbs, cells):
    scores, twin = gibbs.score_with_errors(cells), pickle.loads(pickle.dumps(gibbs))
    assert twin.score(cells) == scores.values[0]
    other = twin.set_params(random_state=2).score_with_errors(cells)
    assert 0 < abs(other.values[0] - scores.values[0]) < 5 * np.hypot(scores.se[0], other.se[0])


def test_a_dpp_has_no_error_and_no_potential(truth, points):
    assert truth.score_with_errors(points).se.tolist() == [0]
    with pytest.raises(cdpp.Error, match="no pair potential"):
        truth.potential([0.1])
    with pytest.raises(ValueError, match="gibbs"):
        cdpp.DPP("family").fit(points, window=truth.window_)


def test_a_draw_says_that_it_is_not_exact(gibbs):
    with pytest.warns(cdpp.FitWarning, match="Markov chain") as heard:
        drawn, = gibbs.sample(1, 3)
    assert [one.message.kind for one in heard] == ["markov_chain"]
    assert abs(len(drawn) - gibbs.expected_count()) < 5 * np.sqrt(gibbs.count_variance())


@pytest.mark.parametrize("use", [
    lambda m: m.eigenvalues(), lambda m: m.spectral_density([0]), lambda m: m.log_determinant(),
    lambda m: m.gram([[1, 1]]), lambda m: m.likelihood_kernel([1, 1], [2, 2]),
    lambda m: m.sample(exact=True)])
def test_what_only_a_dpp_has_is_refused(gibbs, use):
    with pytest.raises(cdpp.Error, match="Gibbs") as refusal:
        use(gibbs)
    assert refusal.value.status == "unsupported"


def test_the_page_shows_the_potential(gibbs):
    figure = cdpp.DPP.from_bytes(gibbs.to_bytes()).plot()
    assert "Pair potential" in [ax.get_title("left") for ax in figure.axes]
