"""A model of the library's, and the calls that `Fit` and `DPP` share."""

from __future__ import annotations

import ctypes
from collections.abc import Sequence
from typing import Any

import numpy as np

from . import _callbacks, _crs
from ._dataset import Policies, dataset_of, points_in, warn_of_dropped
from ._declarations import PARAMETERS
from ._errors import Doubt, FitWarning, fit_warning, warn
from ._gather import gather
from ._library import Handle, call, create
from ._options import Callables, Work
from ._pattern import Pattern, crs_of
from ._points import Reading, locations
from ._running import compute
from ._values import DEFAULT_SEED, Array, doubles, real, whole
from ._window import Window, as_window

_PAIRS_AT_ONCE = 2**16  # which bounds the memory of a Gram matrix's work, and the wait for Ctrl-C


class Model:
    """It never changes. `seen`, where a method takes it, is a dataset to condition on."""

    def __init__(self, handle: Handle, crs: str | None = None,
                 callables: Callables = Callables()) -> None:
        self.handle = handle
        self.callables = callables
        self.names: tuple[str, ...] | None = None  # of the columns that it was fitted to
        self.doubts: list[Doubt] = []  # about how they were read, which its file does not hold
        self.window = Window(call("likelihood_fit_window", handle), crs=crs)
        self.correlation = compute("correlation_fit_create", handle, 1, None)

    @classmethod
    def from_bytes(cls, saved: bytes, crs: str | None = None,
                   callables: Callables = Callables()) -> Model:
        options, content = create("options_create"), bytes(memoryview(saved))
        callables.give_to(options, bandwidth=1)  # the file has the true one
        handle = compute("likelihood_fit_load_bytes", content, len(content), options)
        if callables.covariates and call("likelihood_fit_trend_term", handle, 1) != "c1":
            callables = callables._replace(covariates={})  # which this model does not call
        return cls(handle, crs, callables)

    def to_bytes(self) -> bytes:
        saved = ctypes.create_string_buffer(self.get("saved_size"))
        call("likelihood_fit_save_bytes", self.handle, saved, len(saved))
        return saved.raw

    def get(self, name: str, *arguments: object) -> Any:
        return call("likelihood_fit_" + name, self.handle, *arguments)

    def name_of(self, aspect: str) -> str:
        return str(call(aspect + "_name", self.get(aspect)))

    @property
    def is_gibbs(self) -> bool:
        return self.name_of("model") == "gibbs"

    def parameters(self) -> dict[str, Array]:
        found = {}
        for number, name in PARAMETERS.items():
            if size := self.get("parameter_size", number):
                found[name] = np.empty(size)
                self.get("parameter", number, found[name], size)
        return found

    def warnings(self) -> list[FitWarning]:
        return [fit_warning(*doubt) for doubt in self.doubts] + self._own_warnings()

    def _own_warnings(self) -> list[FitWarning]:
        return [fit_warning(self.get("warning_message", index),
                            call("warning_name", self.get("warning", index)))
                for index in range(self.get("warning_count"))]

    def warn(self) -> None:
        for warning in self._own_warnings():
            warn(str(warning), warning.kind)

    def correlation_at(self, gamma: float, work: Work) -> Handle:
        handle: Handle = self.correlation if real("gamma", gamma) == 1 else compute(
            "correlation_fit_create", self.handle, float(gamma), work.options())
        return handle

    def locations(self, points: Any) -> Array:
        return locations(points, self.window.dimension, self.window.crs, self.names)

    def window_for(self, window: Any) -> Handle | None:
        if window is None:
            self.warn_of_first_window()
            return None
        other = as_window(window)
        _crs.shared({"the window": other.crs, "the model": self.window.crs})
        return other._handle

    def warn_of_first_window(self) -> None:
        if any(warning.kind == "several_windows" for warning in self.warnings()):
            warn("the model was fitted in several windows, and only the first is used here: give "
                 "the window", "several_windows")

    def patterns(self, source: Any, window: Any, pattern_column: Any) -> list[Pattern]:
        """New data, which are in the model's window unless they have another."""
        patterns = gather(source, window, Reading(None, self.names, pattern_column), self.window)
        if window is None and any(one.window is self.window for one in patterns):
            self.warn_of_first_window()
        _crs.shared({"the points": crs_of(patterns), "the model": self.window.crs})
        return patterns

    def scores(self, patterns: Sequence[Pattern], policies: Policies, work: Work,
               seen: Handle | None = None, seed: int = DEFAULT_SEED) -> tuple[Array, Array]:
        """With their Monte Carlo errors."""
        dataset = dataset_of(patterns, policies)
        scores, errors = np.empty(len(patterns)), np.empty(len(patterns))
        exact = np.ones(1, np.intc)
        name, *given = ("likelihood_fit_score",) if seen is None else ("conditional_score", seen, 0)
        compute(f"{name}_with_errors", self.handle, *given, dataset, work.options(seed), scores,
                errors, exact)
        warn_of_dropped(dataset)
        if not exact[0] and not self.is_gibbs:
            warn("a large pattern's score is the sum over its tiles, and rounding spoils a very "
                 "crowded one's, as a very rough covariate may: a score here is not exact",
                 "inexact")
        return scores, errors

    def sampler(self, window: Handle | None, exact: bool, work: Work,
                seen: Handle | None = None) -> Handle:
        options = work.options()
        if exact:
            call("options_set_exact_draws", options, True)
        name, *given = ("sampler",) if seen is None else ("conditional_sampler", seen, 0)
        sampler: Handle = compute(f"{name}_create", self.handle, *given, window, options)
        return sampler


def draw(sampler: Handle, count: int, seed: int, work: Work) -> list[Array]:
    rng, options = create("rng_create", seed), work.options()
    heard: list[tuple[int, str]] = []
    listener = _callbacks.warning_callback(heard)
    call("options_set_warning", options, listener, None)
    options.uses = options.uses, listener
    drawn = compute("sampler_draw", sampler, rng, whole("the number of patterns", count), options)
    for code, message in heard:
        warn(message, call("warning_name", code))
    return points_in(drawn)


def number(name: str, *arguments: object) -> float:
    """From a function whose last argument is one number to fill."""
    value = np.empty(1)
    compute(name, *arguments, value)
    return float(value[0])


def at_points(name: str, handle: Handle, *points: Array) -> Array:
    """From a function of a point, or of a pair of them, where either may be a single row."""
    arrays = [doubles(array) for array in np.broadcast_arrays(*points)]
    values = np.empty(len(arrays[0]))
    compute(name, handle, *arrays, len(values), values)
    return values


def gram_matrix(name: str, handle: Handle, x: Array, y: Array | None) -> Array:
    """From a symmetric function of a pair of points. Without `y`, only a triangle is evaluated."""
    others = x if y is None else y
    matrix, step = np.empty((len(x), len(others))), max(_PAIRS_AT_ONCE // max(len(others), 1), 1)
    for first in range(0, len(x), step):
        block = np.ones(matrix[first:first + step].shape, bool)
        i, j = np.nonzero(np.triu(block, first) if y is None else block)
        matrix[first + i, j] = at_points(name, handle, x[first + i], others[j])
        if y is None:
            matrix[j, first + i] = matrix[first + i, j]
    return matrix


def at_distances(distances: Any, name: str, *arguments: object, outputs: int = 1) -> list[Array]:
    """From a function that ends in rising distances, their count and arrays to fill. The results
    have the order and the shape of `distances`."""
    rising, places = np.unique(doubles(distances).ravel(), return_inverse=True)
    results = [np.empty(len(rising)) for _ in range(outputs)]
    compute(name, *arguments, rising, len(rising), *results)
    return [values[places].reshape(np.shape(distances)) for values in results]
