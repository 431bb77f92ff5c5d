"""Points and windows, as users give them, made into patterns."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ._errors import Doubt, warn
from ._geo import is_geojson
from ._matching import Windows
from ._pattern import Pattern, crs_of, doubt_units
from ._points import Points, Reading
from ._pooling import doubt_pooling, doubt_shared_window, estimated_windows
from ._replicates import Replicate, replicates_of
from ._tables import listed
from ._window import Window


class Gathered(NamedTuple):
    patterns: list[Pattern]
    replicates: list[Replicate]  # where each came from
    doubts: list[Doubt]  # which have been given as warnings, and which a fit should keep


def as_patterns(X: Any, window: Any = None, *, pattern_column: Any = None) -> list[Pattern]:
    """Split a long table, or take any other form of replicates, and give each its window.

    The list is what scikit-learn should split, since its samples must be whole patterns.

    Parameters
    ----------
    X, window
        As for `DPP.fit`.
    pattern_column : label or list of labels, optional
        As for `DPP`.

    Returns
    -------
    list of Pattern
        Each has its key as its `label`.

    Examples
    --------
    >>> import cdpp
    >>> trees = {"plot": ["a", "b", "a"], "x": [1, 12, 3], "y": [2, 5, 4]}
    >>> plots = {"a": (0, 0, 5, 5), "b": (10, 0, 20, 10)}
    >>> [(one.label, len(one)) for one in cdpp.as_patterns(trees, plots, pattern_column="plot")]
    [('a', 2), ('b', 1)]
    """
    return gather(X, window, Reading(pattern_column=pattern_column))


def gather(source: Any, window: Any, reading: Reading = Reading(),
           default: Window | None = None) -> list[Pattern]:
    """One pattern or several, with one window or one each.

    Without `window`, a Pattern has its own. Other points have `default`, or else an estimated one.
    """
    return gather_all(source, window, reading, default).patterns


def gather_all(source: Any, window: Any, reading: Reading,
               default: Window | None = None) -> Gathered:
    given = Windows(window)
    dimension = given.dimension or (default.dimension if default else None)
    replicates = replicates_of(source, reading._replace(dimension=dimension))
    known = [stated or (one.given.window if one.given is not None else default)
             for one, stated in zip(replicates, given.of([one.key for one in replicates]))]
    patterns = [Pattern(_fitted_to(one.points, own), own, label=one.label)
                for one, own in zip(replicates, _completed(known, replicates))]
    doubts: list[Doubt] = []
    crs = crs_of(patterns) or (default.crs if default else None)
    if not crs and (is_geojson(window) or any(one.points.is_geojson for one in replicates)):
        doubts += doubt_units([one.window for one in patterns])
    if "" not in listed(reading.pattern_column):
        doubts += doubt_pooling(replicates, all(known))
    if window is not None:
        doubts += doubt_shared_window(patterns)
    for doubt in doubts:
        warn(*doubt)
    _warn_of_other_reading(patterns)
    return Gathered(patterns, replicates, doubts)


def _completed(known: Sequence[Window | None], replicates: Sequence[Replicate]) -> list[Window]:
    if all(known):
        return [one for one in known if one]
    estimated = estimated_windows([one.points.coordinates for one in replicates])
    return [one or box for one, box in zip(known, estimated)]


def _fitted_to(points: Points, window: Window) -> Points:
    """An empty pattern cannot show its dimension."""
    if len(points.coordinates) > 0:
        return points
    return points._replace(coordinates=np.empty((0, window.dimension)))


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
