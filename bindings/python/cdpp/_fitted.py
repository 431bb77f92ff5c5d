"""What an estimator holds once it is fitted."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._base import Estimator
from ._dataset import Policies, as_used, dataset_of, warn_of_dropped
from ._errors import FitWarning, not_fitted
from ._estimates import Estimates, read_estimates
from ._library import call
from ._model import Model
from ._options import Work
from ._pattern import Pattern
from ._results import Candidate
from ._values import DEFAULT_SEED, Array, Seed, copied, seed_from
from ._window import Window

_VECTORS = ("radii", "weights", "trend", "relative_intensities")


class Fitted(Estimator):
    """The part of `DPP` that its groups of methods share. `DPP` documents the attributes."""

    pattern_column: Any
    duplicates: str
    outside: str
    random_state: Seed
    n_jobs: int | None
    memory_limit: float | None
    progress: Callable[[str, float], object] | None

    model_: str
    trend_: str
    geometry_: str
    intensities_: str
    finding_: str
    estimates_: Estimates
    intensity_: float
    strength_: float
    radius_: float
    alpha_: float | None
    shape_: float | None
    intercept_: float | None
    coef_: Array
    coef_names_: tuple[str, ...]
    parameters_: dict[str, Any]
    log_likelihood_: float
    df_: float
    aic_: float
    choice_: str
    candidates_: list[Candidate]
    warnings_: list[FitWarning]
    n_iter_: int
    objective_: float
    history_: Array
    stop_reason_: str
    window_: Window
    patterns_: list[Pattern]
    n_features_in_: int
    feature_names_in_: NDArray[np.object_]

    _fitted: Model
    _cache: dict[object, Any]

    def __sklearn_is_fitted__(self) -> bool:
        return "_fitted" in vars(self)

    @property
    def _model(self) -> Model:
        if not self.__sklearn_is_fitted__():
            raise not_fitted(self)
        return self._fitted

    @property
    def _work(self) -> Work:
        return Work(self.n_jobs, self.memory_limit, self.progress)

    def _seed(self, random_state: Seed = None) -> int:
        """For all but draws, which alone are meant to differ from one call to the next."""
        source = self.random_state if random_state is None else random_state
        return DEFAULT_SEED if source is None else seed_from(source)

    def _policies(self) -> Policies:
        seed = self._seed() if self.duplicates == "jitter" else DEFAULT_SEED
        return Policies(self.duplicates, self.outside, seed)

    def _data(self, X: Any, window: Any) -> list[Pattern]:
        """`X` as the policies leave it; by default the data that were fitted."""
        model = self._model
        if X is not None:
            patterns = model.patterns(X, window, self.pattern_column)
            dataset = dataset_of(patterns, self._policies())
            warn_of_dropped(dataset)
            return as_used(patterns, dataset)
        if window is not None:
            raise ValueError("a window was given without the points X that were observed in it")
        if not self.patterns_:
            raise ValueError("a model that was loaded or built holds no data: give X")
        return self.patterns_

    def _adopt(self, model: Model, patterns: Sequence[Pattern]) -> None:
        attributes = {**_structure(model), **_estimates(model), **_record(model),
                      "patterns_": list(patterns), "_fitted": model, "_cache": {}}
        vars(self).pop("feature_names_in_", None)
        if patterns and patterns[0].names:
            model.names = patterns[0].names
            attributes["feature_names_in_"] = np.array(patterns[0].names, object)
        vars(self).update(attributes)


def _parameters(model: Model) -> dict[str, Any]:
    """The library's flat arrays, in their own shapes and types."""
    found: dict[str, Any] = {
        name: values if name in _VECTORS or len(values) > 1 else float(values[0])
        for name, values in model.parameters().items()}
    for name in found.keys() & {"family", "kernel_type"}:
        found[name] = call(name + "_name", int(found[name]))
    for name in found.keys() & {"rank", "features"}:
        found[name] = int(found[name])
    widths = {"centres": model.window.dimension, "factor": found.get("rank"), "tuning": 3}
    for name in found.keys() & widths.keys():
        found[name] = np.reshape(found[name], (-1, widths[name] or 1))
    return found


def _structure(model: Model) -> dict[str, Any]:
    parameters = _parameters(model)
    return {"model_": parameters.get("family", model.name_of("model")),
            "trend_": model.name_of("trend"),
            "geometry_": model.name_of("geometry"),
            "intensities_": "separate" if "relative_intensities" in parameters else "shared",
            "finding_": model.get("finding"),
            "alpha_": parameters.get("alpha"),
            "shape_": parameters.get("shape"),
            "parameters_": parameters,
            "window_": model.window,
            "n_features_in_": model.window.dimension}


def _estimates(model: Model) -> dict[str, Any]:
    estimates = read_estimates(model.get("estimates"), list(model.callables.covariates))
    trend = model.parameters().get("trend", np.empty(0))
    names = [model.get("trend_term", index) for index in range(1, len(trend))]
    return {"estimates_": estimates,
            **{name + "_": estimates[name].value if name in estimates else math.nan
               for name in ("intensity", "strength", "radius")},
            "intercept_": float(trend[0]) if len(trend) else None,
            "coef_": trend[1:],
            "coef_names_": tuple(model.callables.covariates or names)}


def _record(model: Model) -> dict[str, Any]:
    """How the fitting went."""
    candidates = [Candidate(*(model.get("candidate_" + name, index) for name in Candidate._fields))
                  for index in range(model.get("candidate_count"))]
    return {"log_likelihood_": model.get("log_likelihood"),
            "df_": model.get("df"),
            "aic_": 2 * (model.get("df") - model.get("log_likelihood")),
            "choice_": model.get("choice"),
            "candidates_": candidates,
            "warnings_": model.warnings(),
            "n_iter_": model.get("iterations"),
            "objective_": model.get("objective"),
            "history_": copied(model.get("history"), model.get("iterations")),
            "stop_reason_": model.name_of("stop_reason")}
