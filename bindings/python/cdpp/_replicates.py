"""Replicates, from the forms that users hold them in: a list, a long table or a groupby."""

from __future__ import annotations

import numbers
from collections.abc import Hashable, Iterable, Mapping, Sequence, Sized
from typing import Any, NamedTuple

import numpy as np

from . import _geo
from ._pattern import Pattern, points_from
from ._points import Points, Reading, are_geometries, read_points
from ._tables import Groups, Rows, Table, is_groupby, is_table, plain, ungrouped
from ._window import Window


class Replicate(NamedTuple):
    """One pattern, before it is given a window."""

    points: Points
    key: Mapping[Any, Hashable] = {}  # the value of each column that names it
    given: Pattern | None = None  # what it came as, if that has a window and a label
    table: Table | None = None
    rows: Rows | None = None  # those of the table that are its own; None for all

    @property
    def label(self) -> Hashable:
        if self.given is not None:
            return self.given.label
        values = tuple(self.key.values())
        return values[0] if len(values) == 1 else values or None


def replicates_of(source: Any, reading: Reading) -> list[Replicate]:
    if hasattr(source, "toarray"):
        raise TypeError("points are a dense array, and not a sparse one")
    if is_groupby(source):
        return _split(*ungrouped(source), reading)
    if is_table(source) or are_geometries(source):
        return _from_table(source, reading)
    found = []
    for item in _items(source, reading.dimension):
        found.append(_only(item, reading))
        # Later tables may have the first one's columns in another order.
        reading = reading._replace(names=reading.names or found[-1].points.names)
    return found


def is_long(source: Any) -> bool:
    """Whether it names its own replicates."""
    return is_groupby(source) or (is_table(source) and bool(Table(source).pattern_columns(None)))


def _from_table(source: Any, reading: Reading) -> list[Replicate]:
    table = Table(_geo.collection(source) if isinstance(source, (list, tuple)) else source)
    labels = table.pattern_columns(reading.pattern_column)
    groups = table.groups(labels)
    if not groups:
        return [Replicate(read_points(table.source, reading, labels), table=table)]
    return _split(table, labels, groups, reading)


def _split(table: Table, labels: Sequence[Any], groups: Groups,
           reading: Reading) -> list[Replicate]:
    """A pattern whose only row has no coordinates is empty. A row may hold many points."""
    lone = {int(rows[0]) for rows in groups.values() if len(rows) == 1}
    whole = read_points(table.source, reading, labels, lone)
    owners = np.arange(len(whole.coordinates)) if whole.rows is None else whole.rows
    numbers = np.empty(sum(map(len, groups.values())), np.intp)
    if whole.rows is None and len(numbers) != len(owners):
        raise ValueError(f"the columns {labels} and the coordinates differ in length")
    for number, rows in enumerate(groups.values()):
        numbers[rows] = number
    kept = np.flatnonzero(~(np.isin(owners, list(lone)) & np.isnan(whole.coordinates).all(axis=1)))
    kept = kept[np.argsort(numbers[owners[kept]], kind="stable")]
    parts = np.split(kept, np.searchsorted(numbers[owners[kept]], range(1, len(groups))))
    return [Replicate(whole._replace(coordinates=whole.coordinates[part], rows=owners[part]),
                      dict(zip(labels, key)), None, table, rows)
            for (key, rows), part in zip(groups.items(), parts)]


def _only(item: Any, reading: Reading) -> Replicate:
    if isinstance(item, Pattern):
        return Replicate(points_from(item, reading), given=item)
    if not is_table(item):
        return Replicate(read_points(item, reading))
    first, *others = _from_table(item, reading)
    if others:
        raise ValueError(f"each item of a list is one pattern, and the column {list(first.key)} "
                         "names several: join the tables into one")
    return first


def _is_flat(item: Any) -> bool:
    """Whether it is a sequence of numbers, as both a point and a pattern on a line are."""
    if isinstance(item, (list, tuple)):
        return all(isinstance(value, numbers.Number) or value is None for value in item)
    return getattr(item, "ndim", None) == 1 and _is_plain(item)


def _is_plain(source: Any) -> bool:
    return not (isinstance(source, Pattern) or is_table(source))


def _is_one_pattern(items: list[Any], dimension: int | None) -> bool:
    """Whether the items of a sequence are points, and not replicates."""
    if all(isinstance(item, numbers.Number) for item in items) or are_geometries(items):
        return True
    if not all(map(_is_flat, items)):
        return False
    lengths = set(map(len, items))
    if dimension is None:
        return len(lengths) == 1 and 0 not in lengths
    return lengths == {1} if dimension == 1 else 0 not in lengths


def _items(source: Any, dimension: int | None) -> list[Any]:
    if isinstance(source, (Pattern, str, bytes)):
        return [source]
    if hasattr(source, "ndim") and np.asarray(source).dtype != object:
        return list(source) if source.ndim == 3 else [source]
    if not isinstance(source, Iterable):
        return [source]
    items = list(source)
    return [items] if _is_one_pattern(items, dimension) else items


def labels_by_pattern(groups: Any, replicates: Sequence[Replicate]) -> list[Hashable]:
    """From a label for each pattern, a label for each row of their table, or a column's name."""
    tables = [one.table for one in replicates if one.table is not None]
    if len(tables) == len(replicates) and _names_column(groups, tables):
        cells = {table: table.values(groups) for table in set(tables)}
        return [_constant(cells[table], one, f"the column {groups!r}")
                for table, one in zip(tables, replicates)]
    labels = list(map(plain, groups))
    is_one_table = len(tables) == len(replicates) and len(set(tables)) == 1
    row_count = sum(len(one.rows) for one in replicates if one.rows is not None)
    if is_one_table and len(replicates) != len(labels) == row_count:
        return [_constant(labels, one, "the group") for one in replicates]
    return labels


def _names_column(groups: Any, tables: Sequence[Table]) -> bool:
    """Text that names none may be a letter for each pattern, if some letter is repeated."""
    are_letters = isinstance(groups, str) and len(set(groups)) < len(groups) == len(tables)
    return groups in tables[0] or (isinstance(groups, str) and not are_letters)


def _constant(cells: Sequence[Hashable], replicate: Replicate, what: str) -> Hashable:
    own = cells if replicate.rows is None else [cells[row] for row in replicate.rows]
    distinct = {str(cell): cell for cell in own}
    if len(distinct) > 1:
        raise ValueError(f"{what} varies within a pattern, as {list(distinct.values())[:2]}: give "
                         "pattern_column all the columns that name a pattern")
    return next(iter(distinct.values()), None)


def check_y(X: Any, y: Any) -> None:
    """scikit-learn may pass a label for each sample. Anything else would be ignored in silence."""
    if y is None or hasattr(X, "toarray"):  # a sparse array has no length, and is refused later
        return
    if not _are_labels(y) or not isinstance(X, Sized) or len(y) != len(X):
        raise TypeError("the second argument is scikit-learn's y, which is ignored: give the "
                        "window as window=...")
    if _is_flat(X) and np.asarray(X).dtype != object:
        raise _FlatWithY("the second argument is scikit-learn's y, and no coordinate: give the "
                         "points as np.column_stack([x, y])")


class _FlatWithY(TypeError, ValueError):
    """scikit-learn expects the second kind."""


def _are_labels(y: Any) -> bool:
    if isinstance(y, (list, np.ndarray)) and len(y) > 0:
        return np.ndim(y[0]) == 0 and not isinstance(y[0], Window) and _is_plain(y[0])
    return hasattr(y, "__len__") and not isinstance(y, tuple) and not _geo.is_geometry(y)
