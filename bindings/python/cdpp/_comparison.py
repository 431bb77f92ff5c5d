"""Whether groups of replicates differ in their repulsion."""

from __future__ import annotations

import functools
import math
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from . import _plot
from ._dataset import as_used, dataset_of, warn_of_dropped
from ._dpp import DPP
from ._errors import warn
from ._library import call
from ._pattern import Pattern, gather, warn_of_estimated_window
from ._pickling import Record
from ._results import LEVEL
from ._running import compute
from ._values import Array, Seed, is_missing


@dataclass(frozen=True, eq=False)
class Comparison(Record):
    """What `compare` found.

    Attributes
    ----------
    p_value : float
        NaN if there is nothing to permute.
    least_p_value : float
        The lowest that so many patterns could give.
    permutations : int
    exact : bool
        Whether those were all that there are.
    close_pairs : ndarray of shape (n_patterns,)
        Each pattern's, over those of independent points; NaN for one with too few points.
    groups : list
        Each pattern's label.
    patterns : list of Pattern
    estimator : DPP
        The template of `models`.
    """

    p_value: float
    least_p_value: float
    permutations: int
    exact: bool
    close_pairs: Array = field(repr=False)
    groups: list[Hashable] = field(repr=False)
    patterns: list[Pattern] = field(repr=False)
    estimator: DPP = field(repr=False)

    def _members(self) -> dict[Hashable, list[int]]:
        return {label: [index for index, one in enumerate(self.groups) if one == label]
                for label in dict.fromkeys(self.groups)}

    @functools.cached_property
    def models(self) -> dict[Hashable, DPP]:
        """A model of each group, fitted when first asked for. The test does not depend on them."""
        return {label: self.estimator.clone().fit([self.patterns[index] for index in members])
                for label, members in self._members().items()}

    @property
    def conclusion(self) -> str:
        """The result in a sentence."""
        if self.least_p_value > LEVEL and not (self.exact or math.isnan(self.p_value)):
            return "So few permutations can show no difference at the 5% level."
        if self.least_p_value > LEVEL:
            return ("There are too few patterns to permute for a test at the 5% level. Four in "
                    "each of two groups are enough.")
        if self.p_value <= LEVEL:
            return f"The groups differ in their repulsion (p = {self.p_value:.2g})."
        return ("No difference in the groups' repulsion shows at the 5% level "
                f"(p = {self.p_value:.2g}).")

    def plot(self, *, title: str | None = None) -> Any:
        """Draw each group's pair correlation and each pattern's close pairs, with matplotlib.

        Parameters
        ----------
        title : str, optional
            By default the conclusion.

        Returns
        -------
        matplotlib.figure.Figure
        """
        groups = [(str(label), self.models[label], self.close_pairs[members])
                  for label, members in self._members().items()]
        return _plot.contrast(groups, self.conclusion if title is None else title)


def compare(X: Any, groups: Iterable[Hashable], window: Any = None, *,
            estimator: DPP | None = None, simulations: int | None = None,
            random_state: Seed = None) -> Comparison:
    """Test whether groups of replicates differ in their repulsion, by permuting whole patterns.

    Each pattern is measured in its own spacing, so densities, trends and windows may differ. Two
    groups need about four patterns each.

    Parameters
    ----------
    X : several patterns, as for `DPP.fit`
    groups : iterable
        A label for each pattern.
    window : optional
        As for `DPP.fit`.
    estimator : DPP, optional
        It says what to do with bad points, and which model to fit to each group.
    simulations : int, optional
        The most permutations to try; by default 19,999.
    random_state : int or numpy.random.Generator, optional
        By default the estimator's.

    Returns
    -------
    Comparison
    """
    template = DPP() if estimator is None else estimator.clone()
    patterns = gather(X, window)
    labels = [one.item() if isinstance(one, np.generic) else one for one in groups]
    indices = _indices(labels, len(patterns))
    dataset = dataset_of(patterns, template._policies())
    warn_of_dropped(dataset)
    options = template._work.options(template._seed(random_state), simulations)
    test = compute("comparison_create", dataset, indices, options)
    pairs = np.array([call("comparison_close_pairs", test, index) for index in range(len(labels))])
    comparison = Comparison(
        call("comparison_p_value", test), call("comparison_least_p_value", test),
        call("comparison_permutations", test), bool(call("comparison_is_exact", test)), pairs,
        labels, as_used(patterns, dataset), template)
    _warn_of_weakness(comparison)
    return comparison


def _indices(labels: list[Hashable], count: int) -> Any:
    if len(labels) != count:
        raise ValueError(f"there are {len(labels)} labels for {count} patterns: give one for each")
    if any(map(is_missing, labels)):
        raise ValueError("a pattern has no label for its group")
    places = {label: place for place, label in enumerate(dict.fromkeys(labels))}
    return np.array([places[label] for label in labels], np.uintp)


def _warn_of_weakness(comparison: Comparison) -> None:
    warn_of_estimated_window(comparison.patterns)
    if count := np.isnan(comparison.close_pairs).sum():
        warn(f"the test leaves out {count} of the patterns, with too few points to show a spacing")
    if comparison.least_p_value > LEVEL:
        warn(comparison.conclusion)
