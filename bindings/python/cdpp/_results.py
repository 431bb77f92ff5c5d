"""What the tests, the bands and the residuals return."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._conclusions import Concluding, Conclusion, read_conclusions
from ._declarations import CURVES
from ._library import Handle, call
from ._model import Model, at_distances
from ._pickling import Record
from ._running import compute
from ._values import Array, copied, real


class Band(NamedTuple):
    """A pointwise confidence band.

    Attributes
    ----------
    lower, upper : ndarray
    """

    lower: Array
    upper: Array


class Scores(NamedTuple):
    """Log-likelihoods, one for each pattern.

    Attributes
    ----------
    values : ndarray
    se : ndarray
        Their Monte Carlo standard errors, which are 0 for any model but "gibbs". Patterns in one
        window share a part of their error.
    """

    values: Array
    se: Array


class Residuals(NamedTuple):
    """The data's smoothed intensity, less the model's.

    Attributes
    ----------
    values : ndarray
        In points per unit volume, with mean zero under the model.
    se : ndarray
        Their standard errors for independent points. Repulsion only lowers them.
    bandwidth : float
        The standard deviation of the smoothing kernel.
    """

    values: Array
    se: Array
    bandwidth: float


class Candidate(NamedTuple):
    """A model that ``model="auto"`` considered.

    Attributes
    ----------
    name : str
    score : float
        Its held-out or penalised log-likelihood for each pattern; NaN if it was skipped.
    note : str
        How it was scored, or why it was skipped.
    """

    name: str
    score: float
    note: str


@dataclass(frozen=True)
class RepulsionTest(Record, Concluding):
    """The test of no repulsion.

    Attributes
    ----------
    p_value : float
        The chance that independent points would have so few close pairs, given the fit's trend.
        Clustered points give one near 1.
    simulations : int
    fraction_used : float
        The share of the points that were used, which is 1 except for large data.
    conclusion : str
    conclusions : tuple of Conclusion
        Its sentences and any caveats, each with a code. `verdict` is the first's.
    """

    p_value: float
    simulations: int
    fraction_used: float
    conclusion: str
    conclusions: tuple[Conclusion, ...] = field(default=(), repr=False)


@dataclass(frozen=True, eq=False)
class FitTest(Record, Concluding):
    """A global rank envelope test of a model.

    Attributes
    ----------
    p_value : float
        A small one rejects the model.
    conclusion : str
    conclusions : tuple of Conclusion
        Its sentences and any caveats, each with a code. `verdict` is the first's.
    summary : str
        What was tested. Under "combined" the curves are those of L.
    parts : dict
        The p-value of each part by name, which allows for the other parts.
    findings : dict
        How the data differ from the model, for each part that rejects it.
    simulations : int
    tiled : bool
        Whether a large window was cut into tiles.
    fraction_used : float
        The share of the windows that was tested, which is 1 except for very large data.
    r, observed, mean, lower, upper : ndarray
        The distances, the data's curve, the simulations' mean, and the 95% global envelope.
    """

    p_value: float
    conclusion: str
    summary: str
    parts: Mapping[str, float]
    findings: Mapping[str, str]
    simulations: int
    tiled: bool
    fraction_used: float
    r: Array = field(repr=False)
    observed: Array = field(repr=False)
    mean: Array = field(repr=False)
    lower: Array = field(repr=False)
    upper: Array = field(repr=False)
    conclusions: tuple[Conclusion, ...] = field(default=(), repr=False)


class Bootstrap:
    """The uncertainty of a fit, as pointwise bands. `DPP.bootstrap` makes it."""

    def __init__(self, handle: Handle, model: Model) -> None:
        self._handle = handle
        self._model = model

    def pair_correlation(self, r: ArrayLike, level: float = 0.95) -> Band:
        """A band for the pair correlation, from the profile likelihood where that is in reach.

        Parameters
        ----------
        r : array_like
            Distances.
        level : float

        Returns
        -------
        Band
        """
        start = "bootstrap_pair_correlation", self._handle, real("level", level)
        return Band(*at_distances(r, *start, outputs=2))

    def intensity(self, points: Any, level: float = 0.95) -> Band:
        """A band for the intensity, from the refitted models.

        Parameters
        ----------
        points : array_like of shape (n, dimension), data frame or geometry
        level : float

        Returns
        -------
        Band
        """
        at = self._model.locations(points)
        band = Band(np.empty(len(at)), np.empty(len(at)))
        compute("bootstrap_intensity", self._handle, real("level", level), at, len(at), *band)
        return band

    def __reduce__(self) -> str:
        raise TypeError("a Bootstrap cannot be pickled: pickle its bands, or its estimator")


def read_repulsion_test(inference: Handle) -> RepulsionTest:
    p, simulations, fraction, words = (call("inference_" + name, inference) for name in (
        "p_value", "simulations", "fraction_used", "conclusions"))
    return RepulsionTest(p, simulations, fraction, call("conclusions_paragraph", words),
                         read_conclusions(words))


def read_fit_test(envelope: Handle, summary: str) -> FitTest:
    def get(name: str, *arguments: int) -> Any:
        return call("envelope_" + name, envelope, *arguments)

    names = [get("part_name", index) for index in range(get("part_count"))]
    findings = {name: text for index, name in enumerate(names)
                if (text := get("part_finding", index))}
    parts = {name: get("part_p_value", index) for index, name in enumerate(names)}
    r, observed, mean, lower, upper = (copied(get("curve", curve), get("size"))
                                       for curve in range(len(CURVES)))
    return FitTest(get("p_value"), call("conclusions_paragraph", get("conclusions")), summary,
                   parts, findings, get("simulations"), bool(get("is_tiled")), get("fraction_used"),
                   r, observed, mean, lower, upper, read_conclusions(get("conclusions")))
