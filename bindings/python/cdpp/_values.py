"""From what users pass to what C takes, and back."""

from __future__ import annotations

import ctypes
import numbers
import operator
import secrets
from collections.abc import Sequence
from typing import Any, Union

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Seed = Union[int, np.random.Generator, np.random.RandomState, np.random.SeedSequence, None]

DEFAULT_SEED = 1  # the library's and the program's


def doubles(values: Any) -> Array:
    """A contiguous array, of at least one dimension, in which masked values are NaN."""
    if isinstance(values, np.ma.MaskedArray):
        values = np.where(values.mask, np.nan, values.data)
    if np.iscomplexobj(values):
        raise TypeError("complex numbers were given where real ones are needed")
    array = np.ascontiguousarray(values, dtype=np.float64)
    return array if array.flags.aligned else array.copy()


def rows(values: Any, dimension: int) -> Array:
    """Points of shape (n, dimension). On a line, or if there is none, the array may be flat."""
    points = doubles(values)
    if points.ndim == 1 and (dimension == 1 or points.size == 0):
        return points.reshape(points.size, dimension)
    if points.ndim != 2 or points.shape[1] != dimension:
        raise ValueError(f"points have the shape {points.shape}, and need (n, {dimension})")
    return points


def frozen(array: Array) -> Array:
    copy = array.copy()
    copy.flags.writeable = False
    return copy


def copied(address: int | None, *shape: int) -> Array:
    """A copy of an array that the library lends."""
    array = np.empty(shape)
    if address:
        ctypes.memmove(array.ctypes.data, address, array.nbytes)
    return array


def is_missing(label: object) -> bool:
    """None, or one of NumPy's or pandas's marks for it. The text "nan" is a label."""
    return not isinstance(label, str) and str(label) in ("None", "nan", "<NA>", "NaT")


def choice(name: str, value: object, choices: Sequence[str]) -> int:
    if not isinstance(value, str) or value not in choices:
        raise ValueError(f"{name}: {value!r} is not one of {', '.join(choices)}")
    return choices.index(value)


def whole(name: str, value: Any, least: int = 0) -> int:
    """ctypes would wrap an integer that does not fit."""
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, and is {value!r}") from None
    if not least <= number < 2**64:
        raise ValueError(f"{name} must be from {least} to 2**64 - 1, and is {number}")
    return number


def real(name: str, value: Any) -> float:
    if isinstance(value, (str, bytes)) or not hasattr(value, "__float__") or np.ndim(value) > 0:
        raise TypeError(f"{name} must be a number, and is {value!r}")
    return float(value)


def seed_from(source: object) -> int:
    """An integer is the seed itself, a generator gives its next number, and None a fresh one."""
    if source is None:
        return secrets.randbits(64)
    if isinstance(source, (np.random.Generator, np.random.RandomState)):
        return int.from_bytes(source.bytes(8), "little")
    if isinstance(source, (np.random.SeedSequence, np.random.BitGenerator)):
        return seed_from(np.random.default_rng(source))
    if not isinstance(source, numbers.Integral):
        raise TypeError(f"a seed is an integer, a NumPy generator or None, and not {source!r}")
    return whole("a seed", source)
