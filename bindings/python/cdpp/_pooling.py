"""Two rules of the library's: columns that tell patterns apart, and plots that lie apart."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ._declarations import LABELS
from ._errors import Doubt
from ._library import call
from ._pattern import Pattern
from ._replicates import Replicate
from ._running import compute
from ._tables import Rows, Table
from ._values import Array
from ._window import Window

_ROWS_PER_LABEL = 5  # the library passes over a column with fewer


def _plots(sets: Sequence[Array]) -> tuple[Array, Rows]:
    """All the points, and the number of the plot in which each pattern lies."""
    filled = [points for points in sets if len(points) > 0]
    if not filled:
        raise ValueError("there is no point at all")
    if len({points.shape[1] for points in filled}) > 1:
        raise ValueError("the patterns differ in their number of coordinates")
    points, sizes = np.concatenate(filled), np.array([len(one) for one in sets], np.uintp)
    plots = np.empty(len(sets), np.uintp)
    call("plots_find", points.shape[1], points, sizes, len(sets), plots)
    return points, plots.astype(np.intp)


def estimated_windows(sets: Sequence[Array]) -> list[Window]:
    """A box around each plot, for the patterns that lie in it."""
    points, plots = _plots(sets)
    of_points = np.repeat(plots, [len(one) for one in sets])
    boxes = {plot: Window.around(points[of_points == plot]) for plot in set(plots)}
    return [boxes[plot] for plot in plots]


def doubt_shared_window(patterns: Sequence[Pattern]) -> Iterator[Doubt]:
    sets = [one.points for one in patterns if len(one) > 0 and np.all(np.isfinite(one.points))]
    is_shared = len(sets) > 1 and all(one.window is patterns[0].window for one in patterns)
    if is_shared and (count := _plots(sets)[1].max() + 1) > 1:
        yield (f"the patterns lie apart, in {count} plots, but each was taken to fill the whole "
               "window: give a window for each", "shared_window")


def doubt_pooling(replicates: Sequence[Replicate], has_window: bool) -> Iterator[Doubt]:
    """Of the first table whose patterns seem to be several, laid over each other."""
    tables: dict[Table, list[Replicate]] = {}
    for one in replicates:
        if one.table is not None and len(one.points.coordinates) > 0:
            tables.setdefault(one.table, []).append(one)
    least = LABELS.index("runs" if has_window else "plots")
    for table, own in tables.items():
        verdicts = _verdicts(table, own)
        if max(verdicts.values(), default=0) >= least:
            yield _finding(table, own, verdicts), "pooled_patterns"
            return


def _rows(replicate: Replicate) -> Rows:
    points = replicate.points
    return np.arange(len(points.coordinates)) if points.rows is None else points.rows


def _codes(column: Any, rows: Rows) -> Any:
    """A number for each distinct cell in those rows; None if the column cannot name patterns."""
    cells = np.asarray(column, None if hasattr(column, "dtype") else object)
    if cells.ndim != 1 or len(cells) <= rows[-1]:
        return None
    most = len(rows) // _ROWS_PER_LABEL
    for some in cells[rows[:most + 1]], cells[rows]:  # the first few rule out any measurement
        keys = [str(cell) for cell in some] if some.dtype == object else some
        distinct, codes = np.unique(keys, return_inverse=True)
        if len(distinct) > most:
            return None
    return codes if len(distinct) > 1 else None


def _verdicts(table: Table, own: Sequence[Replicate]) -> dict[Any, int]:
    """On each column that tells further patterns apart. The points go in the table's order."""
    rows = np.concatenate([_rows(one) for one in own])
    order = np.argsort(rows, kind="stable")
    points = np.concatenate([one.points.coordinates for one in own])[order]
    used = {*own[0].key, *own[0].points.columns}
    found = {label: _codes(column, rows[order]) for label, column in table.columns.items()
             if label not in used}
    codes = {label: one for label, one in found.items() if one is not None}
    if not codes or not np.all(np.isfinite(points)):
        return {}
    patterns = np.repeat(range(len(own)), [len(one.points.coordinates) for one in own])[order]
    verdicts = np.empty(len(codes), np.intc)
    compute("labels_judge", points.shape[1], points, len(points), patterns.astype(np.uintp),
            np.array(list(codes.values()), np.uintp), len(codes), verdicts)
    return {label: int(verdict) for label, verdict in zip(codes, verdicts) if verdict}


def _finding(table: Table, own: Sequence[Replicate], verdicts: dict[Any, int]) -> str:
    count = len(set(zip(*(map(str, table.values(label)) for label in verdicts))))
    names = " and ".join(map(repr, verdicts))
    seen = (f"the columns {names} have {count} values together" if len(verdicts) > 1
            else f"the column {names} has {count} values")
    keys = [*own[0].key, *verdicts]
    return (f"{seen}, and {call('labels_finding', max(verdicts.values()))}. If they are separate "
            f"patterns, give pattern_column={_argument(keys)}; if not, "
            f"pattern_column={_argument([*own[0].key, ''])}")


def _argument(labels: Sequence[Any]) -> str:
    return repr(labels if len(labels) > 1 else labels[0])
