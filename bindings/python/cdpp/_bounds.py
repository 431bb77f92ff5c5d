"""Boxes that are written as bare numbers."""

from __future__ import annotations

from typing import Any

import numpy as np

from ._values import Array, doubles


def are_bounds(source: Any) -> bool:
    """Whether it is a flat sequence of numbers, or a sequence of pairs of them."""
    if isinstance(source, np.ndarray) and source.dtype != object:
        return source.ndim == 1 or (source.ndim == 2 and source.shape[1] == 2)
    if not isinstance(source, (list, tuple)):
        return False
    return all(map(_is_number, source)) or all(map(_is_pair, source))


def _is_number(value: object) -> bool:
    return isinstance(value, (int, float, np.number))


def _is_pair(value: object) -> bool:
    return (isinstance(value, (list, tuple, np.ndarray)) and len(value) == 2
            and all(map(_is_number, value)))


def readings(source: Any) -> list[Array]:
    """The boxes that the numbers may mean, each as its two corners, the usual reading first.

    Flat numbers are usually all the minima and then all the maxima, as in shapely and rasterio.
    Pairs are usually a range for each axis, as in NumPy and SciPy.
    """
    numbers = doubles(source)
    boxes = []
    if numbers.size > 0 and numbers.size % 2 == 0:
        corners, ranges = numbers.reshape(2, -1), numbers.reshape(-1, 2).T
        if numbers.ndim == 1:
            boxes = [corners, ranges]
        else:
            boxes = [ranges, corners] if len(numbers) == 2 else [ranges]
    boxes = [box for box in boxes if np.all(box[0] < box[1])]
    if not boxes:
        raise ValueError(f"{np.array2string(numbers, threshold=12)} is no box: give (xmin, ymin, "
                         "xmax, ymax), or a range for each axis; vertices go in Window.polygon")
    return boxes


def text(lower: Array, upper: Array) -> str:
    return " x ".join(f"[{low:.8g}, {high:.8g}]" for low, high in zip(lower, upper))
