"""One set of points, from any of the forms that users hold them in."""

from __future__ import annotations

import os
from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

from . import _crs, _frames, _geo
from ._tables import Rows
from ._values import Array, doubles, rows


class Points(NamedTuple):
    coordinates: Array
    names: tuple[str, ...] | None = None
    crs: str | None = None
    columns: Sequence[Any] = ()  # those of a table that held the coordinates
    rows: Rows | None = None  # each point's in its table, unless that is its own index
    is_geojson: bool = False


class Reading(NamedTuple):
    """What is known of points before they are read."""

    dimension: int | None = None  # the window's
    names: tuple[str, ...] | None = None  # of the columns that a model was fitted to
    pattern_column: Any = None


def are_geometries(source: object) -> bool:
    if isinstance(source, (list, tuple)):
        return len(source) > 0 and all(map(_geo.is_point, source))
    return _geo.is_geometry(source)


def read_points(source: Any, reading: Reading, keys: Collection[Any] = (),
                lone: Collection[int] = ()) -> Points:
    """The columns in `keys` are no coordinates, and the rows in `lone` may lack a geometry."""
    if source is None or isinstance(source, (str, bytes, os.PathLike)):
        raise TypeError(f"points are an array, a data frame or geometries, and not {source!r}")
    if are_geometries(source):
        return _from_geometries(source, reading.dimension, lone)
    names = crs = None
    columns: list[Any] = []
    if _frames.columns_of(source) is not None:
        array, columns = _frames.coordinates(source, reading.dimension, reading.names, keys)
        names = tuple(columns) if all(isinstance(label, str) for label in columns) else None
    else:
        array, crs = doubles(source), getattr(source, "crs", None)
    return Points(rows(array, reading.dimension or _dimension_of(array)), names, crs, columns)


def _from_geometries(source: Any, dimension: int | None, lone: Collection[int]) -> Points:
    source = _geo.collection(source) if isinstance(source, (list, tuple)) else source
    crs = _crs.carried_by(source, "the points")
    array, owners = _geo.points_of(source, dimension, lone)
    column = getattr(getattr(source, "geometry", None), "name", None)
    return Points(rows(array, dimension or 2), None, crs, [column], owners, _geo.is_geojson(source))


def _dimension_of(array: Array) -> int:
    if array.ndim == 1:
        return 1
    count, width = array.shape[0], array.shape[-1]
    if array.ndim == 2 and width > max(count, 3):
        raise ValueError(f"points have the shape {array.shape}, which is {count} of them in "
                         f"{width} dimensions: put each point in a row, or give the window")
    return width


def _is_row(source: Any) -> bool:
    """Whether it is a series of pandas's whose labels are a frame's columns."""
    is_series = getattr(source, "ndim", None) == 1 and hasattr(source, "keys")
    return (is_series and not _geo.is_geometry(source)
            and all(isinstance(label, str) for label in source.keys()))


def locations(source: Any, dimension: int, crs: str | None,
              names: tuple[str, ...] | None = None) -> Array:
    """Places at which to evaluate something. A single one needs no brackets of its own."""
    if dimension > 1 and _is_row(source):
        source = {label: [value] for label, value in source.items()}
    is_plain = not are_geometries(source) and _frames.columns_of(source) is None
    if is_plain and not isinstance(source, str) and doubles(source).shape == (dimension,):
        source = [source]
    points = read_points(source, Reading(dimension, names), ["pattern"])
    _crs.shared({"these points": points.crs, "what is evaluated": crs})
    return points.coordinates
