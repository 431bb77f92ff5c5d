"""Long tables: the columns that name patterns and groups, and tables of windows."""
import pickle

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import cdpp

pandas = pytest.importorskip("pandas")

UNIT = 0, 0, 1, 1
pytestmark = pytest.mark.filterwarnings("ignore:.*several windows", "ignore:.*unequal")


@pytest.fixture(scope="module")
def table(replicates):
    """Eight images: two of each of four leaves, at two stages. Its index repeats."""
    return pandas.concat(
        pandas.DataFrame(points, columns=["x", "y"]).assign(
            imageID=f"im{i}", leaf=i // 2, side=i % 2, stage="ab"[i // 4], size=points.sum(axis=1))
        for i, points in enumerate(replicates))


def same(patterns, expected):
    return [np.asarray(one).tolist() for one in patterns] == [one.tolist() for one in expected]


@pytest.mark.parametrize("form", [
    lambda t: (t, "imageID"), lambda t: (t, ["leaf", "side"]),
    lambda t: (t.to_dict("list"), ("leaf", "side")), lambda t: (t.to_records(), "imageID"),
    lambda t: (t.set_index("imageID"), "imageID"), lambda t: (t.groupby("imageID"), None),
    lambda t: (t.groupby(["leaf", "side"], as_index=False), None),
    lambda t: (t.groupby(t.imageID.to_numpy()), None),
    lambda t: (t.rename(columns={"imageID": "Pattern"}), None),
    lambda t: (t.astype({"imageID": pandas.CategoricalDtype([f"im{i}" for i in range(9)])})
               .groupby("imageID", observed=False), None)])
def test_the_forms_of_a_long_table(table, replicates, form):
    X, columns = form(table)
    fit = cdpp.DPP("poisson", pattern_column=columns).fit(X, window=UNIT)
    assert same(fit.patterns_, replicates)
    assert fit.intensity_ == pytest.approx(len(table) / 8)
    assert_array_equal(fit.score_samples(X), fit.score_samples(replicates))
    assert cdpp.empirical("k", 0.1, X, UNIT, pattern_column=columns) == \
        cdpp.empirical("k", 0.1, replicates, UNIT)
    assert_array_equal(cdpp.nearest_neighbour_distances(X, UNIT, pattern_column=columns),
                       cdpp.nearest_neighbour_distances(replicates, UNIT))


def test_a_groupby_keeps_its_order_and_its_choice_of_columns(table, replicates):
    assert same(cdpp.as_patterns(table[::-1].groupby("imageID"), UNIT),
                [one[::-1] for one in replicates])
    chosen = table.assign(easting=table.y, northing=table.x).groupby("imageID")
    assert same(cdpp.as_patterns(chosen[["easting", "northing"]], UNIT),
                [one[:, ::-1] for one in replicates])
    small = cdpp.Fit.to(table.groupby("imageID"), UNIT, model="poisson")
    assert_array_equal(small.score(table.groupby("imageID")), small.score(replicates))


def test_patterns_keep_their_labels(table):
    fit = cdpp.DPP("poisson", pattern_column=["leaf", "side"]).fit(table, window=UNIT)
    assert pickle.loads(pickle.dumps(fit)).patterns_[3].label == (1, 1)
    with pytest.raises(cdpp.Error, match=r"pattern \(0, 0\), index"):
        fit.score(table, window=(0, 0, 0.5, 1))


def test_a_row_with_no_coordinates_is_an_empty_pattern():
    table = pandas.DataFrame({"pattern": list("aba"), "x": [0.1, None, 0.3], "y": [0.2, None, 0.4]})
    for X in table, table.convert_dtypes():
        assert list(map(len, cdpp.as_patterns(X, UNIT))) == [2, 0]
    with pytest.raises(cdpp.Error, match="(?i)nan"):
        cdpp.DPP("poisson").fit(table.assign(pattern=list("abb")), window=UNIT)


def test_bad_keys_are_named(table):
    holed = table.assign(leaf=table.leaf.where(table.x < 0.9))
    for X, columns, message in [
            (table, "image", "no column 'image'"), (holed, "leaf", "no value in the column 'leaf'"),
            (holed.groupby("leaf"), None, "key is missing"),
            (holed.groupby("leaf", dropna=False), None, "no value in the column 'leaf'"),
            ({"x": [0, 1], "y": [0, 1], "id": [1]}, "id", "differ in length")]:
        with pytest.raises(ValueError, match=message):
            cdpp.as_patterns(X, UNIT, pattern_column=columns)


def test_pooled_images_are_noticed_by_what_a_column_does(table):
    shuffled = table[["x", "y", "size", "imageID"]].sample(frac=1, random_state=1)
    with pytest.warns(cdpp.FitWarning, match="'q' has 8 values.*pattern_column='q'") as caught:
        fit = cdpp.DPP("poisson").fit(shuffled.rename(columns={"imageID": "q"}), window=UNIT)
    kept = pickle.loads(pickle.dumps(fit)).warnings_
    assert [one.message.kind for one in caught] == [one.kind for one in kept] == ["pooled_patterns"]
    with pytest.warns(cdpp.FitWarning, match=r"pattern_column=\['leaf', 'side'\]"):
        cdpp.as_patterns(table[["x", "y", "leaf", "side"]].groupby("leaf"), UNIT)
    assert len(cdpp.as_patterns(table, UNIT, pattern_column="")) == 1
    assert len(cdpp.as_patterns(table, UNIT, pattern_column=["leaf", ""])) == 4


def test_marks_and_tiles_pass_whatever_their_names(points):
    x, y = points.T
    table = {"x": x, "y": y, "sample_id": np.arange(len(x)) % 2, "image": x < 0.5, "unit": "m"}
    assert len(cdpp.as_patterns(table, UNIT)) == 1


@pytest.mark.filterwarnings("ignore:no window was given")
def test_plots_that_lie_apart_get_a_box_each(table, replicates):
    apart = table.assign(x=table.x + 100 * table.leaf)[["x", "y", "leaf", "side"]]
    patterns = cdpp.as_patterns(apart, pattern_column=["leaf", "side"])
    assert [one.window for one in patterns[2:4]] == [cdpp.Window.around(apart[apart.leaf == 1])] * 2
    assert len({one.window for one in patterns}) == 4
    assert len({one.window for one in cdpp.as_patterns(replicates)}) == 1
    with pytest.warns(cdpp.FitWarning, match="'leaf' has 4 values, and their points lie apart"):
        cdpp.as_patterns(apart[apart.side == 0])
    with pytest.warns(cdpp.FitWarning, match="in 4 plots, but each was taken to fill"):
        cdpp.as_patterns(apart.groupby(["leaf", "side"]), (0, 0, 400, 1))


def test_groups_by_column(table, replicates):
    expected = cdpp.compare(replicates, "aaaabbbb", UNIT)
    named = table.rename(columns={"imageID": "pattern"})
    for found in (cdpp.compare(named, "stage", UNIT), cdpp.compare(named, named.stage, UNIT),
                  cdpp.compare(named, "aaaabbbb", UNIT),
                  cdpp.compare(table.groupby("imageID"), table.stage, UNIT),
                  cdpp.compare([part for _, part in table.groupby("imageID")], "stage", UNIT),
                  cdpp.compare(table, "stage", UNIT, pattern_column="imageID"),
                  cdpp.compare(table, "stage", UNIT, estimator=cdpp.DPP(pattern_column="imageID"))):
        assert (found.p_value, found.groups) == (expected.p_value, expected.groups)
    for groups, message in ("stages", "no column 'stages'"), ("size", "varies within a pattern"):
        with pytest.raises(ValueError, match=message):
            cdpp.compare(named, groups, UNIT)


WIDTHS = {3: 4, 1: 2, 0: 1, 2: 3}  # of each leaf's window, in no order
BOUNDS = pandas.DataFrame({"leaf": list(WIDTHS), "xmin": 0, "ymin": 0, "ymax": 1,
                           "xmax": list(WIDTHS.values())})
VERTICES = pandas.DataFrame([(leaf, x, y) for leaf, width in WIDTHS.items()
                             for x, y in [(0, 0), (width, 0), (width, 1), (0, 1)]],
                            columns=["leaf", "x", "y"])


def volumes(X, window, columns=("leaf", "side")):
    return [one.window.volume for one in cdpp.as_patterns(X, window, pattern_column=columns)]


@pytest.mark.parametrize("windows", [
    BOUNDS, BOUNDS.set_index("leaf"), BOUNDS.astype({"leaf": str}), BOUNDS.astype(float), VERTICES,
    BOUNDS.rename(columns={"leaf": "Leaf", "xmin": "minx", "xmax": "x1", "ymax": "Y_max"}),
    BOUNDS.to_dict("list"),
    {(leaf, side): (0, 0, width, 1) for leaf, width in WIDTHS.items() for side in (0, 1)}])
def test_windows_are_matched_by_the_key(table, windows):
    assert volumes(table, windows) == [1, 1, 2, 2, 3, 3, 4, 4]


def test_windows_that_do_not_match_are_named(table):
    with pytest.raises(ValueError, match="no window for the pattern with leaf = 3"):
        volumes(table, BOUNDS[1:])
    with pytest.warns(cdpp.FitWarning, match="1 of the windows, such as '3', name no pattern"):
        volumes(table[table.leaf < 3], BOUNDS)
    pytest.importorskip("shapely")
    with pytest.warns(cdpp.FitWarning, match="4 rows are united"):
        assert volumes(table[table.leaf < 2], BOUNDS.drop(columns="leaf")) == [4] * 4


def test_a_table_of_vertices_may_have_a_hole():
    outer, hole = [(0, 0), (3, 0), (3, 3), (0, 3)], [(1, 1), (2, 1), (2, 2), (1, 2)]
    closed = pandas.DataFrame(outer + outer[:1] + hole, columns=["x", "y"])
    numbered = closed.drop(4).assign(ring=[1] * 4 + [2] * 4)
    assert cdpp.Window(closed).volume == cdpp.Window(numbered).volume == 8


@pytest.fixture(scope="module")
def frame(table):
    geopandas = pytest.importorskip("geopandas")
    return geopandas.GeoDataFrame(table[["imageID", "leaf", "side"]].reset_index(drop=True),
                                  geometry=geopandas.points_from_xy(table.x, table.y), crs=32633)


def test_a_row_may_hold_many_points(frame, replicates):
    whole = frame.dissolve("imageID")
    halves = frame.assign(half=frame.index % 2).dissolve(["half", "imageID"]).reset_index()
    for X in frame, whole, whole.geometry, halves.drop(columns="half"), whole.reset_index():
        for source in X, *([X.__geo_interface__] if "imageID" in X else []):
            found = cdpp.as_patterns(source, UNIT, pattern_column="imageID")
            assert [sorted(one.points.tolist()) for one in found] == \
                [sorted(one.tolist()) for one in replicates]


def test_the_properties_of_geojson_are_columns():
    def feature(name, *point):
        return {"type": "Feature", "properties": {"pattern": name, "of": {"leaf": 1}},
                "geometry": {"type": "Point", "coordinates": point} if point else None}

    rows = [feature("a", 0.1, 0.2), feature("b"), feature("a", 0.3, 0.4)]
    for source in {"type": "FeatureCollection", "features": rows}, rows[::2]:
        assert len(cdpp.as_patterns(source, UNIT)[0]) == 2
    found = cdpp.as_patterns({"type": "FeatureCollection", "features": rows}, UNIT,
                             pattern_column=["of.leaf", "pattern"])
    assert [(one.label, len(one)) for one in found] == [((1, "a"), 2), ((1, "b"), 0)]


def test_a_geodataframe_of_windows(frame):
    from shapely.geometry import box
    plots = type(frame)({"leaf": list(WIDTHS)}, crs=32633,
                        geometry=[box(0, 0, width, 1) for width in WIDTHS.values()])
    for windows in (plots, plots.set_index("leaf").geometry, plots.__geo_interface__,
                    plots.to_wkt(), plots.to_dict("list")):
        assert volumes(frame, windows) == [1, 1, 2, 2, 3, 3, 4, 4]
        assert volumes(frame.groupby(["leaf", "side"]), windows, None) == [1, 1, 2, 2, 3, 3, 4, 4]
    with pytest.raises(ValueError, match="(?=.*zone 33N)(?=.*zone 34N)"):
        volumes(frame, plots.set_crs(32634, allow_override=True))


def test_polars(table, replicates):
    polars = pytest.importorskip("polars")
    X = polars.DataFrame(table.to_dict("list"))
    assert same(cdpp.as_patterns(X.group_by("leaf", "side"), UNIT), replicates)
    assert volumes(X, polars.DataFrame(BOUNDS.to_dict("list"))) == [1, 1, 2, 2, 3, 3, 4, 4]
