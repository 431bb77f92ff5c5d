"""What the pictures hold."""
import io

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import cdpp

pyplot = pytest.importorskip("matplotlib.pyplot")
pytestmark = pytest.mark.filterwarnings("ignore::cdpp.FitWarning")

NO_FORMULA = r"_$\nonsense{$"


@pytest.fixture(autouse=True)
def close_figures():
    yield
    pyplot.close("all")


def rendered(figure):
    svg = io.StringIO()
    with pyplot.rc_context({"svg.fonttype": "none"}):
        figure.savefig(svg, format="svg")
    return svg.getvalue()


@pytest.mark.parametrize("dimension", [1, 2, 3])
def test_a_page(dimension):
    patterns = np.random.default_rng(1).random((2, 15, dimension))
    fit = cdpp.DPP("poisson", trend="linear").fit(patterns, window=[(0, 1)] * dimension)
    text = rendered(fit.plot(pattern=1, title=NO_FORMULA + "!", units=NO_FORMULA))
    for words in (NO_FORMULA + "!", f"x ({NO_FORMULA})", "pattern 1: 15 points", "Simulation",
                  "Data minus model", "Pair correlation", f"p = {fit.test_fit().p_value:.2g}"):
        assert words in text


def test_a_map_is_the_right_way_up_and_has_its_hole(points):
    window = cdpp.Window.polygon([[0, 0], [2, 0], [2, 1], [0, 1]],
                                 [[1.2, 0.2], [1.8, 0.2], [1.5, 0.9]])
    fit = cdpp.DPP("poisson", trend="linear").fit(points * [1, 0.5], window=window)
    ax = pyplot.subplots()[1]
    assert fit.plot("data", ax=ax) is ax
    assert_array_equal(ax.collections[0].get_offsets(), points * [1, 0.5])
    image, = ax.images
    cells = image.get_array()
    assert image.origin == "lower" and tuple(image.get_extent()) == (0, 2, 0, 1)
    assert_allclose([cells[0, 0], cells[0, -1], cells[-1, 0]],
                    fit.intensity([[0, 0], [2, 0], [0, 1]]), 0.1)
    assert cells.mask[len(cells) // 2, 3 * cells.shape[1] // 4]


def test_the_curve_is_the_models(model):
    ax = model.plot("pcf", bands=True)
    r, g = ax.lines[1].get_data()
    assert_array_equal(g, model.pair_correlation(r))
    assert [text.get_text() for text in ax.get_legend().texts] == [
        "model", "model's 95% uncertainty", "data"]


def test_a_model_without_data(truth, points):
    assert "Data" not in rendered(truth.plot())
    assert truth.plot("data", points).get_title("left") == f"Data: {len(points)} points"


def test_a_panel_that_fails_gives_its_reason(square):
    assert "No pcf panel" in rendered(cdpp.DPP("poisson").fit([[0.5, 0.5]], window=square).plot())


def test_very_regular_groups_are_told_apart():
    grid = np.mgrid[:6, :6].reshape(2, -1).T + 0.5
    shifts = np.random.default_rng(1).uniform(-0.3, 0.3, (8, *grid.shape))
    comparison = cdpp.compare(list(grid + shifts), list("aaaabbbb"), [(0, 6), (0, 6)],
                              estimator=cdpp.DPP("gauss"))
    fitted, seen, pairs = comparison.plot().axes
    assert [text.get_text() for text in fitted.get_legend().texts] == [
        "a (censored)", "b (censored)"]
    assert seen.lines[0].get_linestyle() != seen.lines[1].get_linestyle()
    assert 1 <= pairs.get_ylim()[1] / comparison.close_pairs.max() < 1.2
    frame = comparison.models["a"].estimates_.to_frame()
    assert list(frame.index[frame.censored]) == ["strength", "radius"]


def test_groups_names_stay_text(replicates, square):
    comparison = cdpp.compare(replicates, [NO_FORMULA] * 4 + ["b"] * 4, square,
                              estimator=cdpp.DPP("gauss"))
    assert rendered(comparison.plot()).count(NO_FORMULA + "<") == 2
