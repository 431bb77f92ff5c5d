"""Scores and draws, from a model alone or given what was seen in one region."""

from __future__ import annotations

import copy
from typing import Any

import numpy as np

from ._dataset import dataset_of
from ._errors import warn
from ._fitted import Fitted
from ._library import Handle, call
from ._model import draw
from ._pattern import Pattern
from ._pickling import State, check_version, versioned
from ._replicates import check_y
from ._results import Scores
from ._running import compute
from ._values import DEFAULT_SEED, Array, Seed, seed_from


def _scores(dpp: Fitted, X: Any, window: Any, seen: Handle | None) -> Scores:
    model = dpp._model
    patterns = model.patterns(X, window, dpp.pattern_column)
    seed = dpp._seed() if model.is_gibbs else DEFAULT_SEED  # which would move a generator on
    return Scores(*model.scores(patterns, dpp._policies(), dpp._work, seen, seed))


def _seed_of_draws(dpp: Fitted, random_state: Seed, seed: Seed) -> int:
    if seed is not None and random_state is not None:
        raise TypeError("seed is another name for random_state: give one")
    return seed_from(next((one for one in (random_state, seed, dpp.random_state)
                           if one is not None), None))


def _sample(dpp: Fitted, count: int, seed: int, window: Any, exact: bool,
            seen: Handle | None) -> list[Array]:
    model = dpp._model
    sampler = model.sampler(model.window_for(window), exact, dpp._work, seen)
    if model.is_gibbs:
        warn("a Gibbs model is drawn by a Markov chain, so the draw is not exact", "markov_chain")
    elif not call("sampler_is_exact", sampler):
        warn("so large a pattern is drawn tile after tile, each given the points near it; "
             "exact=True draws it whole, in cubic time", "tiled")
    return draw(sampler, count, seed, dpp._work)


class Simulation(Fitted):
    """The methods of `DPP` that score, draw and condition."""

    def score_samples(self, X: Any, window: Any = None) -> Array:
        """The log-likelihood of each pattern. A sample is a whole pattern, and not a point.

        Parameters
        ----------
        X : one pattern or several, as for `fit`
        window : optional
            As for `fit`; by default the model's.

        Returns
        -------
        ndarray of shape (n_patterns,)
            Minus infinity for probability zero.
        """
        return self.score_with_errors(X, window).values

    def score_with_errors(self, X: Any, window: Any = None) -> Scores:
        """`score_samples`, with the Monte Carlo error of each score.

        Only a Gibbs model's scores have one. They follow the estimator's `random_state`.

        Parameters
        ----------
        X, window
            As for `score_samples`.

        Returns
        -------
        Scores
        """
        return _scores(self, X, window, None)

    def score(self, X: Any, y: object = None, *, window: Any = None) -> float:
        """The mean log-likelihood of the patterns; higher is better.

        A Poisson model of intensity rho gives N log(rho) - rho |W| to N points in the window W.

        Parameters
        ----------
        X : one pattern or several, as for `fit`
        y : ignored
        window : optional
            As for `fit`; by default the model's.

        Returns
        -------
        float
        """
        check_y(X, y)
        return float(np.mean(self.score_samples(X, window)))

    def sample(self, n_samples: int = 1, random_state: Seed = None, *, window: Any = None,
               exact: bool = False, seed: Seed = None) -> list[Array]:
        """Draw independent patterns.

        Parameters
        ----------
        n_samples : int
            The number of patterns. The number of points in each is random.
        random_state : int or numpy.random.Generator, optional
            An integer gives the draws of ``cdpp sample --seed``. By default it is the estimator's,
            and if that is None too the draws are fresh each time.
        window : optional
            By default the model's, which is the only one that the rkhs model accepts.
        exact : bool
            Draw a pattern whole even above about 2,000 points, in time cubic in their number. A
            Gibbs model is drawn by a Markov chain, and has no exact draws.
        seed : optional
            Another name for `random_state`.

        Returns
        -------
        list of ndarray, each of shape (n, dimension)
        """
        return _sample(self, n_samples, _seed_of_draws(self, random_state, seed), window, exact,
                       None)

    def given(self, X: Any, window: Any = None) -> Conditional:
        """The model, given that a region holds exactly these points. They do not refit it.

        Parameters
        ----------
        X : one pattern, which may be empty
        window : optional
            The region that was seen; by default the model's window.

        Returns
        -------
        Conditional
        """
        seen = self._data(X, window)
        if len(seen) != 1:
            raise ValueError(f"a model is given one pattern, and these are {len(seen)}")
        return Conditional(self, seen[0])


class Conditional:
    """A model, given what was seen in one region. `DPP.given` makes it.

    The rest of a window is the part of it outside that region.

    Attributes
    ----------
    seen : Pattern
    """

    def __init__(self, estimator: Fitted, seen: Pattern) -> None:
        self._estimator = copy.copy(estimator)  # which may be fitted again
        self.seen = seen

    def intensity(self, points: Any) -> Array:
        """The intensity of further points, which is 0 in the seen region.

        Parameters
        ----------
        points : array_like of shape (n, dimension), data frame or geometry

        Returns
        -------
        ndarray of shape (n,)
        """
        model = self._estimator._model
        at = model.locations(points)
        values = np.empty(len(at))
        compute("conditional_intensity", model.handle, dataset_of([self.seen]), 0, at, len(at),
                self._estimator._work.options(), values)
        return values

    def score_samples(self, X: Any, window: Any = None) -> Array:
        """The log-likelihood of each pattern in the rest of its window.

        Parameters
        ----------
        X : one pattern or several
            They may repeat the seen points, and have no other in the seen region.
        window : optional
            By default the model's.

        Returns
        -------
        ndarray of shape (n_patterns,)
        """
        return self.score_with_errors(X, window).values

    def score_with_errors(self, X: Any, window: Any = None) -> Scores:
        """`score_samples`, with the Monte Carlo error of each score.

        Parameters
        ----------
        X, window
            As for `score_samples`.

        Returns
        -------
        Scores
        """
        return _scores(self._estimator, X, window, dataset_of([self.seen]))

    def score(self, X: Any, window: Any = None) -> float:
        """The mean of `score_samples`.

        Parameters
        ----------
        X, window
            As for `score_samples`.

        Returns
        -------
        float
        """
        return float(np.mean(self.score_samples(X, window)))

    def sample(self, n_samples: int = 1, random_state: Seed = None, *, window: Any = None,
               exact: bool = False, seed: Seed = None) -> list[Array]:
        """Draw the rest of a window.

        Parameters
        ----------
        n_samples, random_state, window, exact, seed
            As for `DPP.sample`.

        Returns
        -------
        list of ndarray, each of shape (n, dimension)
            The new points alone.
        """
        start = _seed_of_draws(self._estimator, random_state, seed)
        return _sample(self._estimator, n_samples, start, window, exact, dataset_of([self.seen]))

    def __repr__(self) -> str:
        return f"<{self._estimator!r}, given {len(self.seen)} points in {self.seen.window}>"

    def __getstate__(self) -> State:
        return versioned(estimator=self._estimator, seen=self.seen)

    def __setstate__(self, state: State) -> None:
        check_version(state)
        self._estimator, self.seen = state["estimator"], state["seen"]
