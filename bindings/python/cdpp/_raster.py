"""Covariates as data."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _bounds, _crs
from ._library import call, create
from ._pickling import State, check_version, packed, unpacked, versioned
from ._points import locations
from ._values import Array, choice, doubles, frozen

# Centres that were stored in single precision are uneven by up to about this share of a cell.
_UNEVENNESS = 0.01


class Raster:
    """A value in each cell of a regular grid, in 1 to 3 dimensions. It never changes.

    A value holds throughout its cell. Give either `bounds` and `origin`, or `transform`.

    Parameters
    ----------
    values : array_like
        Indexed ``[x]``, ``[y, x]`` or ``[z, y, x]``. A cell that is masked or not finite has no
        value. An open dataset of rasterio's or a DataArray of xarray's knows its place, its scale
        and its offset.
    bounds : array_like, optional
        The grid's outer edges: ``(xmin, ymin, xmax, ymax)``, or a range for each axis.
    origin : {"upper", "lower"}, optional
        Whether the first row has the highest y, as in an image or a GeoTIFF, or the lowest, as
        from `numpy.meshgrid`. It has no default, since a wrong guess would flip the map.
    transform : Affine or sequence of 6 floats, optional
        From column and row to x and y, as rasterio or GDAL gives it. It may not rotate.
    nodata : float or array_like, optional
        Values that stand for none, beside any that the source states, before its scale and offset.
    crs : optional
        The coordinate system, which must then be that of the points and the window.

    Attributes
    ----------
    values : ndarray
        The cells, with every axis rising.
    lower, upper : ndarray
        The grid's corners.
    crs : str or None

    Examples
    --------
    >>> import cdpp
    >>> height = cdpp.Raster([[1, 2], [3, 4]], (0, 0, 10, 10), origin="upper")
    >>> height([[1, 9], [9, 1]])
    array([1., 4.])
    """

    crs: str | None
    _other_readings: list[Array]  # the other boxes that its bounds may have meant

    def __init__(self, values: Any, bounds: ArrayLike | None = None, *,
                 origin: str | None = None, transform: Any = None,
                 nodata: ArrayLike | None = None, crs: Any = None) -> None:
        is_alone = all(one is None for one in (bounds, origin, transform))
        if is_alone and (placed := as_raster(values, nodata)):
            vars(self).update(vars(placed))
            self.crs = _crs.shared({"the raster": placed.crs,
                                    "the argument crs": _crs.projected(crs, "the raster")})
            return
        cells = _cells(values, nodata)
        if (bounds is None) == (transform is None) or not (origin is None or transform is None):
            raise TypeError("a raster is placed either by bounds and origin, or by transform")
        if transform is None:
            first, last = _edges_from_bounds(bounds, origin, cells.ndim)
        else:
            first, last = _edges_from_transform(transform, cells.shape)
        self._place(cells, first, last, _crs.projected(crs, "the raster"))
        if bounds is not None:
            self._other_readings = _bounds.readings(bounds)[1:]

    @classmethod
    def from_centres(cls, values: ArrayLike, *centres: ArrayLike, nodata: ArrayLike | None = None,
                     crs: Any = None) -> Raster:
        """A raster from the coordinates of its cells' centres.

        Parameters
        ----------
        values : array_like
            Indexed ``[x]``, ``[y, x]`` or ``[z, y, x]``.
        *centres : array_like
            The x of each column, then the y of each row, then any z: evenly rising or falling.
        nodata, crs : optional
            As for `Raster`.

        Returns
        -------
        Raster
        """
        cells, axes = _cells(values, nodata), [doubles(axis) for axis in centres]
        if [axis.shape for axis in axes] != [(size,) for size in cells.shape[::-1]]:
            raise ValueError(f"values of shape {cells.shape} need centres along x, y and z in that "
                             f"order, of lengths {cells.shape[::-1]}")
        raster = cls.__new__(cls)
        first, last = np.transpose([_edges_from_centres(axis) for axis in axes])
        raster._place(cells, first, last, _crs.projected(crs, "the raster"))
        return raster

    def _place(self, cells: Array, first: Array, last: Array, crs: str | None) -> None:
        """`first` is the outer corner of the first cell, and `last` that of the last."""
        falling = cells.ndim - 1 - np.flatnonzero(first > last)
        self.values = frozen(np.flip(cells, tuple(falling)))
        self.lower, self.upper = frozen(np.minimum(first, last)), frozen(np.maximum(first, last))
        self.crs = crs
        self._other_readings = []
        self._sizes = np.array(cells.shape[::-1], np.uintp)
        self._handle = create("raster_create", cells.ndim, self.lower, self.upper, self._sizes,
                              self.values)

    def __call__(self, points: Any) -> Array:
        """The value at each point.

        Parameters
        ----------
        points : array_like of shape (n, dimension), data frame or geometry

        Returns
        -------
        ndarray of shape (n,)
        """
        at = locations(points, self.values.ndim, self.crs)
        values = np.empty(len(at))
        call("raster_evaluate", self._handle, at, len(at), values)
        return values

    def __repr__(self) -> str:
        sizes = " x ".join(map(str, self._sizes))
        return f"<Raster of {sizes} cells in {_bounds.text(self.lower, self.upper)}>"

    def __deepcopy__(self, memo: object) -> Raster:
        return self

    def __getstate__(self) -> State:
        return versioned(values=packed(self.values), lower=self.lower.tolist(),
                         upper=self.upper.tolist(), crs=self.crs)

    def __setstate__(self, state: State) -> None:
        check_version(state)
        self._place(unpacked(state["values"]), doubles(state["lower"]), doubles(state["upper"]),
                    state["crs"])


def _cells(values: Any, nodata: ArrayLike | None) -> Array:
    """With NaN wherever there is no value."""
    cells = doubles(values)
    if cells.ndim > 3:
        raise ValueError(f"a raster has 1 to 3 axes, and these values have {cells.ndim}")
    marks = _marks(nodata)
    if np.asarray(values).dtype.kind not in "iu":
        # In single precision -999.9 is another number, and the cells or the mark may be stored so.
        with np.errstate(over="ignore"):
            singles = marks.astype(np.float32)
        marks = _marks(marks, singles, [float(str(single)) for single in singles])
    return np.where(np.isin(cells, marks) | np.isinf(cells), np.nan, cells)


def _marks(*nodata: Any) -> Array:
    """Each is None, a number or several, among which may be None."""
    return doubles([one for some in nodata for one in np.ravel(some) if one is not None])


def _edges_from_bounds(bounds: Any, origin: str | None, dimension: int) -> tuple[Array, Array]:
    first, last = _bounds.readings(bounds)[0].copy()
    if len(first) != dimension:
        raise ValueError(f"the values have {dimension} axes, and the bounds {len(first)}")
    if dimension > 1 and origin is None:
        raise TypeError("say which way up the values are: origin='upper' if the first row has the "
                        "highest y, as in an image, or origin='lower' if it has the lowest")
    if dimension > 1 and choice("origin", origin, ("lower", "upper")):
        first[1], last[1] = last[1], first[1]
    return first, last


def _edges_from_transform(transform: Any, shape: tuple[int, ...]) -> tuple[Array, Array]:
    if len(shape) != 2:
        raise ValueError(f"a transform places one band, and these values have the shape {shape}")
    terms = doubles(transform.to_gdal() if hasattr(transform, "to_gdal") else transform).ravel()
    # Without rotation, the two orders in use have their zeros in different places.
    if terms.size in (6, 9) and terms[1] == terms[3] == 0:
        first, step = terms[[2, 5]], terms[[0, 4]]
    elif terms.size == 6 and terms[2] == terms[4] == 0:
        first, step = terms[[0, 3]], terms[[1, 5]]
    else:
        raise ValueError(f"the transform {terms.tolist()} is not six numbers without rotation or "
                         "shear: resample the raster along the axes first")
    return first, first + step * shape[::-1]


def _edges_from_centres(centres: Array) -> tuple[float, float]:
    even, step = np.linspace(centres[0], centres[-1], max(len(centres), 2), retstep=True)
    if not np.abs(centres - even).max() < _UNEVENNESS * abs(step):
        raise ValueError("a raster's centres must be two or more along each axis, evenly spaced")
    return centres[0] - step / 2, centres[-1] + step / 2


def as_raster(source: Any, nodata: ArrayLike | None = None) -> Raster | None:
    """From a Raster, an open dataset of rasterio's or a DataArray of xarray's; else None.

    `nodata` adds to the source's own, and like it is compared with the values as they are stored.
    """
    if isinstance(source, Raster):
        if nodata is None:
            return source
        return Raster(source.values, np.column_stack([source.lower, source.upper]), origin="lower",
                      nodata=nodata, crs=source.crs)
    if all(hasattr(source, name) for name in ("read", "transform", "count")):
        return _from_dataset(source, nodata)
    if hasattr(source, "dims") and hasattr(source, "coords"):
        return _from_data_array(source.squeeze(), nodata)
    return None


def _from_dataset(dataset: Any, nodata: ArrayLike | None) -> Raster:
    """GDAL's mask is a stored one, an alpha band of bytes or the no-data value, and never two."""
    kinds = [kind.name for kind in getattr(dataset, "colorinterp", ())]
    if dataset.count != 1 and kinds[1:] != ["alpha"]:
        raise ValueError(f"the raster has {dataset.count} bands: make a Raster of one")
    cells = _cells(dataset.read(1, masked=True), _marks(nodata, getattr(dataset, "nodata", None)))
    if dataset.count == 2:
        cells[dataset.read(2) == 0] = np.nan
    return Raster(cells * dataset.scales[0] + dataset.offsets[0], transform=dataset.transform,
                  crs=dataset.crs)


def _from_data_array(array: Any, nodata: ArrayLike | None) -> Raster:
    """Until an array is unpacked, its attributes hold the CF conventions' scale and offset."""
    names = list("xyz"[:len(array.dims)])
    if set(array.dims) != set(names) or not all(name in array.coords for name in names):
        raise ValueError(f"the array has the dimensions {array.dims}, and needs coordinates "
                         "named x, y and perhaps z")
    place, attributes = getattr(array, "rio", None), getattr(array, "attrs", {})  # rioxarray's
    marks = _marks(nodata, getattr(place, "nodata", None), attributes.get("_FillValue"),
                   attributes.get("missing_value"))
    cells = _cells(array.transpose(*names[::-1]).values, marks)
    cells = cells * attributes.get("scale_factor", 1) + attributes.get("add_offset", 0)
    return Raster.from_centres(cells, *(array.coords[name].values for name in names),
                               crs=getattr(place, "crs", None))
