"""Points and polygons out of GeoJSON and `__geo_interface__`."""

from __future__ import annotations

import importlib
from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._values import Array, doubles

Polygon = list[Array]  # its outline, and then its holes


def is_geometry(source: object) -> bool:
    if isinstance(source, Mapping):
        return isinstance(source.get("type"), str)
    return is_column(source) or hasattr(source, "__geo_interface__")


def is_geojson(source: Any) -> bool:
    """As against GeoPandas's columns and shapely's shapes, which promise no coordinate system."""
    rows = rows_of(source) if is_geometry(source) and not is_column(source) else []
    return any(isinstance(row, Mapping) for row in rows)


def collection(geometries: Iterable[Any]) -> dict[str, Any]:
    return {"type": "GeometryCollection", "geometries": list(geometries)}


def rows_of(source: Any) -> list[Any]:
    """The geometry or the feature in each row."""
    if is_column(source):  # whose other columns need not suit GeoJSON
        return list(getattr(source, "geometry", source))
    shape = getattr(source, "__geo_interface__", source)
    if shape["type"] == "FeatureCollection":
        return list(shape["features"])
    is_list = shape["type"] == "GeometryCollection" and isinstance(source, Mapping)
    return list(shape["geometries"]) if is_list else [source]


def properties_of(source: Any) -> dict[Any, Any]:
    """Those of features, as columns. A nested one is named as in "classification.name"."""
    shapes = [getattr(row, "__geo_interface__", row) or {} for row in rows_of(source)]
    rows = [dict(_flattened(shape.get("properties") or {})) for shape in shapes]
    names = dict.fromkeys(name for row in rows for name in row)
    return {name: [row.get(name) for row in rows] for name in names}


def _flattened(properties: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in properties.items():
        if isinstance(value, Mapping):
            yield from _flattened(value, f"{prefix}{name}.")
        else:
            yield f"{prefix}{name}", str(value) if isinstance(value, (list, tuple)) else value


def is_point(source: Any) -> bool:
    """Whether it is a single point, and so no pattern of its own in a list."""
    if not is_geometry(source) or is_column(source):
        return False
    shape = getattr(source, "__geo_interface__", source)
    return bool((shape.get("geometry") or shape)["type"] == "Point")


def is_column(source: object) -> bool:
    """Whether it is a frame, a series or an array of GeoPandas's."""
    return hasattr(type(source), "total_bounds") and hasattr(source, "crs")


def _shapes(source: Any) -> Iterator[Mapping[str, Any] | None]:
    """Every simple or multiple geometry; None for one that is missing."""
    if is_column(source):
        source = rows_of(source)
    shape = getattr(source, "__geo_interface__", source)
    if isinstance(shape, list):
        for part in shape:
            yield from _shapes(part)
    elif shape is None:
        yield None
    elif shape["type"] == "Feature":
        yield from _shapes(shape["geometry"])
    elif shape["type"] in ("FeatureCollection", "GeometryCollection"):
        yield from _shapes(list(shape["features" if "features" in shape else "geometries"]))
    else:
        yield shape


def points_of(source: Any, dimension: int | None,
              lone: Collection[int]) -> tuple[Array, NDArray[np.intp]]:
    """The points, and the row of each. Only the rows in `lone` may have no geometry.

    A third coordinate is a height, and counts only in a window of three dimensions.
    """
    width = 3 if dimension == 3 else 2
    if is_column(source) and width == 2:  # far faster than shape by shape
        column = getattr(source, "geometry", source)
        if all(column.geom_type == "Point") and not any(column.is_empty):
            return doubles(np.column_stack([column.x, column.y])), np.arange(len(column))
    found = [[point for shape in _shapes(geometry) for point in _positions(shape, row, row in lone)]
             for row, geometry in enumerate(rows_of(source))]
    points = [point[:width] for own in found for point in own]
    if any(len(point) < width for point in points):
        raise ValueError(f"a point has fewer than the {width} coordinates that are needed")
    owners = np.array([row for row, own in enumerate(found) for _ in own], np.intp)
    return doubles(points).reshape(-1, width), owners


def _positions(shape: Mapping[str, Any] | None, row: int, may_lack: bool) -> list[Any]:
    if shape is None or (shape["type"] == "Point" and len(shape["coordinates"]) == 0):
        if may_lack:
            return []
        raise ValueError(f"geometry {row} is missing or empty: drop it first")
    if shape["type"] not in ("Point", "MultiPoint"):
        raise ValueError(f"geometry {row} is a {shape['type']}, where points are needed: "
                         "take centroids first, if they are what you mean")
    return [shape["coordinates"]] if shape["type"] == "Point" else list(shape["coordinates"])


def polygons_of(source: Any) -> list[Polygon]:
    polygons = []
    for shape in filter(None, _shapes(source)):
        if shape["type"] not in ("Polygon", "MultiPolygon"):
            raise ValueError(f"a window is made of polygons, and this has a {shape['type']}")
        polygons += [shape["coordinates"]] if shape["type"] == "Polygon" else shape["coordinates"]
    return [[doubles([vertex[:2] for vertex in ring]) for ring in rings]
            for rings in polygons if len(rings) > 0]


def from_wkt(shape: Any) -> Any:
    """Anything but text is left as it is."""
    if not isinstance(shape, str):
        return shape
    try:
        return importlib.import_module("shapely.wkt").loads(shape)
    except ImportError:
        raise ValueError("the window is written as WKT: install shapely, which reads it") from None


def united(polygons: list[Polygon]) -> list[Polygon]:
    try:
        geometry, ops = map(importlib.import_module, ("shapely.geometry", "shapely.ops"))
    except ImportError:
        raise ValueError("the window's polygons adjoin or overlap: install shapely, which unites "
                         "them, or give their union") from None
    return polygons_of(ops.unary_union([geometry.Polygon(one[0], one[1:]) for one in polygons]))
