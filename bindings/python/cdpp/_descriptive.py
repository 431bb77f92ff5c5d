"""What the data say with no model."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._dataset import dataset_of
from ._declarations import SUMMARIES
from ._gather import as_patterns
from ._model import at_distances
from ._pattern import warn_of_estimated_window
from ._running import compute
from ._values import Array, choice, doubles


def empirical(summary: str, r: ArrayLike, X: Any, window: Any = None, *,
              intensity: ArrayLike | None = None, pattern_column: Any = None) -> Array:
    """Estimate a function of distance from the data alone, pooled over the patterns.

    K, L and g have the translation edge correction, and G has the border correction.

    Parameters
    ----------
    summary : {"pcf", "k", "l", "nearest"}
    r : array_like
        Distances, in any order and shape.
    X, window
        As for `DPP.fit`, in 1 to 3 dimensions.
    intensity : array_like, optional
        For the inhomogeneous K, L and g, the intensity at every point, pattern after pattern.
    pattern_column : label or list of labels, optional
        As for `DPP`.

    Returns
    -------
    ndarray, of the shape of `r`
    """
    patterns = as_patterns(X, window, pattern_column=pattern_column)
    warn_of_estimated_window(patterns)
    values, count = None if intensity is None else doubles(intensity), sum(map(len, patterns))
    if values is not None and values.shape != (count,):
        raise ValueError(f"intensity has the shape {values.shape}, for {count} points")
    return at_distances(r, "dataset_summary", dataset_of(patterns),
                        choice("summary", summary, SUMMARIES), values)[0]


def nearest_neighbour_distances(X: Any, window: Any = None, *, pattern_column: Any = None) -> Array:
    """The distance from each point to the nearest other of its pattern, with no edge correction.

    Parameters
    ----------
    X, window
        As for `DPP.fit`.
    pattern_column : label or list of labels, optional
        As for `DPP`.

    Returns
    -------
    ndarray of shape (n,)
        Pattern after pattern; infinity for a point that is alone.
    """
    patterns = as_patterns(X, window, pattern_column=pattern_column)
    dataset, distances = dataset_of(patterns), [np.empty(len(one)) for one in patterns]
    for index, values in enumerate(distances):
        compute("dataset_nearest_neighbours", dataset, index, values)
    return np.concatenate(distances)
