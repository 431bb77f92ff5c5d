"""Patterns with their windows, from one set of points or from replicates."""

from __future__ import annotations

import itertools
import numbers
from collections.abc import Iterable, Sequence, Sized
from typing import Any

import numpy as np

from . import _bounds, _crs, _frames, _geo
from ._errors import warn
from ._pickling import State, check_version, packed, unpacked, versioned
from ._points import Points, are_geometries, read_points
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

    Attributes
    ----------
    points : ndarray of shape (n, dimension)
    window : Window
    names : tuple of str, or None
        The names of the columns that the coordinates came from.
    crs : str or None
    """

    def __init__(self, points: Any, window: Any) -> None:
        self.window = as_window(window)
        read = points if isinstance(points, Points) else _read(points, self.window.dimension)
        self.points = frozen(rows(read.coordinates, self.window.dimension))
        self.names = read.names
        self.crs = _crs.shared({"the points": read.crs, "the window": self.window.crs})

    def __len__(self) -> int:
        return len(self.points)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.array(self.points, dtype) if copy else np.asarray(self.points, dtype)

    def __repr__(self) -> str:
        return f"<Pattern of {len(self)} points in {self.window}>"

    def __getstate__(self) -> State:
        return versioned(points=packed(self.points), window=self.window, names=self.names,
                         crs=self.crs)

    def __setstate__(self, state: State) -> None:
        check_version(state)
        self.points, self.window = frozen(unpacked(state["points"])), state["window"]
        self.names, self.crs = state["names"], state["crs"]


def _read(source: Any, dimension: int | None) -> Points:
    if isinstance(source, Pattern):
        return Points(source.points, source.names, source.crs)
    if _frames.pattern_column(source) is not None and len(_frames.replicates(source)) > 1:
        raise ValueError("one pattern is needed here, and the column 'pattern' names several")
    return read_points(source, dimension)


def _is_flat(item: Any) -> bool:
    """Whether it is a sequence of numbers, as both a point and a pattern on a line are."""
    if isinstance(item, (list, tuple)):
        return all(isinstance(value, numbers.Number) or value is None for value in item)
    return getattr(item, "ndim", None) == 1 and _is_plain(item)


def _is_plain(source: Any) -> bool:
    return not (isinstance(source, Pattern) or _geo.is_geometry(source)
                or _frames.columns_of(source) is not None)


def _is_one_pattern(items: list[Any], dimension: int | None) -> bool:
    """Whether the items of a sequence are points, and not replicates."""
    if all(isinstance(item, numbers.Number) for item in items) or are_geometries(items):
        return True
    if not all(map(_is_flat, items)):
        return False
    lengths = set(map(len, items))
    if dimension is None:
        return len(lengths) == 1 and 0 not in lengths
    return lengths == {1} if dimension == 1 else 0 not in lengths


def _replicates(source: Any, dimension: int | None) -> list[Any]:
    if _frames.pattern_column(source) is not None:
        whole = read_points(source, dimension)
        return [whole._replace(coordinates=whole.coordinates[group])
                for group in _frames.replicates(source)]
    if not _is_plain(source) or isinstance(source, (str, bytes)):
        return [source]
    if hasattr(source, "ndim") and np.asarray(source).dtype != object:
        return list(source) if source.ndim == 3 else [source]
    if not isinstance(source, Iterable):
        return [source]
    items = list(source)
    return [items] if _is_one_pattern(items, dimension) else items


def _windows(window: Any) -> Window | list[Window] | None:
    if window is None:
        return None
    is_sequence = isinstance(window, (list, tuple, np.ndarray))
    if is_sequence and not _bounds.are_bounds(window) and getattr(window, "dtype", 0) != bool:
        return [as_window(one) for one in window]
    return as_window(window)


def _estimated_window(sets: Sequence[Points]) -> Window:
    filled = [one.coordinates for one in sets if len(one.coordinates) > 0]
    if not filled:
        raise ValueError("there is no point at all")
    if len({points.shape[1] for points in filled}) > 1:
        raise ValueError("the patterns differ in their number of coordinates")
    return Window.around(np.concatenate(filled))


def warn_of_estimated_window(patterns: Sequence[Pattern]) -> None:
    """For results other than a fit, which has the library's own warning."""
    if any(pattern.window._is_estimated for pattern in patterns):
        warn("no window was given, so a box was estimated from the points", "estimated_window")


def _warn_of_other_reading(patterns: Sequence[Pattern]) -> None:
    """The box of one reading may hold that of the other, and then no point is refused."""
    for window in {id(one.window): one.window for one in patterns}.values():
        for lower, upper in window._other_readings:
            other = Window.box(lower, upper)
            points = np.concatenate([one.points for one in patterns if one.window is window])
            # Even points would all fall in so small a part less than once in a thousand times.
            unlikely = min(other.volume / window.volume, 1) ** len(points) < 1e-3
            if unlikely and np.all((lower <= points) & (points <= upper)):
                warn(f"the window's bounds were read as {window}, but the points suggest {other}: "
                     "give them as (xmin, ymin, xmax, ymax)")


def gather(source: Any, window: Any, default: Window | None = None) -> list[Pattern]:
    """One pattern or several, with one window or one each.

    Without `window`, a Pattern has its own. Other points have `default`, or else an estimated one.
    """
    given = _windows(window)
    known = (given[0] if isinstance(given, list) else given) or default
    dimension = known.dimension if known else None
    items = _replicates(source, dimension)
    if isinstance(given, list) and len(given) != len(items):
        raise ValueError(f"there are {len(given)} windows for {len(items)} patterns: give one "
                         "window, or one for each")
    if _geo.row_count(window) == len(items) > 1:
        warn(f"the window's {len(items)} rows are united for every pattern: give "
             "list(window.geometry) for one each, or cdpp.Window(window) to mean their union")
    stated = given if isinstance(given, list) else itertools.repeat(given)
    windows = [one or (item.window if isinstance(item, Pattern) else default)
               for item, one in zip(items, stated)]
    sets = [item if isinstance(item, Points) else _read(item, dimension) for item in items]
    if any(one is None for one in windows):
        default = _estimated_window(sets)
    patterns = [Pattern(_fitted_to(points, one or default), one or default)
                for points, one in zip(sets, windows)]
    crs_of(patterns)
    _warn_of_other_reading(patterns)
    return patterns


def check_y(X: Any, y: Any) -> None:
    """scikit-learn may pass a label for each sample. Anything else would be ignored in silence."""
    if y is None:
        return
    if not _are_labels(y) or not isinstance(X, Sized) or len(y) != len(X):
        raise TypeError("the second argument is scikit-learn's y, which is ignored: give the "
                        "window as window=...")
    if _is_flat(X) and np.asarray(X).dtype != object:
        raise TypeError("the second argument is scikit-learn's y, and no coordinate: give the "
                        "points as np.column_stack([x, y])")


def _are_labels(y: Any) -> bool:
    if isinstance(y, (list, np.ndarray)) and len(y) > 0:
        return np.ndim(y[0]) == 0 and not isinstance(y[0], Window) and _is_plain(y[0])
    return hasattr(y, "__len__") and not isinstance(y, tuple) and not _geo.is_geometry(y)


def _fitted_to(points: Points, window: Window | None) -> Points:
    """An empty pattern cannot show its dimension."""
    if window is None or len(points.coordinates) > 0:
        return points
    return points._replace(coordinates=np.empty((0, window.dimension)))


def pick(patterns: Sequence[Pattern], index: int) -> Pattern:
    if not -len(patterns) <= index < len(patterns):
        raise IndexError(f"there is no pattern {index} among {len(patterns)}, counting from 0")
    return patterns[index]


def crs_of(patterns: Sequence[Pattern]) -> str | None:
    return _crs.shared({f"pattern {index}": one.crs for index, one in enumerate(patterns)})
