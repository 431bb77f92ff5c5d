"""Which columns of a table are the coordinates."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping
from typing import Any

import numpy as np

from ._errors import warn
from ._values import Array, doubles

_AXES = ({"x", "easting"}, {"y", "northing"}, {"z"})
_DEGREES = {"lon", "long", "lng", "longitude", "lat", "latitude"}
# Words that leave a coordinate a coordinate, as "min", "size" and "error" do not.
_QUALIFIERS = {"coord", "coordinate", "pos", "position", "location", "point", "centroid", "center",
               "centre", "utm", "global", "m", "km", "cm", "mm", "um", "µm", "μm", "nm", "ft", "px"}


def columns_of(source: Any) -> list[Any] | None:
    """The labels of a data frame, a mapping of columns or a structured array; else None."""
    if isinstance(source, np.ndarray):
        return list(source.dtype.names) if source.dtype.names else None
    if isinstance(source, Mapping):
        return list(source)
    labels = getattr(source, "column_names", getattr(source, "columns", None))
    return None if labels is None else list(labels)


def _meaning(label: object) -> str:
    """A label's words, less those that only qualify: "x" for "Centroid X (um)"."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", re.split(r"[(\[]", str(label))[0])
    return " ".join(word for word in re.findall(r"[^\W_]+", spaced.lower())
                    if word not in _QUALIFIERS)


def axis_labels(labels: list[Any]) -> list[Any]:
    """The labels of x, y and z, as far as they go."""
    found = []
    for names in _AXES:
        matches = [label for label in labels if _meaning(label) in names]
        if len(matches) > 1:
            raise ValueError(f"the columns {matches} could be the same coordinate: keep one")
        if not matches:
            break
        found.append(matches[0])
    return found


def _unnamed(labels: list[Any], dimension: int | None) -> list[Any]:
    """All the columns, if they can hardly be anything but the coordinates."""
    degrees = [label for label in labels if _meaning(label) in _DEGREES]
    if degrees:
        raise ValueError(f"the columns {degrees} hold degrees, but distances need projected "
                         "coordinates: project the points first, to UTM for example")
    is_bare = labels == list(range(len(labels)))
    has_axis = any(_meaning(label) in names for label in labels for names in _AXES)
    fits = len(labels) == dimension if dimension else is_bare or len(labels) <= 2
    if not fits or (has_axis and len(labels) <= len(_AXES)):
        raise ValueError(f"cannot tell which of the columns {labels} are the coordinates: name "
                         "them x, y and z, or pass them alone as an array")
    if not is_bare:
        warn(f"the columns {labels} are taken as the coordinates, in that order")
    return labels


def _coordinate_labels(table: Any, labels: list[Any], dimension: int | None) -> list[Any]:
    named = axis_labels(labels)
    if dimension is None and (len(named) > 1 or len(named) == len(labels)):
        heights = numbers(table, named[2]) if len(named) == 3 else np.empty(0)
        is_flat = len(np.unique(heights[~np.isnan(heights)])) == 1
        return named[:2] if is_flat else named
    if dimension is not None and len(named) >= dimension:
        if dimension == 1 and len(named) > 1:
            raise ValueError(f"the window is a line, but the points have the columns {named}")
        return named[:dimension]
    return _unnamed(labels, dimension)


def _as_fitted(labels: list[Any], names: tuple[str, ...]) -> list[Any] | None:
    """A model's own columns, wherever they stand, unless their names say which axis they are.

    With only some of them, order is no guide.
    """
    if len(axis_labels(list(names))) == len(names):
        return None
    if set(names) <= set(labels):
        return list(names)
    if set(names) & set(labels) and len(axis_labels(labels)) < len(names):
        raise ValueError(f"the model was fitted to the columns {list(names)}, and these are "
                         f"{labels}: rename them, or pass them alone as an array")
    return None


def coordinates(table: Any, dimension: int | None, names: tuple[str, ...] | None,
                keys: Collection[Any]) -> tuple[Array, list[Any]]:
    """The points, and the columns that held them. In the plane, z is a mark."""
    labels = [label for label in columns_of(table) or [] if label not in keys]
    chosen = (names and _as_fitted(labels, names)) or _coordinate_labels(table, labels, dimension)
    if not chosen:
        raise ValueError("the table has no column of coordinates")
    return np.column_stack([numbers(table, label) for label in chosen]), chosen


def numbers(table: Any, label: object) -> Array:
    try:
        cells = table[label]
        is_nullable = hasattr(getattr(cells, "dtype", None), "na_value")  # one of pandas's types
        column = doubles(cells.to_numpy(float, na_value=np.nan) if is_nullable else cells)
    except (TypeError, ValueError) as error:
        raise ValueError(f"the column {label!r} does not hold numbers alone: {error}") from None
    if column.ndim != 1:
        raise ValueError(f"{label!r} is no column: it has the shape {column.shape}")
    return column
