"""A small, immutable interface to a fitted model."""

from __future__ import annotations

import numbers
import operator
from collections.abc import Callable, Iterable
from typing import Any, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike

from . import _crs
from ._dataset import Policies, dataset_of
from ._gather import gather
from ._library import Handle, call
from ._model import Model, at_points, draw, number
from ._options import Work, set_bandwidth, set_kind, set_trend
from ._pattern import Pattern, crs_of
from ._pickling import State, check_version, versioned
from ._points import are_geometries
from ._replicates import is_long
from ._running import compute
from ._values import Array, Seed, rows, seed_from
from ._window import as_window


class Fit:
    """A fitted model. It never changes, threads may share it, and it can be pickled.

    `DPP` does all that this does, and much more.

    Attributes
    ----------
    dimension : int
    model : str
        What was fitted or chosen, such as "stationary".
    trend : str
    """

    def __init__(self, handle: Handle | Model) -> None:
        self._model = handle if isinstance(handle, Model) else Model(handle)
        self._duplicates = "refuse"
        self.dimension = self._model.window.dimension
        self.model = self._model.name_of("model")
        self.trend = self._model.name_of("trend")

    @classmethod
    def to(cls, patterns: Iterable[ArrayLike], window: Any, *, model: str = "auto",
           trend: str = "auto", sigma: ArrayLike | None = None, lambda_: float | None = None,
           duplicates: str = "refuse") -> Fit:
        """Fit patterns; by default, with the model that predicts best.

        Parameters
        ----------
        patterns : sequence of array_like, each of shape (n, dimension)
            A bare array of points is one pattern. A groupby, or a table with the column
            "pattern", is read as by `DPP.fit`.
        window : Window, or anything that `Window` takes
        model : {"auto", "poisson", "stationary", "rkhs", "gibbs", "any"}
        trend : {"auto", "none", "linear", "quadratic", "smooth"}
        sigma, lambda_ : optional
            The bandwidth and the penalty of the rkhs model, which are otherwise tuned.
        duplicates : {"refuse", "drop", "jitter"}
            What to do with a repeated point, here and in `score`.

        Returns
        -------
        Fit
        """
        given = _patterns(patterns, window)
        dataset, options = dataset_of(given, Policies(duplicates)), Work().options()
        set_kind(options, model)
        set_trend(options, trend)
        if sigma is not None:
            set_bandwidth(options, "gaussian", sigma)
        if lambda_ is not None:
            call("options_set_lambda", options, float(lambda_))
        fit = cls(Model(compute("likelihood_fit_create", dataset, options), crs_of(given)))
        fit._duplicates = duplicates
        fit._model.warn()
        return fit

    @classmethod
    def from_bytes(cls, saved: bytes) -> Fit:
        """Read what `to_bytes`, `DPP.save` or ``cdpp fit -o`` wrote.

        Parameters
        ----------
        saved : bytes

        Returns
        -------
        Fit
        """
        return cls(Model.from_bytes(saved))

    def to_bytes(self) -> bytes:
        """The model in the library's file format.

        Returns
        -------
        bytes
        """
        return self._model.to_bytes()

    def __reduce__(self) -> tuple[Callable[[bytes], Fit], tuple[bytes], State]:
        state = versioned(duplicates=self._duplicates, crs=self._model.window.crs)
        return Fit.from_bytes, (self.to_bytes(),), state

    def __setstate__(self, state: State) -> None:
        check_version(state)
        self._duplicates, self._model.window.crs = state["duplicates"], state["crs"]

    def __repr__(self) -> str:
        return f"<Fit: {self.model} model with trend {self.trend} in {self._model.window}>"

    def expected_count(self) -> float:
        """The expected number of points in the window.

        Returns
        -------
        float
        """
        return number("correlation_fit_expected_count", self._model.correlation)

    def intensity(self, points: ArrayLike) -> Array:
        """The points per unit volume at each point.

        Parameters
        ----------
        points : array_like of shape (n, dimension)

        Returns
        -------
        ndarray of shape (n,)
        """
        return at_points("correlation_fit_intensity", self._model.correlation,
                         rows(points, self.dimension))

    def pair_correlation(self, x: ArrayLike, y: ArrayLike) -> Array:
        """The pair correlation of ``x[i]`` with ``y[i]``.

        Parameters
        ----------
        x, y : array_like of shape (n, dimension)
            Either may be a single row.

        Returns
        -------
        ndarray of shape (n,)
        """
        return at_points("correlation_fit_pair_correlation", self._model.correlation,
                         rows(x, self.dimension), rows(y, self.dimension))

    def score(self, patterns: Iterable[ArrayLike], window: Any = None, *,
              duplicates: str | None = None) -> Array:
        """The log-likelihood of each pattern.

        Parameters
        ----------
        patterns : sequence of array_like, each of shape (n, dimension)
        window : optional
            By default the fit's.
        duplicates : {"refuse", "drop", "jitter"}, optional
            By default as in the fit.

        Returns
        -------
        ndarray of shape (len(patterns),)
        """
        own = self._model.window
        given = _patterns(patterns, own if window is None else window)
        _crs.shared({"the points": crs_of(given), "the model": own.crs})
        return self._model.scores(given, Policies(duplicates or self._duplicates), Work())[0]

    def sample(self, count: int = 1, *, seed: Seed = None, window: Any = None) -> list[Array]:
        """Draw patterns.

        Parameters
        ----------
        count : int
        seed : int, numpy.random.Generator or None
            None gives fresh draws each time.
        window : optional
            By default the fit's.

        Returns
        -------
        list of ndarray, each of shape (n, dimension)
        """
        if count < 0:
            raise ValueError(f"cannot draw {count} patterns")
        start = operator.index(seed) % 2**64 if isinstance(seed, SupportsIndex) else seed_from(seed)
        where = None if window is None else self._model.window_for(window)
        return draw(self._model.sampler(where, False, Work()), count, start, Work())


def _patterns(source: Any, where: Any) -> list[Pattern]:
    """A sequence of patterns, unless its items could only be points. Columns count by position,
    except in a table that names its replicates."""
    if is_long(source) and where is not None:
        return gather(source, where)
    window = as_window(where)
    if are_geometries(source) or isinstance(source, Pattern):
        return [Pattern(source, window)]
    is_array = hasattr(source, "shape") and np.asarray(source).dtype != object
    items: Any = np.asarray(source) if is_array else list(source)
    if is_array and np.shape(items)[1:] == (window.dimension,):
        items = [items]
    elif len(items) > 0 and all(isinstance(item, numbers.Number) for item in items):
        items = [items]
    return [Pattern(item if are_geometries(item) else rows(item, window.dimension), window)
            for item in items]
