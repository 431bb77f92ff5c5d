"""A pattern with its window."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from typing import Any

import numpy as np

from . import _crs
from ._errors import Doubt, warn
from ._pickling import State, check_version, packed, unpacked, versioned
from ._points import Points, Reading, read_points
from ._tables import Table, is_table
from ._values import Array, frozen, rows
from ._window import Window, as_window


class Pattern:
    """Points together with the window in which they were observed.

    Use it where the two must travel together, as when scikit-learn splits replicates that have
    different windows. To NumPy it is the array of its points.

    Parameters
    ----------
    points : array_like of shape (n, dimension), data frame or geometry
    window : Window, or anything that `Window` takes
    label : hashable, optional

    Attributes
    ----------
    points : ndarray of shape (n, dimension)
    window : Window
    names : tuple of str, or None
        The names of the columns that the coordinates came from.
    crs : str or None
    label : hashable or None
        Its value in the column that split a table into patterns, or a tuple of those of several.
    """

    def __init__(self, points: Any, window: Any, *, label: Hashable = None) -> None:
        self.window = as_window(window)
        read = points if isinstance(points, Points) else _read(points, self.window.dimension)
        self.points = frozen(rows(read.coordinates, self.window.dimension))
        self.names = read.names
        self.crs = _crs.shared({"the points": read.crs, "the window": self.window.crs})
        self.label = label
        if self.crs is None and read.is_geojson and read is not points:
            for doubt in doubt_units([self.window]):
                warn(*doubt)

    def __len__(self) -> int:
        return len(self.points)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.array(self.points, dtype) if copy else np.asarray(self.points, dtype)

    def __repr__(self) -> str:
        return f"<Pattern of {len(self)} points in {self.window}>"

    def __getstate__(self) -> State:
        return versioned(points=packed(self.points), window=self.window, names=self.names,
                         crs=self.crs, label=self.label)

    def __setstate__(self, state: State) -> None:
        check_version(state)
        self.points, self.window = frozen(unpacked(state["points"])), state["window"]
        self.names, self.crs, self.label = state["names"], state["crs"], state.get("label")


def _read(source: Any, dimension: int) -> Points:
    if isinstance(source, Pattern):
        return points_from(source, Reading())
    labels = []
    if is_table(source):
        table = Table(source)
        labels = table.pattern_columns(None)
        if len(table.groups(labels)) > 1:
            raise ValueError("one pattern is needed here, and the column 'pattern' names several")
    return read_points(source, Reading(dimension), labels)


def points_from(pattern: Pattern, reading: Reading) -> Points:
    """In the order of the reading's columns, if they are the pattern's own."""
    names, wanted = pattern.names, reading.names
    if names and wanted and sorted(names) == sorted(wanted):
        return Points(pattern.points[:, [names.index(one) for one in wanted]], wanted, pattern.crs)
    return Points(pattern.points, names, pattern.crs)


def doubt_units(windows: Sequence[Window]) -> Iterator[Doubt]:
    """For GeoJSON with no coordinate system. RFC 7946 puts it in degrees, though many write plots
    in metres so."""
    corners = np.array([end[:2] for window in windows for end in (window.lower, window.upper)])
    if _crs.are_likely_degrees(corners.min(axis=0), corners.max(axis=0)):
        yield ("GeoJSON with no crs is in longitude and latitude, but distances need projected "
               "coordinates: project it first, unless these are lengths already", "degrees")


def warn_of_estimated_window(patterns: Sequence[Pattern]) -> None:
    """For results other than a fit, which has the library's own warning."""
    if any(pattern.window._is_estimated for pattern in patterns):
        warn("no window was given, so a box was estimated from the points", "estimated_window")


def pick(patterns: Sequence[Pattern], index: int) -> Pattern:
    if not -len(patterns) <= index < len(patterns):
        raise IndexError(f"there is no pattern {index} among {len(patterns)}, counting from 0")
    return patterns[index]


def crs_of(patterns: Sequence[Pattern]) -> str | None:
    return _crs.shared({f"pattern {index}": one.crs for index, one in enumerate(patterns)})
