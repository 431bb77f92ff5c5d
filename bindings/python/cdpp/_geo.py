"""Points and polygons out of GeoJSON and `__geo_interface__`."""

from __future__ import annotations

import importlib
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ._values import Array, doubles

Polygon = list[Array]  # its outline, and then its holes


def is_geometry(source: object) -> bool:
    if isinstance(source, Mapping):
        return isinstance(source.get("type"), str)
    return _is_column(source) or hasattr(source, "__geo_interface__")


def row_count(source: Any) -> int:
    """The rows of a frame, a series or an array of GeoPandas's; 1 for anything else."""
    return len(source) if _is_column(source) else 1


def is_point(source: Any) -> bool:
    """Whether it is a single point, and so no pattern of its own in a list."""
    if not is_geometry(source) or _is_column(source):
        return False
    shape = getattr(source, "__geo_interface__", source)
    return bool((shape.get("geometry") or shape)["type"] == "Point")


def _is_column(source: object) -> bool:
    """Whether it is a frame, a series or an array of GeoPandas's."""
    return hasattr(type(source), "total_bounds") and hasattr(source, "crs")


def _shapes(source: Any) -> Iterator[Mapping[str, Any] | None]:
    """Every simple or multiple geometry; None for one that is missing."""
    if _is_column(source):  # whose other columns need not suit GeoJSON
        source = list(getattr(source, "geometry", source))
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


def points_of(source: Any, dimension: int | None) -> Array:
    """A third coordinate is a height, and counts only in a window of three dimensions."""
    width, points = 3 if dimension == 3 else 2, []
    if _is_column(source) and width == 2:  # far faster than shape by shape
        column = getattr(source, "geometry", source)
        if all(column.geom_type == "Point") and not any(column.is_empty):
            return doubles(np.column_stack([column.x, column.y]))
    for index, shape in enumerate(_shapes(source)):
        if shape is None or (shape["type"] == "Point" and len(shape["coordinates"]) == 0):
            raise ValueError(f"geometry {index} is missing or empty: drop it first")
        if shape["type"] not in ("Point", "MultiPoint"):
            raise ValueError(f"geometry {index} is a {shape['type']}, where points are needed: "
                             "take centroids first, if they are what you mean")
        points += [shape["coordinates"]] if shape["type"] == "Point" else shape["coordinates"]
    if any(len(point) < width for point in points):
        raise ValueError(f"a point has fewer than the {width} coordinates that are needed")
    return doubles([point[:width] for point in points]).reshape(-1, width)


def polygons_of(source: Any) -> list[Polygon]:
    polygons = []
    for shape in filter(None, _shapes(source)):
        if shape["type"] not in ("Polygon", "MultiPolygon"):
            raise ValueError(f"a window is made of polygons, and this has a {shape['type']}")
        polygons += [shape["coordinates"]] if shape["type"] == "Polygon" else shape["coordinates"]
    return [[doubles([vertex[:2] for vertex in ring]) for ring in rings]
            for rings in polygons if len(rings) > 0]


def united(polygons: list[Polygon]) -> list[Polygon]:
    try:
        geometry, ops = map(importlib.import_module, ("shapely.geometry", "shapely.ops"))
    except ImportError:
        raise ValueError("the window's polygons adjoin or overlap: install shapely, which unites "
                         "them, or give their union") from None
    return polygons_of(ops.unary_union([geometry.Polygon(one[0], one[1:]) for one in polygons]))
