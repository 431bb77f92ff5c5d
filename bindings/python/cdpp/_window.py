"""The region in which a pattern was observed."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _bounds, _crs, _geo
from ._errors import Error
from ._library import Handle, call, create
from ._outlines import Outlines, is_outline
from ._pickling import State, check_version, packed, unpacked, versioned
from ._points import Reading, locations, read_points
from ._raster import Raster, as_raster
from ._tables import Table, is_table
from ._values import Array, copied, doubles, frozen, rows


class Window:
    """The region in which patterns were observed. It never changes, and can be pickled.

    Whatever takes a window also takes anything that `Window` does.

    Parameters
    ----------
    source : bounds, geometry, table, raster or Window
        Bounds are ``(xmin, ymin, xmax, ymax)``, or a range for each axis. A geometry is GeoJSON or
        has a ``__geo_interface__``; its polygons are united. A table has the columns xmin, ymin,
        xmax and ymax, with a row for each rectangle; or x and y, with a row for each vertex, and
        perhaps "ring". A raster is a mask, as for `mask`.
    crs : optional
        The coordinate system, if the source carries none.

    Attributes
    ----------
    dimension : int
    volume : float
        Its length, area or volume.
    lower, upper : ndarray
        The corners of its bounding box.
    crs : str or None

    Examples
    --------
    >>> import cdpp
    >>> cdpp.Window([(0, 4), (0, 2)]).volume
    8.0
    """

    _other_readings: list[Array]  # the other boxes that its bounds may have meant

    def __init__(self, source: Any, *, crs: Any = None) -> None:
        source = as_raster(source) or source
        stated = _crs.shared({"the window": _crs.carried_by(source, "the window"),
                              "the argument crs": _crs.projected(crs, "the window")})
        self._hold(_handle_of(source), stated)
        if _bounds.are_bounds(source):
            self._other_readings = _bounds.readings(source)[1:]
        elif isinstance(source, (Raster, Window)):
            self._other_readings = source._other_readings

    def _hold(self, handle: Handle, crs: str | None) -> None:
        self._handle = handle
        self._other_readings = []
        self._is_estimated = False
        self.crs = crs
        self.dimension: int = call("window_dimension", handle)
        self.volume: float = call("window_volume", handle)
        self.lower = frozen(copied(call("window_lower", handle), self.dimension))
        self.upper = frozen(copied(call("window_upper", handle), self.dimension))

    @classmethod
    def box(cls, lower: ArrayLike, upper: ArrayLike, *, crs: Any = None) -> Window:
        """A box in any dimension.

        Parameters
        ----------
        lower, upper : array_like of shape (dimension,)
            Two opposite corners.
        crs : optional
            The coordinate system.

        Returns
        -------
        Window
        """
        return cls(_box(lower, upper), crs=crs)

    @classmethod
    def polygon(cls, *rings: ArrayLike, crs: Any = None) -> Window:
        """A polygon in the plane.

        Parameters
        ----------
        *rings : array_like of shape (n, 2)
            They may wind either way, and be closed or not. A ring inside another is a hole.
        crs : optional
            The coordinate system.

        Returns
        -------
        Window
        """
        return cls(_polygon([rows(ring, 2) for ring in rings]), crs=crs)

    @classmethod
    def mask(cls, inside: ArrayLike, bounds: ArrayLike | None = None, *, origin: str | None = None,
             transform: Any = None, nodata: ArrayLike | None = None, crs: Any = None) -> Window:
        """The chosen cells of a grid in the plane.

        Parameters
        ----------
        inside : array_like of shape (rows, columns)
            A cell is in the window unless it is false, zero or has no value.
        bounds, origin, transform, nodata, crs : optional
            As for `Raster`.

        Returns
        -------
        Window
        """
        return cls(Raster(inside, bounds, origin=origin, transform=transform, nodata=nodata,
                          crs=crs))

    @classmethod
    def around(cls, points: Any) -> Window:
        """The box in which points were probably observed. A fit in it says so in a warning.

        Parameters
        ----------
        points : array_like of shape (n, dimension), data frame or geometry

        Returns
        -------
        Window
            Their bounding box, widened by the gap to expect beyond the outermost.
        """
        read = read_points(points, Reading(), ["pattern"])
        at = read.coordinates
        window = cls(create("window_create_around", at.shape[1], at, len(at)), crs=read.crs)
        window._is_estimated = True
        return window

    @property
    def rings(self) -> list[Array]:
        """A polygon's open rings, with parts anticlockwise and holes clockwise; none for a box."""
        return [copied(call("window_ring", self._handle, ring),
                       call("window_ring_size", self._handle, ring), 2)
                for ring in range(call("window_ring_count", self._handle))]

    def contains(self, points: Any) -> NDArray[np.bool_]:
        """Whether each point is in the window or, to rounding, on its border.

        Parameters
        ----------
        points : array_like of shape (n, dimension), data frame or geometry

        Returns
        -------
        ndarray of bool, of shape (n,)
        """
        at = locations(points, self.dimension, self.crs)
        inside = np.empty(len(at), np.intc)
        call("window_contains", self._handle, at, len(at), inside)
        return inside.astype(np.bool_)

    def __repr__(self) -> str:
        return f"<Window: {self}>"

    def __str__(self) -> str:
        box = _bounds.text(self.lower, self.upper)
        is_box = call("window_ring_count", self._handle) == 0
        return box if is_box else f"a polygon of area {self.volume:.6g} within {box}"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Window):
            return NotImplemented
        return self is other or self.__getstate__() == other.__getstate__()

    def __hash__(self) -> int:
        return hash((*self.lower, *self.upper))

    def __deepcopy__(self, memo: object) -> Window:
        return self

    def __getstate__(self) -> State:
        return versioned(lower=self.lower.tolist(), upper=self.upper.tolist(),
                         rings=[packed(ring) for ring in self.rings], crs=self.crs)

    def __setstate__(self, state: State) -> None:
        check_version(state)
        rings = [unpacked(ring) for ring in state["rings"]]
        self._hold(_polygon(rings) if rings else _box(state["lower"], state["upper"]), state["crs"])


def as_window(source: Any) -> Window:
    return source if isinstance(source, Window) else Window(source)


def same_region(one: Window, other: Window) -> bool:
    """Whether or not each states its coordinate system."""
    return Window(one._handle) == Window(other._handle)


def _handle_of(source: Any) -> Handle:
    if isinstance(source, Handle):
        return source
    if isinstance(source, Window):
        return source._handle
    if _geo.is_geometry(source):
        return _union(_geo.polygons_of(source))
    if _bounds.are_bounds(source):
        return _box(*_bounds.readings(source)[0])
    if isinstance(source, Raster):
        return _mask(source)
    if is_table(source) and is_outline(table := Table(source)):
        outlines = Outlines(table)
        return _handle_of(outlines.of(np.arange(len(outlines))))
    raise TypeError("a window is a Window, bounds, a polygon with a __geo_interface__, a raster, "
                    "or a table with the columns xmin, ymin, xmax and ymax or x and y, and not "
                    f"{type(source).__name__}; Window.mask takes an array of cells")


def _box(lower: ArrayLike, upper: ArrayLike) -> Handle:
    low, high = doubles(lower), doubles(upper)
    if low.ndim != 1 or low.shape != high.shape:
        raise ValueError("each corner needs one number for each axis")
    return create("window_create_box", low.size, low, high)


def _polygon(rings: list[Array]) -> Handle:
    if not rings:
        raise ValueError("the window has no polygon")
    sizes = np.array([len(ring) for ring in rings], np.uintp)
    return create("window_create_polygon", np.concatenate(rings), sizes, len(rings))


def _union(polygons: list[_geo.Polygon]) -> Handle:
    """Polygons that lie apart need no uniting. The area shows if one lies within another, where
    the library would see a hole."""
    if len(polygons) <= 1:
        return _polygon(polygons[0] if polygons else [])
    area = math.fsum(call("window_volume", _polygon(rings)) for rings in polygons)
    try:
        apart = _polygon([ring for rings in polygons for ring in rings])
        if math.isclose(call("window_volume", apart), area):
            return apart
    except Error as error:
        if error.status != "window":
            raise
    return _polygon([ring for rings in _geo.united(polygons) for ring in rings])


def _mask(raster: Raster) -> Handle:
    if raster.values.ndim != 2:
        raise ValueError(f"a mask has 2 axes, and this has {raster.values.ndim}")
    inside = (np.nan_to_num(raster.values) != 0).astype(np.intc)
    return create("window_create_mask", raster.lower, raster.upper, raster._sizes, inside)
