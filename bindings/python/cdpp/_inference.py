"""A fitted model beside data: intervals, tests, bands and residuals."""

from __future__ import annotations

import numbers
from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ._dataset import dataset_of
from ._declarations import SUMMARIES
from ._errors import Error
from ._estimates import Estimates, read_estimates
from ._evaluation import Evaluation
from ._library import Handle, call
from ._model import at_distances
from ._results import (Bootstrap, FitTest, RepulsionTest, Residuals, read_fit_test,
                       read_repulsion_test)
from ._running import compute
from ._summary import Summary, describe
from ._values import Array, Seed, choice, real

Result = TypeVar("Result")


class _Request(NamedTuple):
    X: Any
    window: Any
    simulations: int | None
    random_state: Seed


class _Findings(NamedTuple):
    estimates: Estimates
    repulsion: RepulsionTest | None
    spacing: dict[str, float]


class Inference(Evaluation):
    """The methods of `DPP` that take data, which by default are those that were fitted."""

    def _once(self, name: str, request: _Request,
              work: Callable[[Handle, Handle], Result]) -> Result:
        """`work` takes the dataset and the options. Its result on the fitted data is kept, unless
        the caller's own generator asks for a new one."""
        patterns = self._data(request.X, request.window)
        source = self.random_state if request.random_state is None else request.random_state
        is_seed = isinstance(source, numbers.Integral)
        keep = request.X is None and (is_seed or request.random_state is None)
        cache, key = self._cache if keep else {}, (name, request.simulations, is_seed and (source,))
        if key not in cache:
            options = self._work.options(self._seed(source), request.simulations)
            cache[key] = work(dataset_of(patterns), options)
        result: Result = cache[key]
        return result

    def _findings(self, request: _Request) -> _Findings:
        def infer(dataset: Handle, options: Handle) -> _Findings:
            inference = compute("inference_create", self._model.handle, dataset, options)
            estimates = read_estimates(call("inference_estimates", inference),
                                       list(self._model.callables.covariates))
            spacing = read_estimates(call("inference_spacing", inference))
            return _Findings(estimates, read_repulsion_test(inference),
                             {name: row.value for name, row in spacing.items()})

        return self._once("inference", request, infer)

    def summary(self, X: Any = None, window: Any = None, *, simulations: int | None = None,
                random_state: Seed = None) -> Summary:
        """Whether the points repel, how strongly, and how sure that is.

        It can take seconds, and is then kept for `intervals` and `test_repulsion` too. Without
        data, or above three dimensions, it describes the model alone.

        Parameters
        ----------
        X, window : optional
            The data that were fitted, for a model that was loaded.
        simulations : int, optional
            For the test of repulsion; by default from 199 to 999.
        random_state : int or numpy.random.Generator, optional
            By default the estimator's.

        Returns
        -------
        Summary
        """
        notes = [str(warning) for warning in self._model.warnings()]
        findings = _Findings(self.estimates_, None, {})
        try:
            if X is not None or window is not None or self.patterns_:
                findings = self._findings(_Request(X, window, simulations, random_state))
        except Error as error:
            if error.status not in ("unsupported", "data"):
                raise
            notes.append(f"there is no test of repulsion: {error}")
        notes += findings.repulsion._caveats() if findings.repulsion else []
        return Summary(describe(self), *findings, notes)

    def intervals(self, X: Any = None, window: Any = None) -> Estimates:
        """Every estimate with its 95% interval, by profile likelihood where Wald's would fail.

        Parameters
        ----------
        X, window : optional
            The data that were fitted, for a model that was loaded.

        Returns
        -------
        Estimates
        """
        return self._findings(_Request(X, window, None, None)).estimates

    def test_repulsion(self, X: Any = None, window: Any = None, *, simulations: int | None = None,
                       random_state: Seed = None) -> RepulsionTest:
        """Test whether the points have fewer close pairs than independent ones, given the trend.

        Parameters
        ----------
        X, window, simulations, random_state : optional
            As for `summary`.

        Returns
        -------
        RepulsionTest
        """
        test = self._findings(_Request(X, window, simulations, random_state)).repulsion
        assert test is not None
        return test

    def test_fit(self, X: Any = None, window: Any = None, *, summary: str = "combined",
                 simulations: int | None = None, random_state: Seed = None) -> FitTest:
        """Test whether the model could have produced the data, by a global rank envelope.

        The test is conservative on the data that were fitted.

        Parameters
        ----------
        X, window : optional
            As for `score`; by default the data that were fitted.
        summary : {"combined", "k", "l", "pcf", "nearest"}
            "combined" tests L, the close pairs, their directions and quadrat counts at once.
        simulations : int, optional
        random_state : int or numpy.random.Generator, optional
            By default the estimator's.

        Returns
        -------
        FitTest
        """
        index = choice("summary", summary, (*SUMMARIES, "combined"))

        def test(dataset: Handle, options: Handle) -> FitTest:
            fit = self._model.handle
            return read_fit_test(
                compute("envelope_create_combined", fit, dataset, options) if summary == "combined"
                else compute("envelope_create", fit, dataset, index, options), summary)

        return self._once(summary, _Request(X, window, simulations, random_state), test)

    def bootstrap(self, X: Any = None, window: Any = None, *, simulations: int | None = None,
                  random_state: Seed = None, intensity: bool = True) -> Bootstrap:
        """Bands for the pair correlation and the intensity. It refits the model many times.

        Parameters
        ----------
        X, window : optional
            The data that were fitted, for a model that was loaded.
        simulations : int, optional
            The number of refits; by default from 39 to 199.
        random_state : int or numpy.random.Generator, optional
            By default the estimator's.
        intensity : bool
            False gives the band for the pair correlation alone, which seldom needs the refits.

        Returns
        -------
        Bootstrap
        """
        create = "bootstrap_create" if intensity else "bootstrap_create_for_pair_correlation"

        def refit(dataset: Handle, options: Handle) -> Bootstrap:
            model = self._model
            return Bootstrap(compute(create, model.handle, dataset, options), model)

        return self._once(create, _Request(X, window, simulations, random_state), refit)

    def observed(self, summary: str, r: ArrayLike, X: Any = None, window: Any = None) -> Array:
        """The data's own function of distance, with the model's intensity taken out.

        Parameters
        ----------
        summary : {"pcf", "k", "l", "nearest"}
            The counterpart of `pair_correlation`, `k_function`, `l_function` or
            `nearest_neighbour_function`.
        r : array_like
            Distances, in any order and shape.
        X, window : optional
            As for `score`; by default the data that were fitted.

        Returns
        -------
        ndarray, of the shape of `r`
        """
        return at_distances(r, "correlation_fit_observed_summary", self._model.correlation,
                            dataset_of(self._data(X, window)),
                            choice("summary", summary, SUMMARIES))[0]

    def residuals(self, points: Any, X: Any = None, window: Any = None, *,
                  bandwidth: float | None = None) -> Residuals:
        """Where the data are denser or sparser than the model says.

        Parameters
        ----------
        points : array_like of shape (n, dimension), data frame or geometry
            Where to evaluate.
        X, window : optional
            As for `score`; by default the data that were fitted.
        bandwidth : float, optional
            The standard deviation of the smoothing kernel; by default it is chosen.

        Returns
        -------
        Residuals
        """
        at, dataset = self._model.locations(points), dataset_of(self._data(X, window))
        width = 0 if bandwidth is None else real("bandwidth", bandwidth)
        field = compute("residuals_create", self._model.correlation, dataset, width,
                        self._work.options())
        found = Residuals(np.empty(len(at)), np.empty(len(at)), call("residuals_bandwidth", field))
        compute("residuals_evaluate", field, at, len(at), found.values, found.se)
        return found
