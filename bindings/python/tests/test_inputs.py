"""The forms of points, windows and rasters."""
import contextlib
import pickle
import types

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import cdpp

XY = [[0.1, 0.2], [0.7, 0.4], [0.3, 0.9]]
X, Y = np.transpose(XY)
UNIT = 0, 0, 1, 1

pytestmark = pytest.mark.filterwarnings("ignore:no window was given", "ignore:.*grid",
                                        "ignore:.*windows")


def read(source, window=None, **params):
    fit = cdpp.DPP("poisson", **params).fit(source, window=window)
    return [pattern.points.tolist() for pattern in fit.patterns_]


def box(left, bottom, right, top):
    ring = [[left, bottom], [right, bottom], [right, top], [left, top], [left, bottom]]
    return {"type": "Polygon", "coordinates": [ring]}


def features(*shapes):
    return {"type": "FeatureCollection",
            "features": [{"type": "Feature", "geometry": shape} for shape in shapes]}


@pytest.mark.parametrize("window", [None, UNIT])
@pytest.mark.parametrize("source", [
    XY, np.asfortranarray(XY), list(np.array(XY)), [np.array(XY)], np.array([XY]),
    {"id": [1, 2, 3], "Y": Y, "dbh": X, "X": X}, {"Centroid X (um)": X, "yPos": Y, "x_size": Y},
    np.rec.fromarrays([Y, X], names="northing,easting"), cdpp.Pattern(XY, UNIT),
    {"type": "MultiPoint", "coordinates": XY}, {"x": X, "y": Y, "z": [0, 0, 0]},
    features(*({"type": "Point", "coordinates": [*point, 9]} for point in XY)),
    [{"type": "Point", "coordinates": point} for point in XY]])
def test_one_pattern(source, window):
    assert read(source, window) == [XY]


@pytest.mark.parametrize("window", [None, (0, 1)])
@pytest.mark.parametrize("source", [X, list(X), X[:, None], X[:, None].tolist(), {"x": X}])
def test_a_flat_array_is_one_pattern_on_a_line(source, window):
    assert read(source, window) == [X[:, None].tolist()]


def test_replicates():
    assert read([XY, [], XY[:1]], UNIT) == read([XY, [], XY[:1]]) == [XY, [], XY[:1]]
    assert read((one for one in [XY, XY]), [UNIT, box(0, 0, 2, 1)]) == [XY, XY]
    assert read({"pattern": ["nan"] * 3, "x": X, "y": Y}, UNIT) == [XY]
    assert read([X, Y], (0, 1)) == [X[:, None].tolist(), Y[:, None].tolist()]
    assert read({"pattern": ["b", "a", "b"], "x": X, "y": Y}, UNIT) == [XY[::2], XY[1:2]]


def test_z_is_a_mark_in_the_plane():
    table = {"x": X, "y": Y, "z": X}
    assert read(table, UNIT) == [XY]
    assert read(table) == read(table, [(0, 1)] * 3) == [np.c_[X, Y, X].tolist()]


@pytest.mark.parametrize("source, window, message", [
    (X, UNIT, r"need \(n, 2\)"), (np.array(XY), (0, 1), r"need \(n, 1\)"),
    (np.ones((2, 30)), None, "each point in a row"), ([XY, XY], [UNIT] * 3, "3 windows for 2"),
    ({"id": X, "a": X, "b": Y}, UNIT, "cannot tell"), ({"x": X, "id": Y}, None, "cannot tell"),
    ({"x": X, "id": Y}, UNIT, "cannot tell"), ({"x": X, "X_m": X, "y": Y}, UNIT, "same coordinate"),
    ({"lon": X, "lat": Y}, None, "degrees"), ({"x": list("abc"), "y": Y}, UNIT, "column 'x'"),
    ("trees.csv", UNIT, "not 'trees.csv'"), (None, UNIT, "not None"), ([], None, "no point"),
    (np.array(XY) * 1j, UNIT, "complex"), (np.ma.masked_less(XY, 0.15), UNIT, "(?i)nan"),
    ([{"pattern": [1, 1, 2], "x": X, "y": Y}], UNIT, "names several"),
    (features(None), UNIT, "missing"), (box(*UNIT), UNIT, "is a Polygon"),
    (XY, "0,1,0,1", "not str"), (XY, 7, "not int"), (XY, (1, 1, 0, 0), "no box"),
    (XY, [], "no box"), (XY, np.ones((4, 4), bool), "Window.mask"),
    (XY, {"type": "Point", "coordinates": [0, 0]}, "made of polygons"),
    ([XY, XY + XY], UNIT, r'X\[1\], index 3: .*set duplicates to "drop"'),
    (XY, (0, 0, 0.5, 1), '^index 1: .*set outside to "drop"')])
def test_bad_input_is_named(source, window, message):
    with pytest.raises((ValueError, TypeError, cdpp.Error), match=message):
        read(source, window)


def test_other_columns_are_not_fitted_in_silence():
    with pytest.warns(cdpp.FitWarning, match=r"\['u', 'v'\] are taken"):
        assert read({"u": X, "v": Y}, UNIT) == [XY]


def test_every_method_follows_the_policies(points):
    untidy = np.vstack([points, points[:1], [[2, 2]]])
    with pytest.warns(cdpp.FitWarning, match="dropped"):
        fit = cdpp.DPP("poisson", duplicates="drop", outside="drop").fit(untidy, window=UNIT)
    for use in (fit.score, lambda data: fit.observed("k", 0.1, data),
                lambda data: fit.test_fit(data, simulations=19).p_value,
                lambda data: len(fit.given(data).seen)):
        with pytest.warns(cdpp.FitWarning, match="dropped 1 point"):
            assert use(untidy) == use(points)


@pytest.mark.parametrize("bounds", [(0, 1, 4, 3), [(0, 4), (1, 3)], np.array([0, 1, 4, 3]),
                                    (0, 4, 1, 3), box(0, 1, 4, 3)])
def test_bounds(bounds):
    window = cdpp.Window(bounds)
    assert (*window.lower, *window.upper, window.volume) == (0, 1, 4, 3, 8)


def test_bounds_in_the_other_order_bring_a_warning():
    with pytest.warns(cdpp.FitWarning, match=r"suggest \[500, 501\] x \[4000, 4001\]"):
        read(np.add(XY, [500, 4000]), (500, 501, 4000, 4001))
    read(np.add(XY, [500, 4000]), (500, 4000, 501, 4001))


def test_a_grids_bounds_in_the_other_order_bring_a_warning():
    points, extent, bounds = np.add(XY, [2, 9]), (2, 3, 9, 10), (2, 9, 3, 10)
    cells = np.arange(1, 401).reshape(20, 20) / 400
    for use in (lambda at: read(points, cdpp.Window.mask(cells, at, origin="lower")),
                lambda at: read(points, bounds, offset=cdpp.Raster(cells, at, origin="lower"))):
        use(bounds)
        with pytest.warns(cdpp.FitWarning, match=r"suggests? \[2, 3\] x \[9, 10\]"):
            use(extent)


@pytest.mark.parametrize("shapes, area", [
    ([box(0, 0, 1, 1), box(2, 0, 3, 1), None], 2), ([box(0, 0, 1, 1), box(1, 0, 2, 2)], 3),
    ([box(0, 0, 2, 2), box(1, 1, 3, 3)], 7), ([box(0, 0, 3, 3), box(1, 1, 2, 2)], 9),
    ([box(0, 0, 1, 1)] * 2, 1),
    ([box(0, 0, 3, 1), box(0, 2, 3, 3), box(0, 1, 1, 2), box(2, 1, 3, 2)], 8)])
def test_polygons_are_united(shapes, area):
    pytest.importorskip("shapely")
    assert cdpp.Window(features(*shapes)).volume == pytest.approx(area)


def test_a_mask():
    inside, centres = [[1, 0], [np.nan, 2], [1, 1]], [[0.5, 2.5], [1.5, 2.5], [0.5, 1.5]]
    window = cdpp.Window.mask(inside, (0, 0, 2, 3), origin="upper")
    assert window.volume == 4 and window.contains(centres).tolist() == [True, False, False]


CELLS = np.array([[1, 2, 3], [4, 5, -9]])


@pytest.mark.parametrize("raster", [
    cdpp.Raster(CELLS, (10, 20, 16, 22), origin="upper", nodata=-9),
    cdpp.Raster(np.ma.masked_less(CELLS[::-1], 0), [(10, 16), (20, 22)], origin="lower"),
    cdpp.Raster(CELLS, transform=(2, 0, 10, 0, -1, 22, 0, 0, 1), nodata=-9),
    cdpp.Raster(CELLS, transform=(10, 2, 0, 22, 0, -1), nodata=-9),
    cdpp.Raster(np.where(CELLS < 0, -3.4e38, CELLS).astype("f4"), transform=(2, 0, 10, 0, -1, 22),
                nodata=-3.4e38),
    cdpp.Raster.from_centres(CELLS[:, ::-1], [15, 13, 11], [21.5, 20.5], nodata=-9)])
def test_which_way_up_a_raster_is(raster):
    assert_array_equal(raster([[10.1, 21.9], [15.9, 21.9], [10.1, 20.1], [15.9, 20.1]]),
                       [1, 3, 4, np.nan])


def test_a_raster_in_space():
    raster = cdpp.Raster(np.arange(24).reshape(2, 3, 4), [(0, 4), (0, 3), (0, 2)], origin="upper")
    assert raster([3.5, 2.5, 1.5]) == 15


def test_a_dataset_of_rasterios():
    dataset = types.SimpleNamespace(
        count=1, scales=[0.5], offsets=[1], crs=None, transform=(1, 0, 0, 0, -0.5, 1),
        read=lambda band, masked: np.ma.array([[2], [0]]))
    fit = cdpp.DPP("poisson", covariates={"north": dataset}).fit(XY, window=UNIT)
    assert fit.coef_ == pytest.approx(np.log(1 / 2), 1e-4)
    copies = pickle.loads(pickle.dumps([fit, fit.for_pattern(0)]))
    for raster in cdpp.Raster(dataset), *(one.covariates["north"] for one in copies):
        assert raster([[0.5, 0.9], [0.5, 0.1]]).tolist() == [2, 1]


def test_a_data_array_of_xarrays():
    class DataArray:
        dims, values = ("y", "x"), CELLS
        coords = {"x": types.SimpleNamespace(values=[11, 13, 15]),
                  "y": types.SimpleNamespace(values=[21.5, 20.5])}
        squeeze = transpose = lambda self, *names: self

    assert cdpp.Raster(DataArray())([15.9, 21.9]) == 3
    assert cdpp.Window(DataArray()).volume == 12


@pytest.mark.parametrize("make, message", [
    (lambda: cdpp.Raster(CELLS, UNIT), "which way up"), (lambda: cdpp.Raster(CELLS), "placed"),
    (lambda: cdpp.Raster(CELLS, transform=(1, 0.1, 0, 0.1, 1, 0)), "rotation"),
    (lambda: cdpp.Raster(CELLS, (0, 1), origin="upper"), "2 axes"),
    (lambda: cdpp.Raster.from_centres(CELLS, [0, 1], [0, 1, 2]), "in that order"),
    (lambda: cdpp.Raster.from_centres(CELLS, [0, 1, 5], [0, 1]), "evenly")])
def test_bad_rasters_are_named(make, message):
    with pytest.raises((ValueError, TypeError), match=message):
        make()


def test_a_vectorized_covariate():
    plain, vectorized = (cdpp.DPP("poisson", covariates={"a": one}).fit(XY, window=UNIT).coef_
                         for one in (lambda x, y: y, np.vectorize(lambda x, y: y)))
    assert plain == vectorized


def test_pandas():
    pandas = pytest.importorskip("pandas")
    frame = pandas.DataFrame({"species": list("aba"), "y": Y, "x": X}, index=[7, 5, 6])
    assert read(frame, UNIT) == read(pandas.DataFrame(XY)) == [XY]
    assert read([group for _, group in frame.groupby("species")], UNIT) == [XY[::2], XY[1:2]]
    assert cdpp.Window((0.5, 0, 1, 0.5)).contains(frame.loc[5, ["y", "x"]].astype(float))
    assert frame.apply(cdpp.Window((0, 0, 0.5, 1)).contains, axis=1).tolist() == [1, 0, 1]
    assert read(frame.x, (0, 1)) == [X[:, None].tolist()]
    fit = cdpp.DPP("poisson").fit(frame, window=UNIT)
    assert fit.feature_names_in_.tolist() == ["x", "y"]
    assert fit.estimates_.to_frame().loc["intensity", "value"] == pytest.approx(3)


@pytest.fixture
def gis():
    geopandas = pytest.importorskip("geopandas")
    geometry = pytest.importorskip("shapely.geometry")
    trees = geopandas.GeoDataFrame({"x": Y, "y": X, "pattern": list("aba")}, crs=32633,
                                   geometry=[geometry.Point(*point) for point in XY])
    halves = [geometry.box(0, 0, 0.5, 1), geometry.box(0.5, 0, 1, 1)]
    plots = geopandas.GeoDataFrame(geometry=halves, crs=32633)
    return trees.drop(columns="pattern"), plots, trees


def test_geopandas_and_shapely(gis):
    trees, plots, labelled = gis
    for source in trees, trees.geometry, trees.geometry.values, list(trees.geometry):
        for window in plots, plots.geometry, plots.unary_union, plots.total_bounds:
            assert read(source, window) == [XY]
    for window in cdpp.Window(plots), list(plots.geometry):
        assert read(labelled, window) == [XY[::2], XY[1:2]]
    with pytest.warns(cdpp.FitWarning, match="2 rows are united"):
        read(labelled, plots)
    assert cdpp.Window(plots).volume == 1


def test_coordinate_systems_are_refused_by_name(gis):
    trees, plots, _ = gis
    other = trees.set_crs(32634, allow_override=True)
    fit = cdpp.DPP("poisson").fit(trees, window=cdpp.Window(UNIT, crs=trees.crs.to_wkt()))
    raster = cdpp.Raster(CELLS, UNIT, origin="upper", crs="EPSG:32634")
    for mix in (lambda: read(other, plots), lambda: read([trees, other], UNIT),
                lambda: read(trees, UNIT, covariates={"h": raster}), lambda: fit.score(other),
                lambda: fit.intensity(other), lambda: fit.given(other),
                lambda: fit.sample(window=cdpp.Window(UNIT, crs=32634))):
        with pytest.raises(ValueError, match="(?=.*zone 33N)(?=.*zone 34N)"):
            mix()
    named = {"type": "name", "properties": {"name": "urn:ogc:def:crs:OGC:1.3:CRS84"}}
    for degrees in (lambda: read(trees.to_crs(4326)), lambda: read(XY, plots.to_crs(4326)),
                    lambda: read(trees.to_crs(4326).geometry.values),
                    lambda: read(XY, {**box(*UNIT), "crs": named})):
        with pytest.raises(ValueError, match="WGS 84.*longitude"):
            degrees()


@pytest.mark.parametrize("code, spelling, is_same", [
    (3035, "WKT1_ESRI", True), (2180, "WKT1_ESRI", True), (27700, "WKT1_GDAL", True),
    (28992, "EPSG:7415", True), (28355, "EPSG:7855", False), (23032, "EPSG:32632", False)])
def test_systems_are_the_same_if_converting_moves_nothing(code, spelling, is_same):
    pyproj = pytest.importorskip("pyproj")
    other = spelling if ":" in spelling else pyproj.CRS(code).to_wkt(spelling)
    for one, two in (code, other), (other, code):
        with contextlib.nullcontext() if is_same else pytest.raises(ValueError, match="into one"):
            assert cdpp.Window(cdpp.Window(UNIT, crs=one), crs=two).crs


def test_geojson_on_the_globe_is_in_degrees():
    far, plot = np.add(XY, [11, 60]), (11, 60, 12, 61)
    source = {"type": "MultiPoint", "coordinates": far.tolist()}
    interface = types.SimpleNamespace(__geo_interface__=features(source))
    for use in (lambda: read(source, plot), lambda: read(interface), lambda: read(far, box(*plot)),
                lambda: cdpp.Pattern(source, plot)):
        with pytest.warns(cdpp.FitWarning, match="longitude and latitude"):
            use()
    assert read(source, cdpp.Window(plot, crs=32633)) == read(far, plot)


@pytest.mark.parametrize("cells, nodata", [
    (np.float32([1, -999.9]), -999.9), (np.float32([1, -999.9]).astype(float), -999.9),
    ([1, -999.9], np.float32(-999.9)), ([1, -9999], [0, -9999]), ([1, np.inf], None),
    (np.int32([1, 2**31 - 1]), 2**31 - 1), (np.ma.masked_equal([1, 7], 7), 1e300)])
def test_cells_with_no_value(cells, nodata):
    assert_array_equal(cdpp.Raster(cells, (0, 2), nodata=nodata).values, [1, np.nan])
    assert_array_equal(cdpp.Raster(cdpp.Raster(cells, (0, 2)), nodata=nodata).values, [1, np.nan])
    row = np.ma.atleast_2d(cells)
    assert cdpp.Window.mask(row, (0, 0, 2, 1), origin="lower", nodata=nodata).volume == 1


def test_a_number_near_the_mark_for_none_is_a_value():
    for cells, nodata in ([-9999.0001], -9999), (np.int32([2**31 - 2]), 2**31 - 1), ([1e99], 1e300):
        assert cdpp.Raster(cells, (0, 1), nodata=nodata).values == cells


def test_packed_values_are_unpacked():
    class DataArray:
        dims, values = ("x",), np.int16([10, -1, 30, -2])
        coords = {"x": types.SimpleNamespace(values=[1, 2, 3, 4])}
        attrs = {"scale_factor": 0.1, "add_offset": 5, "_FillValue": -1}
        squeeze = transpose = lambda self, *names: self

    assert_array_equal(cdpp.Raster(DataArray(), nodata=-2).values, [6, np.nan, 8, np.nan])


def test_a_mask_the_no_data_value_and_alpha_all_count():
    bands = {1: np.ma.array([[2, 4, -9, 6]], mask=[[0, 1, 0, 0]]), 2: np.array([[9, 9, 9, 0]])}
    dataset = types.SimpleNamespace(
        count=2, colorinterp=[types.SimpleNamespace(name=name) for name in ("gray", "alpha")],
        scales=[0.5], offsets=[1], nodata=-9, crs=None, transform=(1, 0, 0, 0, -1, 1),
        read=lambda band, masked=False: bands[band])
    assert_array_equal(cdpp.Raster(dataset).values, [[2, np.nan, np.nan, np.nan]])
