"""Patterns into the library's datasets, and out of them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ._declarations import POLICIES
from ._errors import Error, warn
from ._library import Handle, call, create
from ._pattern import Pattern
from ._points import Points
from ._values import DEFAULT_SEED, Array, choice, copied


class Policies(NamedTuple):
    """What to do with points that cannot be used."""

    duplicates: str = "refuse"
    outside: str = "refuse"
    seed: int = DEFAULT_SEED


def dataset_of(patterns: Sequence[Pattern], policies: Policies = Policies()) -> Handle:
    dataset = create("dataset_create")
    call("dataset_set_duplicates", dataset, choice("duplicates", policies.duplicates, POLICIES))
    call("dataset_set_outside", dataset, choice("outside", policies.outside, POLICIES[:2]))
    if policies.seed != DEFAULT_SEED:
        call("dataset_set_seed", dataset, policies.seed)
    for index, pattern in enumerate(patterns):
        try:
            call("dataset_add", dataset, pattern.window._handle, pattern.points, len(pattern))
        except Error as error:
            name = f"X[{index}]" if pattern.label is None else f"pattern {pattern.label!r}"
            raise _located(error, dataset, name if len(patterns) > 1 else None) from None
    return dataset


def _located(error: Error, dataset: Handle, pattern: str | None) -> Error:
    """The library's message counts points from 1, and knows of no other pattern."""
    places = [] if pattern is None else [pattern]
    if error.status in ("outside", "duplicate"):
        places.append(f"index {call('dataset_refused_point', dataset)}")
    return Error(f"{', '.join(places)}: {error}", error.status) if places else error


def warn_of_dropped(dataset: Handle) -> None:
    for what, name in ("repeated", "duplicates"), ("outside the window", "outside"):
        if count := call("dataset_dropped_" + name, dataset):
            warn(f"dropped {count} point{'s' * (count > 1)} that "
                 f"{'were' if count > 1 else 'was'} {what}", "dropped_points")


def points_in(dataset: Handle) -> list[Array]:
    dimension = call("window_dimension", call("dataset_window", dataset, 0))
    return [copied(call("dataset_points", dataset, index),
                   call("dataset_pattern_size", dataset, index), dimension)
            for index in range(call("dataset_pattern_count", dataset))]


def as_used(patterns: Sequence[Pattern], dataset: Handle) -> list[Pattern]:
    """The patterns as the dataset holds them, after any dropping and jitter."""
    return [Pattern(Points(points, pattern.names, pattern.crs), pattern.window,
                    label=pattern.label)
            for pattern, points in zip(patterns, points_in(dataset))]
