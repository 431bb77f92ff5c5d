"""From an estimator's parameters to the library's options."""

from __future__ import annotations

import numbers
import os
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from . import _callbacks, _crs
from ._declarations import (FAMILIES, GEOMETRIES, INTENSITIES, KERNELS, MODELS, QUADRATURES,
                            SOLVERS, TRENDS)
from ._errors import Error, warn
from ._library import Handle, call, create
from ._raster import Raster, as_raster
from ._values import DEFAULT_SEED, choice, doubles, real, rows, whole
from ._window import Window

Parameters = Mapping[str, Any]

_OFFSET = "offset"  # its name among the coefficients
_KINDS = tuple(name for name in MODELS if name != "family")  # a family goes by its own name


class Work(NamedTuple):
    """How any computation is run."""

    n_jobs: int | None = 1
    memory_limit: float | None = None
    progress: Callable[[str, float], object] | None = None

    def options(self, seed: int = DEFAULT_SEED, simulations: int | None = None) -> Handle:
        options = create("options_create")
        call("options_set_threads", options, _threads(self.n_jobs))
        call("options_set_seed", options, seed)
        if simulations is not None:
            call("options_set_simulations", options, whole("simulations", simulations, 1))
        if self.memory_limit is not None:
            limit = int(min(real("memory_limit", self.memory_limit), 2**63))
            call("options_set_memory_limit", options, whole("memory_limit", limit, 1))
        if self.progress is not None:
            callback = _callbacks.progress_callback(self.progress)
            call("options_set_progress", options, callback, None)
            options.uses = callback
        return options


def _threads(n_jobs: int | None) -> int:
    """The library's 0 is one for each processor. Joblib sets OMP_NUM_THREADS in its workers."""
    if n_jobs is None:
        allowed = os.environ.get("OMP_NUM_THREADS", "").partition(",")[0].strip()
        return int(allowed) if allowed.isdecimal() else 0
    if isinstance(n_jobs, numbers.Integral) and n_jobs < 0:
        return 0 if n_jobs == -1 else max((os.cpu_count() or 1) + 1 + int(n_jobs), 1)
    return whole("n_jobs", n_jobs, 1)


def read_covariates(covariates: Any, offset: Any = None) -> dict[str, Callable[..., Any]]:
    """Each as a Raster, or else as the callable that it is. Any offset comes last."""
    covariates = {} if covariates is None else covariates
    if not isinstance(covariates, Mapping):
        raise TypeError("covariates is a dictionary, from names to rasters or callables")
    read = {name: as_raster(one) or one for name, one in covariates.items()}
    for name, one in read.items():
        if not isinstance(name, str) or not name.isprintable():
            raise ValueError(f"a covariate's name is printable text, and not {name!r}")
        if not callable(one):
            raise TypeError(f"the covariate {name!r} is of type {type(one).__name__}: give a "
                            "callable, or say where its values lie with cdpp.Raster")
    return read if offset is None else _with_offset(read, as_raster(offset))


def _with_offset(covariates: Mapping[str, Callable[..., Any]],
                 offset: Raster | None) -> dict[str, Callable[..., Any]]:
    if offset is None or not all(isinstance(one, Raster) for one in covariates.values()):
        raise TypeError("an offset is a raster, and so must be any covariate beside it")
    if _OFFSET in covariates:
        raise ValueError(f"beside an offset, no covariate can be named {_OFFSET!r}")
    return {**covariates, _OFFSET: offset}


def crs_with(covariates: Mapping[str, object], crs: str | None) -> str | None:
    return _crs.shared({"the points": crs, **{f"the covariate {name!r}": one.crs
                        for name, one in covariates.items() if isinstance(one, Raster)}})


def warn_of_misread_bounds(covariates: Mapping[str, object], windows: Sequence[Window]) -> None:
    """Read as corners, matplotlib's extent may make a vast raster, which still covers a window."""
    for name, raster in covariates.items():
        if isinstance(raster, Raster):
            for lower, upper in raster._other_readings:
                other = Window.box(lower, upper)
                is_smaller = other.volume < np.prod(raster.upper - raster.lower)
                if is_smaller and all(_spans(other, window) for window in windows):
                    warn(f"the covariate {name!r} was read as {raster}, but the window suggests "
                         f"{other}: give (xmin, ymin, xmax, ymax)")


def _spans(box: Window, window: Window) -> bool:
    return box.dimension == window.dimension and all(box.contains([window.lower, window.upper]))


class Callables(NamedTuple):
    """What a model needs and its file cannot hold. The library takes rasters or one callback, so
    rasters beside a callable are evaluated by the callback too."""

    covariates: Mapping[str, Callable[..., Any]] = {}
    kernel: Callable[..., Any] | None = None

    @classmethod
    def among(cls, covariates: Mapping[str, Callable[..., Any]], kernel: Any) -> Callables:
        are_data = all(isinstance(one, Raster) for one in covariates.values())
        return cls({} if are_data else covariates, kernel if callable(kernel) else None)

    def give_to(self, options: Handle, bandwidth: float) -> None:
        if self.covariates:
            callback = _callbacks.covariate_callback(self.covariates)
            call("options_set_covariates", options, len(self.covariates), callback, None)
            options.callbacks += (callback,)
        if self.kernel is not None:
            callback = _callbacks.kernel_callback(self.kernel)
            kernel = create("kernel_create_callback", callback, None, bandwidth)
            call("options_set_kernel", options, kernel)
            options.callbacks += (callback,)


def set_estimator(options: Handle, parameters: Parameters,
                  covariates: Mapping[str, Callable[..., Any]], dimension: int) -> Callables:
    _set_model(options, parameters)
    _check_agreement(parameters, bool(covariates))
    _set_structure(options, parameters)
    _set_kernel(options, parameters["kernel"], parameters["sigma"])
    _set_quadrature(options, parameters, dimension)
    _set_solver(options, parameters)
    callables = Callables.among(covariates, parameters["kernel"])
    callables.give_to(options, real("sigma", parameters["sigma"]) if callables.kernel else 0)
    for name, raster in covariates.items():
        if not callables.covariates and isinstance(raster, Raster):
            is_offset = name == _OFFSET and parameters["offset"] is not None
            call("options_add_offset" if is_offset else "options_add_covariate", options,
                 name.encode(), raster._handle)
    return callables


def _check_agreement(parameters: Parameters, has_covariates: bool) -> None:
    model, trend = parameters["model"], parameters["trend"]
    implied = parameters["sigma"] is not None or parameters["lam"] is not None
    if implied and model not in ("auto", "rkhs"):
        raise ValueError(f"sigma and lam belong to model='rkhs', and not to {model!r}")
    if (implied or model == "rkhs") and (has_covariates or trend not in ("auto", "none")):
        raise ValueError("the rkhs model takes no trend or covariate: its intensity is free")
    if has_covariates and trend != "auto":
        raise ValueError(f"trend={trend!r} cannot go with covariates, which are the trend")
    if callable(parameters["kernel"]) and parameters["sigma"] is None:
        raise ValueError("a callable kernel needs sigma, the distance over which it changes")


def _set_number(options: Handle, option: str, name: str, parameters: Parameters) -> None:
    if parameters[name] is not None:
        call("options_set_" + option, options, real(name, parameters[name]))


def set_kind(options: Handle, model: str) -> None:
    choice("model", model, _KINDS)
    call("options_set_model", options, MODELS.index(model))


def _set_model(options: Handle, parameters: Parameters) -> None:
    choice("model", parameters["model"], _KINDS + FAMILIES)
    if parameters["model"] in _KINDS:
        if any(parameters[name] is not None for name in ("rho", "alpha", "shape")):
            raise ValueError(f"rho, alpha and shape belong to a family: {', '.join(FAMILIES)}")
        set_kind(options, parameters["model"])
        return
    if parameters["model"] == "gauss" and parameters["shape"] is not None:
        raise ValueError("the gauss family has no shape")
    call("options_set_family", options, FAMILIES.index(parameters["model"]))
    for option, name in ("intensity", "rho"), ("alpha", "alpha"), ("shape", "shape"):
        _set_number(options, option, name, parameters)


def set_trend(options: Handle, trend: str) -> None:
    choice("trend", trend, [name for name in TRENDS if name != "covariates"])
    call("options_set_trend", options, TRENDS.index(trend))


def _set_structure(options: Handle, parameters: Parameters) -> None:
    set_trend(options, parameters["trend"])
    call("options_set_geometry", options, choice("geometry", parameters["geometry"], GEOMETRIES))
    if parameters["intensities"] is not None:
        intensities = choice("intensities", parameters["intensities"], INTENSITIES)
        call("options_set_intensities", options, intensities)


def set_bandwidth(options: Handle, kernel: str, sigma: Any) -> None:
    widths = doubles(sigma)
    made = create("kernel_create", choice("kernel", kernel, KERNELS[:-1]), widths, widths.size)
    call("options_set_kernel", options, made)


def _set_kernel(options: Handle, kernel: Any, sigma: Any) -> None:
    if callable(kernel):
        return
    if sigma is None:
        call("options_set_kernel_type", options, choice("kernel", kernel, KERNELS[:-1]))
    else:
        set_bandwidth(options, kernel, sigma)


def _set_quadrature(options: Handle, parameters: Parameters, dimension: int) -> None:
    rule = choice("quadrature", parameters["quadrature"], QUADRATURES)
    nodes, weights = parameters["nodes"], parameters["node_weights"]
    if nodes is None or isinstance(nodes, numbers.Number):
        if weights is not None:
            raise ValueError("node_weights needs an array of nodes")
        if rule or nodes is not None:
            count = 0 if nodes is None else whole("nodes", nodes, 1)
            call("options_set_quadrature", options, rule, count)
        return
    if parameters["quadrature"] == "gauss":
        raise ValueError("quadrature='gauss' places its own nodes, and cannot use an array of them")
    nodes, weights = rows(nodes, dimension), None if weights is None else doubles(weights)
    if weights is not None and weights.shape != (len(nodes),):
        raise ValueError(f"node_weights has the shape {weights.shape} for {len(nodes)} nodes")
    call("options_set_nodes", options, dimension, nodes, weights, len(nodes))


def _set_solver(options: Handle, parameters: Parameters) -> None:
    call("options_set_solver", options, choice("solver", parameters["solver"], SOLVERS))
    call("options_set_calibrate", options, bool(parameters["calibrate"]))
    for option, name in ("lambda", "lam"), ("tolerance", "tol"), ("rank_tolerance", "rank_tol"):
        if parameters[name] is not None and np.isnan(real(name, parameters[name])):
            raise Error(f"{name} is NaN: give None for the default", "argument")
        _set_number(options, option, name, parameters)
    for option, name in ("max_iterations", "max_iter"), ("max_rank", "max_rank"):
        if parameters[name] is not None:
            call("options_set_" + option, options, whole(name, parameters[name], 1))
