"""Which window each pattern has: one for all, one each in order, or its own by its key."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np

from . import _bounds, _crs, _geo
from ._errors import warn
from ._outlines import Outlines, is_outline
from ._tables import Table, is_table, plain, spelt
from ._window import Window, as_window

Key = Mapping[Any, Hashable]  # the value of each column that names a pattern


class Windows:
    """What was given as `window`. It knows its dimension before the points are read."""

    def __init__(self, source: Any) -> None:
        self.source = source
        self.outlines = None
        self.listed: list[Window] = []
        table = Table(source) if is_table(source) else None
        if table and table.columns and is_outline(table):
            self.outlines = Outlines(table)
        elif _is_labelled(source):
            self.listed = [as_window(one) for _, one in source.items()]
        elif source is not None:
            self.listed = [as_window(one) for one in (source if _is_list(source) else [source])]

    @property
    def dimension(self) -> int | None:
        if self.outlines is not None:
            return self.outlines.dimension
        return self.listed[0].dimension if self.listed else None

    def of(self, keys: Sequence[Key]) -> Sequence[Window | None]:
        if self.source is None:
            return [None] * len(keys)
        if self.outlines is not None:
            shared = _shared_columns(self.outlines.table, keys)
            if shared:
                return _from_table(self.outlines, shared, keys)
        elif _is_labelled(self.source):
            return self._by_label(keys)
        elif _is_list(self.source):
            if len(self.listed) != len(keys):
                raise ValueError(f"there are {len(self.listed)} windows for {len(keys)} patterns: "
                                 "give one window, or one for each")
            return self.listed
        self._warn_of_union(len(keys))
        return (self.listed or [Window(self.source)]) * len(keys)

    def _by_label(self, keys: Sequence[Key]) -> list[Window]:
        if not all(keys):
            raise ValueError("the windows have labels, and the patterns none: give pattern_column")
        labels = [label if isinstance(label, tuple) else (label,) for label in self.source.keys()]
        if len(set(map(_texts, labels))) < len(labels):
            raise ValueError("two windows have the same label")
        return [self.listed[place] for place in _places(keys, labels)]

    def _warn_of_union(self, count: int) -> None:
        if self.outlines is not None and not self.outlines.are_vertices:
            rows = len(self.outlines)
        else:
            rows = len(self.source) if _geo.is_column(self.source) else 1
        if rows == count > 1:
            warn(f"the window's {count} rows are united for every pattern: for one each, give it "
                 "the columns that name the patterns, or give a list; cdpp.Window(window) means "
                 "their union")


def _is_list(source: Any) -> bool:
    return (isinstance(source, (list, tuple, np.ndarray)) and not _bounds.are_bounds(source)
            and getattr(source, "dtype", 0) != bool)


def _is_labelled(source: Any) -> bool:
    """Whether it is a dictionary, or a series of pandas's, from labels to windows."""
    is_series = hasattr(source, "items") and getattr(source, "ndim", None) == 1
    is_objects = isinstance(source, Mapping) or (is_series and source.dtype == object)
    return is_objects and not _geo.is_geometry(source)


def _shared_columns(table: Table, keys: Sequence[Key]) -> dict[Any, Any]:
    """From each column that names the patterns to the windows' own of that name, in any case."""
    names = {str(label).lower(): label for label in table.columns}
    return {label: label if label in table else names[str(label).lower()] for label in keys[0]
            if str(label).lower() in names and all(label in key for key in keys)}


def _from_table(outlines: Outlines, shared: Mapping[Any, Any], keys: Sequence[Key]) -> list[Window]:
    """Patterns whose keys differ only in columns that the table lacks share a window."""
    groups = outlines.table.groups(list(shared.values()))
    places = _places([{label: key[label] for label in shared} for key in keys], list(groups))
    crs, rows = _crs.carried_by(outlines.table.source, "the window"), list(groups.values())
    windows = {place: Window(outlines.of(rows[place]), crs=crs) for place in set(places)}
    return [windows[place] for place in places]


def _texts(values: Sequence[Hashable]) -> tuple[str, ...]:
    """One table may hold 7 where another holds 7.0 or "7"."""
    return tuple(str(int(one) if isinstance(one, float) and one.is_integer() else one)
                 for one in map(plain, values))


def _places(keys: Sequence[Key], labels: Sequence[Sequence[Hashable]]) -> list[int]:
    """Where each pattern's key is among the windows' labels."""
    known = {_texts(label): place for place, label in enumerate(labels)}
    wanted = [_texts(list(key.values())) for key in keys]
    for key, texts in zip(keys, wanted):
        if texts not in known:
            raise ValueError(f"there is no window for the pattern with {spelt(key)}")
    if unused := [", ".join(texts) for texts in known.keys() - set(wanted)]:
        warn(f"{len(unused)} of the windows, such as {min(unused)!r}, name no pattern and are left "
             "out: for an empty pattern, add a row with its key and no coordinates",
             "unused_windows")
    return [known[texts] for texts in wanted]
