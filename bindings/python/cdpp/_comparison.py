"""Whether groups of replicates differ in their repulsion."""

from __future__ import annotations

import functools
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from . import _plot
from ._conclusions import Concluding, Conclusion, read_conclusions
from ._dataset import as_used, dataset_of, warn_of_dropped
from ._dpp import DPP
from ._errors import warn
from ._gather import gather_all
from ._library import Handle, call
from ._pattern import Pattern, warn_of_estimated_window
from ._pickling import Record
from ._points import Reading
from ._replicates import labels_by_pattern
from ._running import compute
from ._values import Array, Seed, is_missing


@dataclass(frozen=True, eq=False)
class Comparison(Record, Concluding):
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
    conclusions : tuple of Conclusion
        The sentences of `conclusion`, and any caveats, each with a code. `verdict` is the first's.
    """

    p_value: float
    least_p_value: float
    permutations: int
    exact: bool
    close_pairs: Array = field(repr=False)
    groups: list[Hashable] = field(repr=False)
    patterns: list[Pattern] = field(repr=False)
    estimator: DPP = field(repr=False)
    conclusions: tuple[Conclusion, ...] = field(default=(), repr=False)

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
        """The result in words."""
        if self.conclusions:
            return " ".join(one.text for one in self.conclusions if not one.is_caveat)
        # A pickle from release 1.1 holds no words, nor the seed of its permutations.
        again = _test(self.patterns, self.groups, self.estimator, dataset_of(self.patterns))
        same = np.array_equal(again.p_value, self.p_value, equal_nan=True)
        return again.conclusion if same else f"The groups' test gave p = {self.p_value:.2g}."

    def plot(self, *, title: str | None = None) -> Any:
        """Draw each group's fitted and observed pair correlation, and each pattern's close pairs.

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


def compare(X: Any, groups: Iterable[Hashable] | Hashable, window: Any = None, *,
            estimator: DPP | None = None, simulations: int | None = None,
            random_state: Seed = None, pattern_column: Any = None) -> Comparison:
    """Test whether groups of replicates differ in their repulsion, by permuting whole patterns.

    Each pattern is measured in its own spacing, so densities, trends and windows may differ. Two
    groups need about four patterns each.

    Parameters
    ----------
    X : several patterns, as for `DPP.fit`
    groups : iterable, or the name of a column
        A label for each pattern, or for each row of a long table; or the column that holds them.
    window : optional
        As for `DPP.fit`.
    estimator : DPP, optional
        It says what to do with bad points, and which model to fit to each group.
    simulations : int, optional
        The most permutations to try; by default 19,999.
    random_state : int or numpy.random.Generator, optional
        By default the estimator's.
    pattern_column : label or list of labels, optional
        As for `DPP`; by default the estimator's.

    Returns
    -------
    Comparison
    """
    template = DPP() if estimator is None else estimator.clone()
    columns = template.pattern_column if pattern_column is None else pattern_column
    patterns, replicates, _ = gather_all(X, window, Reading(pattern_column=columns))
    labels = labels_by_pattern(groups, replicates)
    _check_labels(labels, len(patterns))
    dataset = dataset_of(patterns, template._policies())
    warn_of_dropped(dataset)
    comparison = _test(as_used(patterns, dataset), labels, template, dataset, simulations,
                       random_state)
    warn_of_estimated_window(comparison.patterns)
    for caveat in comparison._caveats():
        warn(caveat)
    return comparison


def _check_labels(labels: list[Hashable], count: int) -> None:
    if len(labels) != count:
        raise ValueError(f"there are {len(labels)} labels for {count} patterns: give one for each")
    if any(map(is_missing, labels)):
        raise ValueError("a pattern has no label for its group")


def _test(patterns: list[Pattern], labels: list[Hashable], template: DPP, dataset: Handle,
          simulations: int | None = None, random_state: Seed = None) -> Comparison:
    places = {label: place for place, label in enumerate(dict.fromkeys(labels))}
    groups = np.array([places[label] for label in labels], np.uintp)
    test = compute("comparison_create", dataset, groups,
                   template._work.options(template._seed(random_state), simulations))
    for label, place in places.items():
        call("comparison_set_group_name", test, place, str(label).encode(errors="replace"))
    pairs = np.array([call("comparison_close_pairs", test, index) for index in range(len(labels))])
    return Comparison(
        call("comparison_p_value", test), call("comparison_least_p_value", test),
        call("comparison_permutations", test), bool(call("comparison_is_exact", test)), pairs,
        labels, patterns, template, read_conclusions(call("comparison_conclusions", test)))
