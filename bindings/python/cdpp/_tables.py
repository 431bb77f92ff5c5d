"""Tables with a row for each point or polygon, and the groups of rows that columns name."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _frames, _geo
from ._values import is_missing

Rows = NDArray[np.intp]
Groups = dict[tuple[Hashable, ...], Rows]  # the rows that have each combination of values


def is_table(source: Any) -> bool:
    return _geo.is_geometry(source) or _frames.columns_of(source) is not None


def is_groupby(source: Any) -> bool:
    return type(source).__name__.endswith("GroupBy")


class Table:
    """A data frame, a mapping of columns, a structured array, or geometries with their properties.

    The named levels of an index are columns too, since `dissolve` and `set_index` put keys there.
    """

    def __init__(self, source: Any) -> None:
        self.source = source
        if _geo.is_geometry(source) and not _geo.is_column(source):
            self.columns = _geo.properties_of(source)
        else:
            self.columns = {label: source[label] for label in _frames.columns_of(source) or []}
        for name in getattr(getattr(source, "index", None), "names", ()):
            if name is not None and name not in self.columns:
                self.columns[name] = source.index.get_level_values(name)

    def __contains__(self, label: object) -> bool:
        return isinstance(label, Hashable) and label in self.columns

    def values(self, label: Any) -> list[Any]:
        if label not in self:
            raise ValueError(f"the table has no column {label!r}, only {list(self.columns)}")
        cells = np.asarray(self.columns[label], object)
        if cells.ndim != 1:
            raise ValueError(f"{label!r} is no column: it has the shape {cells.shape}")
        return [plain(cell) for cell in cells.tolist()]

    def pattern_columns(self, stated: Any) -> list[Any]:
        """Those that were stated, alone or in a list. By default it is any named "pattern"."""
        if stated is None:
            return [label for label in self.columns if str(label).lower() == "pattern"][:1]
        return [label for label in listed(stated) if label != ""]

    def groups(self, labels: Sequence[Any]) -> Groups:
        """In order of first appearance."""
        found: dict[tuple[Hashable, ...], list[int]] = {}
        for row, key in enumerate(zip(*map(self.values, labels))):
            if key not in found:
                _check_key(labels, key, row)
            found.setdefault(key, []).append(row)
        return {key: np.array(rows) for key, rows in found.items()}


def listed(labels: Any) -> list[Any]:
    is_list = isinstance(labels, Iterable) and not isinstance(labels, str)
    return list(labels) if is_list else [labels]


def plain(cell: Any) -> Any:
    return cell.item() if isinstance(cell, np.generic) else cell


def spelt(key: Mapping[Any, Hashable]) -> str:
    return ", ".join(repr(value) if label is None else f"{label} = {value!r}"
                     for label, value in key.items())


def _check_key(labels: Sequence[Any], key: Sequence[Hashable], row: int) -> None:
    for label, value in zip(labels, key):
        if is_missing(value):
            raise ValueError(f"row {row} has no value in the column {label!r}")


def ungrouped(groupby: Any) -> tuple[Table, list[Any], Groups]:
    """The table under a groupby of pandas's or Polars's, the names of its keys, and its groups.

    A category with no row is left out: it is far more often what a filter left behind than an
    empty pattern.
    """
    if not hasattr(groupby, "ngroup"):
        return _ungrouped_by_names(groupby)
    numbers, sizes = np.asarray(groupby.ngroup(), float), groupby.size()
    if not np.all(numbers >= 0):
        raise ValueError(f"row {np.argmin(numbers >= 0)} is in no group, since its key is missing")
    names = list(sizes.index.names if sizes.ndim == 1 else sizes.columns[:-1])
    if len(set(names)) < len(names):
        names = [f"key {place}" for place in range(len(names))]
    filled = [(key if len(names) > 1 else (key,), rows)
              for key, rows in groupby.indices.items() if len(rows) > 0]
    for key, rows in filled:
        _check_key(names, key, rows[0])
    filled.sort(key=lambda group: int(numbers[group[1][0]]))
    groups = {tuple(map(plain, key)): rows for key, rows in filled}
    return Table(groupby.head(len(numbers))), names, groups  # `head` follows a choice of columns


def _ungrouped_by_names(groupby: Any) -> tuple[Table, list[Any], Groups]:
    keys = getattr(groupby, "by", ())
    names = [name for key in keys for name in (key if isinstance(key, (list, tuple)) else [key])]
    if not (hasattr(groupby, "df") and names and all(isinstance(name, str) for name in names)):
        raise TypeError("only pandas's groupby is read, and Polars's by the names of columns: give "
                        "the table itself, with pattern_column")
    table = Table(groupby.df)
    return table, names, table.groups(names)
