"""Users' callables, in the form that the library calls."""

from __future__ import annotations

import ctypes
import functools
import inspect
from collections.abc import Callable, Mapping
from ctypes import c_char_p, c_double, c_int, c_size_t, c_void_p
from typing import Any

import numpy as np

from ._running import on_calling_thread
from ._values import Array, copied, doubles

Covariates = ctypes.CFUNCTYPE(c_int, c_void_p, c_size_t, c_void_p, c_size_t, c_size_t, c_void_p)
Kernel = ctypes.CFUNCTYPE(c_int, c_void_p, c_size_t, c_void_p, c_size_t, c_void_p, c_size_t,
                          c_void_p)
Progress = ctypes.CFUNCTYPE(None, c_void_p, c_char_p, c_double)
Warnings = ctypes.CFUNCTYPE(None, c_void_p, c_int, c_char_p)


def _relayed(function: Callable[..., None]) -> Callable[..., int]:
    """It takes the callback's arguments after `user`, and runs on the thread that called."""
    return lambda user, *arguments: not on_calling_thread(functools.partial(function, *arguments))


def _write(address: int, values: Array) -> None:
    ctypes.memmove(address, values.ctypes.data, values.nbytes)


def _required_arguments(function: Callable[..., Any]) -> int:
    if isinstance(function, np.ufunc):
        return function.nin
    plain = function.pyfunc if isinstance(function, np.vectorize) else function
    try:
        parameters = inspect.signature(plain).parameters.values()
    except ValueError:
        return 1
    return sum(one.default is one.empty and one.kind <= one.POSITIONAL_OR_KEYWORD
               for one in parameters)


def _covariate(name: str, function: Callable[..., Any]) -> Callable[[Array], Array]:
    by_axis = _required_arguments(function) > 1

    def evaluate(points: Array) -> Array:
        values = doubles(function(*points.T) if by_axis else function(points))
        if values.shape not in ((len(points),), (len(points), 1)):
            raise ValueError(f"the covariate {name!r} gave the shape {values.shape} for "
                             f"{len(points)} points, and must give one value for each")
        if not np.isfinite(values).all():
            place = points[np.flatnonzero(~np.isfinite(values))[0]]
            raise ValueError(f"the covariate {name!r} has no finite value at {place}")
        return values

    return evaluate


def covariate_callback(covariates: Mapping[str, Callable[..., Any]]) -> object:
    columns = [_covariate(name, function) for name, function in covariates.items()]

    def fill(dimension: int, points: int, count: int, width: int, values: int) -> None:
        table = np.column_stack([column(copied(points, count, dimension)) for column in columns])
        _write(values, doubles(table.reshape(count, width)))

    return Covariates(_relayed(fill))


def kernel_callback(kernel: Callable[[Array, Array], Any]) -> object:
    def fill(dimension: int, x: int, height: int, y: int, width: int, values: int) -> None:
        matrix = doubles(kernel(copied(x, height, dimension), copied(y, width, dimension)))
        if matrix.shape != (height, width):
            raise ValueError(f"the kernel gave the shape {matrix.shape} for {height} and {width} "
                             f"points, and must give {(height, width)}")
        _write(values, matrix)

    return Kernel(_relayed(fill))


def progress_callback(listener: Callable[[str, float], object]) -> object:
    def tell(stage: bytes, fraction: float) -> None:
        listener(stage.decode(errors="replace"), fraction)

    return Progress(_relayed(tell))


def warning_callback(heard: list[tuple[int, str]]) -> object:
    """It only takes note, since a warning may be raised as an error."""
    return Warnings(lambda user, code, text: heard.append((code, text.decode(errors="replace"))))
