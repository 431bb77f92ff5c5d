"""The estimator."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, TypeVar

from numpy.typing import ArrayLike

from . import _crs, _plot
from ._base import defaults_of
from ._dataset import as_used, dataset_of
from ._declarations import FAMILIES
from ._errors import warn
from ._fitted import Fitted
from ._gather import gather_all
from ._inference import Inference
from ._library import call
from ._model import Model
from ._options import Callables, crs_with, read_covariates, set_estimator, warn_of_misread_bounds
from ._pattern import Pattern, crs_of, pick
from ._pickling import State, check_version, versioned
from ._points import Reading
from ._replicates import check_y
from ._running import compute
from ._simulation import Simulation
from ._summary import describe, fields
from ._values import Array, Seed, choice, real
from ._window import as_window, same_region

Self = TypeVar("Self", bound="DPP")


class DPP(Inference, Simulation):
    """A determinantal point process, learnt from patterns of points that repel each other.

    With no parameter it fits the model that predicts best. It follows scikit-learn's conventions,
    with a whole pattern as a sample.

    Parameters
    ----------
    model : str
        "auto", which chooses among "poisson", "stationary" (any isotropic kernel) and "rkhs"
        (Fanuel and Bardenet's); or one of spatstat's families: "gauss", "matern", "cauchy",
        "bessel" and "powerexp". "gibbs" is no DPP: it learns a pair potential, for points that are
        more regular than any DPP. "any" takes the better of "auto"'s choice and "gibbs".
    trend : {"auto", "none", "linear", "quadratic", "smooth"}
        What the log intensity follows. "auto" is chosen with the model, and is "none" where the
        model is named.
    covariates : dict, optional
        By name, what the log intensity is linear in. Each is a `Raster`, an open dataset of
        rasterio's, a DataArray of xarray's, or a callable ``f(points)`` or ``f(x, y)`` of arrays.
    offset : raster, optional
        A known part of the log intensity, whose coefficient is held at 1. Covariates beside it
        must be rasters too.
    geometry : {"auto", "none", "linear", "conformal", "smooth"}
        How the spacing may vary: by direction, along a gradient, or freely. "auto" is as for
        `trend`.
    intensities : {"auto", "shared", "separate"}, optional
        Whether replicates have one intensity or one each. By default their counts decide, but it
        is "shared" where the model is named.
    rho, alpha, shape : float, optional
        Hold a family's intensity, range or shape at this value.
    kernel : {"gaussian", "laplace", "matern32", "matern52"} or callable
        The rkhs model's kernel. A callable gives the matrix ``k(X, Y)``, and needs `sigma`.
    sigma : float or array_like, optional
        Its bandwidth in the data's units, or one for each axis. It implies "rkhs".
    lam : float, optional
        The penalty lambda on the trace, which implies "rkhs". With `sigma` too, this is the paper's
        estimator untouched; whichever is left out is tuned.
    calibrate : bool
        Add a Poisson background and a scale to the rkhs model, as tuning always does.
    solver : {"factored", "picard", "closed-form"}
        The rkhs model's solver.
    rank_tol : float, optional
        Where the factorisation of its Gram matrix stops; 0 keeps all of it.
    max_rank : int, optional
        A cap on the rank of that factorisation.
    quadrature : {"auto", "gauss", "uniform"}
        How it integrates over the window.
    nodes : int or array_like of shape (n, dimension), optional
        The number of quadrature nodes, or the nodes themselves.
    node_weights : array_like of shape (n,), optional
    tol : float, optional
        The solver's stopping tolerance.
    max_iter : int, optional
        The most iterations that the solver takes.
    pattern_column : label or list of labels, optional
        The columns that split any table into replicates, for every method. By default it is one
        named "pattern", and a warning names any other that seems to tell images apart. "",
        alone or in the list, says that no other does.
    duplicates : {"refuse", "drop", "jitter"}
        What any method does with a repeated point. "jitter" is for rounded coordinates.
    outside : {"refuse", "drop"}
        What any method does with a point outside its window.
    random_state : int or numpy.random.Generator, optional
        With None, fits and tests use the seed 1, as the program does, and draws are fresh.
    n_jobs : int, optional
        The most threads to use; -1 is one for each processor. By default it is OMP_NUM_THREADS, or
        else -1. Results do not depend on it, beyond rounding.
    memory_limit : float, optional
        Work that would need more bytes is refused; by default 8 GiB.
    progress : callable, optional
        Hears ``progress(stage, fraction)`` during long work, and may raise to cancel it.

    Attributes
    ----------
    model_, trend_, geometry_, intensities_ : str
        What was fitted or chosen.
    finding_ : str
        How the model varies across its window, in words; empty if it does not.
    intensity_ : float
        The mean number of points in a unit of the window.
    strength_ : float
        The number of neighbours that a point displaces, from 0 to 1.
    radius_ : float
        That of the ball that would hold them.
    alpha_, shape_ : float or None
        A family's parameters.
    intercept_ : float or None
    coef_ : ndarray
    coef_names_ : tuple of str
        The log intensity's coefficients. Coordinates are measured from the window's centre.
    estimates_ : Estimates
        All of these, with the standard errors that cost nothing. `intervals` has the rest.
        A Gibbs model adds "core" and "packing".
    parameters_ : dict
        The model's own numbers, such as "sigma", "lambda", "radii" or "relative_intensities".
    log_likelihood_, df_, aic_ : float
        Of all the patterns together, with the effective degrees of freedom; NaN if unknown.
    choice_ : str
    candidates_ : list of Candidate
        Why "auto" chose this model, and what it compared.
    warnings_ : list of FitWarning
    n_iter_ : int
    objective_ : float
    history_ : ndarray
    stop_reason_ : str
        How the solver fared.
    window_ : Window
        That of the first pattern.
    patterns_ : list of Pattern
        The data, after any dropping or jitter; empty for a model that was loaded or built.
    n_features_in_ : int
        The dimension.
    feature_names_in_ : ndarray of str
        The coordinates' columns, only where they had names.

    Examples
    --------
    >>> import cdpp
    >>> truth = cdpp.DPP.from_family("gauss", intensity=100, alpha=0.05, window=(0, 0, 1, 1))
    >>> model = cdpp.DPP("gauss").fit(truth.sample(10, random_state=1), window=(0, 0, 1, 1))
    >>> round(model.alpha_, 2)
    0.05
    """

    def __init__(self, model: str = "auto", *, trend: str = "auto",
                 covariates: Mapping[str, Any] | None = None, offset: Any = None,
                 geometry: str = "auto", intensities: str | None = None, rho: float | None = None,
                 alpha: float | None = None, shape: float | None = None,
                 kernel: str | Callable[[Array, Array], ArrayLike] = "gaussian",
                 sigma: ArrayLike | None = None, lam: float | None = None, calibrate: bool = False,
                 solver: str = "factored", rank_tol: float | None = None,
                 max_rank: int | None = None, quadrature: str = "auto",
                 nodes: ArrayLike | None = None, node_weights: ArrayLike | None = None,
                 tol: float | None = None, max_iter: int | None = None, duplicates: str = "refuse",
                 outside: str = "refuse", random_state: Seed = None, n_jobs: int | None = None,
                 memory_limit: float | None = None,
                 progress: Callable[[str, float], object] | None = None,
                 pattern_column: Any = None) -> None:
        self.model = model
        self.trend = trend
        self.covariates = covariates
        self.offset = offset
        self.geometry = geometry
        self.intensities = intensities
        self.rho = rho
        self.alpha = alpha
        self.shape = shape
        self.kernel = kernel
        self.sigma = sigma
        self.lam = lam
        self.calibrate = calibrate
        self.solver = solver
        self.rank_tol = rank_tol
        self.max_rank = max_rank
        self.quadrature = quadrature
        self.nodes = nodes
        self.node_weights = node_weights
        self.tol = tol
        self.max_iter = max_iter
        self.duplicates = duplicates
        self.outside = outside
        self.random_state = random_state
        self.n_jobs = n_jobs
        self.memory_limit = memory_limit
        self.progress = progress
        self.pattern_column = pattern_column

    def _settings(self) -> dict[str, Any]:
        """The parameters of this class, whichever of them a subclass shows."""
        return {name: getattr(self, name) for name in defaults_of(DPP)}

    def fit(self: Self, X: Any, y: object = None, *, window: Any = None) -> Self:
        """Fit one pattern, or independent replicates.

        Parameters
        ----------
        X : array_like of shape (n, dimension), data frame, geometry or Pattern; or a list of them
            A flat array is one pattern on a line. A data frame has the columns x, y and perhaps z,
            and `pattern_column` splits it into replicates, as a groupby does. Other columns are
            ignored.
        y : ignored
        window : Window, or anything that `Window` takes; or a list with one for each pattern
            Where the points were observed. A table of windows is matched to the patterns by the
            columns that name them, and a dictionary by their labels. Without a window, a box is
            estimated for each plot, with a warning.

        Returns
        -------
        self

        Raises
        ------
        Error
            If the library refuses the data or the parameters.

        Warns
        -----
        FitWarning
            For each of `warnings_`.
        """
        check_y(X, y)
        patterns, _, doubts = gather_all(X, window, Reading(pattern_column=self.pattern_column))
        covariates = read_covariates(self.covariates, self.offset)
        crs, seed = crs_with(covariates, crs_of(patterns)), self._seed()
        warn_of_misread_bounds(covariates, [pattern.window for pattern in patterns])
        options = self._work.options(seed)
        callables = set_estimator(options, self._settings(), covariates,
                                  patterns[0].window.dimension)
        dataset = dataset_of(patterns, self._policies())
        model = Model(compute("likelihood_fit_create", dataset, options), crs, callables)
        model.doubts = doubts
        self._adopt(model, as_used(patterns, dataset))
        sources = [*(self.covariates or {}).values(), self.offset]
        self._cache["covariates"] = list(zip(sources, covariates.values()))
        model.warn()
        return self

    @classmethod
    def from_family(cls: type[Self], family: str, *, intensity: float, alpha: float,
                    shape: float | None = None, window: Any) -> Self:
        """A member of a parametric family, ready to use as if it had been fitted.

        Parameters
        ----------
        family : {"gauss", "matern", "cauchy", "bessel", "powerexp"}
        intensity, alpha : float
            In spatstat's conventions. If no DPP has them, the error gives the largest valid alpha.
        shape : float, optional
            Nu, or the sigma of "bessel". "gauss" has none.
        window : Window, or anything that `Window` takes

        Returns
        -------
        DPP
        """
        index, where = choice("family", family, FAMILIES), as_window(window)
        if (family == "gauss") != (shape is None):
            raise ValueError(f"{family!r} {'needs a' if shape is None else 'has no'} shape")
        handle = compute("likelihood_fit_create_family", index, real("intensity", intensity),
                         real("alpha", alpha), real("shape", shape or 0), where._handle)
        built = cls(family, rho=intensity, alpha=alpha, shape=shape)
        built._adopt(Model(handle, where.crs), [])
        return built

    def for_pattern(self: Self, index: int, X: Any = None, window: Any = None) -> Self:
        """The model of one replicate: where each has its own intensity, at that one, in its window.

        Any other model stays as it is, with a warning if the replicate has another window.

        Parameters
        ----------
        index : int
        X, window : optional
            As for `score`; by default the data that were fitted.

        Returns
        -------
        DPP
        """
        pattern = pick(self._data(X, window), index)
        own = self._for_pattern(pattern)
        if not same_region(own.window_, pattern.window):
            warn(f"the replicates share one model, which keeps the window {own.window_}: to draw "
                 f"or score in that of pattern {index}, give it as window=", "several_windows")
        return own

    def _for_pattern(self: Self, pattern: Pattern) -> Self:
        model, dataset = self._model, dataset_of([pattern])
        handle = compute("likelihood_fit_create_for_pattern", model.handle, dataset, 0)
        own = self.clone()
        own._adopt(Model(handle, model.window.crs, model.callables), [pattern])
        own._cache["covariates"] = self._cache.get("covariates", ())
        return own

    def plot(self, kind: str = "all", X: Any = None, window: Any = None, *, ax: Any = None,
             pattern: int = 0, title: str | None = None, units: str | None = None,
             bands: bool = False, random_state: Seed = None) -> Any:
        """Draw the model beside its data, with matplotlib.

        Parameters
        ----------
        kind : {"all", "data", "simulation", "pcf", "l", "residuals", "potential"}
            "data" and "simulation" map points over the intensity. "l" is the envelope of
            `test_fit`. "potential" is a Gibbs model's. "all" is a page of those that this model
            and its data allow.
        X, window : optional
            As for `score`; by default the data that were fitted, if the model holds them.
        ax : matplotlib.axes.Axes, optional
            Where to draw a single kind.
        pattern : int
            Which replicate to map. The curves and the residuals pool them all.
        title, units : str, optional
            Plain text, in which a dollar sign starts no formula.
        bands : bool
            Add the 95% uncertainty of the model's pair correlation, which takes longer.
        random_state : int or numpy.random.Generator, optional
            By default the estimator's.

        Returns
        -------
        matplotlib.figure.Figure for "all", and otherwise matplotlib.axes.Axes
        """
        scene = _plot.Scene(self, X, window, pattern, units, bands, random_state)
        return _plot.draw(scene, kind, ax, title)

    def to_bytes(self) -> bytes:
        """The model in the library's file format, without the data or the parameters.

        Returns
        -------
        bytes
        """
        return self._model.to_bytes()

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the model for the program, R or `load`. If that fails, any old file stays whole.

        Parameters
        ----------
        path : str or path-like
        """
        name = os.fsencode(path)
        if b"\0" in name:
            raise ValueError("a path cannot hold a null character")
        call("likelihood_fit_save", self._model.handle, name)

    @classmethod
    def from_bytes(cls: type[Self], saved: bytes, *, crs: Any = None, **params: Any) -> Self:
        """Read what `to_bytes` or `Fit.to_bytes` gave.

        Parameters
        ----------
        saved : bytes
        crs, **params
            As for `load`.

        Returns
        -------
        DPP
        """
        loaded = cls(**params)
        callables = Callables.among(read_covariates(loaded.covariates), loaded.kernel)
        loaded._adopt(Model.from_bytes(saved, _crs.projected(crs, "the model"), callables), [])
        return loaded

    @classmethod
    def load(cls: type[Self], path: str | os.PathLike[str], *, crs: Any = None,
             **params: Any) -> Self:
        """Read a model that `save`, ``cdpp fit -o`` or R wrote.

        Parameters
        ----------
        path : str or path-like
        crs : optional
            The model's coordinate system, which its file does not hold.
        **params
            The estimator's parameters. A model that was fitted with a callable needs the same
            `kernel` again, or the same `covariates` in the same order.

        Returns
        -------
        DPP
        """
        return cls.from_bytes(Path(path).read_bytes(), crs=crs, **params)

    def __str__(self) -> str:
        if not self.__sklearn_is_fitted__():
            return repr(self)
        warnings = [("Warning", str(warning)) for warning in self.warnings_]
        return f"{self!r}\n{fields([*describe(self).items(), *warnings])}\n\n{self.estimates_}"

    def __copy__(self: Self) -> Self:
        twin = type(self).__new__(type(self))
        vars(twin).update(vars(self))
        return twin

    def _as_read(self, source: object) -> object:
        """An open file cannot be pickled, but the Raster that `fit` read from it can."""
        return next((read for one, read in self._cache.get("covariates", ()) if one is source),
                    source)

    def __getstate__(self) -> State:
        derived = {name for name in Fitted.__annotations__ if "_" in (name[0], name[-1])}
        attributes = {name: one for name, one in vars(self).items() if name not in derived}
        if not self.__sklearn_is_fitted__():
            return versioned(attributes=attributes, fitted=None)
        model = self._model
        attributes["offset"] = self._as_read(self.offset)
        if isinstance(self.covariates, Mapping):
            attributes["covariates"] = {name: self._as_read(source)
                                        for name, source in self.covariates.items()}
        return versioned(attributes=attributes, fitted={
            "model": model.to_bytes(), "crs": model.window.crs, "patterns": self.patterns_,
            "covariates": dict(model.callables.covariates), "kernel": model.callables.kernel,
            "doubts": model.doubts})

    def __setstate__(self, state: State) -> None:
        check_version(state)
        vars(self).update({**defaults_of(DPP), **state["attributes"]})
        if fitted := state["fitted"]:
            callables = Callables(fitted["covariates"], fitted["kernel"])
            model = Model.from_bytes(fitted["model"], fitted["crs"], callables)
            model.doubts = fitted.get("doubts", [])
            self._adopt(model, fitted["patterns"])
