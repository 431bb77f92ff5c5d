"""Windows that are written as a table: of polygons, of bounds, or of vertices."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from . import _frames, _geo
from ._tables import Rows, Table
from ._values import Array

# The program takes the same names.
_BOUND_COLUMNS = (("xmin minx x0 xl left west", "xmax maxx x1 xu right east"),
                  ("ymin miny y0 yl bottom south", "ymax maxy y1 yu top north"),
                  ("zmin minz z0 zl", "zmax maxz z1 zu"))
_WKT = re.compile(r"\s*(MULTI)?POLYGON[ ZM]*\(", re.I)
_RING_COLUMNS = {"ring", "part", "piece", "polygon", "hole", "l1", "l2", "l3"}


def _bound_labels(table: Table) -> list[tuple[Any, Any]]:
    """Those of the lower and the upper end of each axis."""
    spellings = {re.sub(r"[\W_]", "", str(label).lower()): label for label in table.columns}
    found = []
    for ends in _BOUND_COLUMNS:
        lower, upper = ([spellings[name] for name in names.split() if name in spellings]
                        for names in ends)
        if not (lower and upper):
            break
        found.append((lower[0], upper[0]))
    return found


def _wkt_label(table: Table) -> Any:
    """That of a column of polygons, as text or as shapely's, in a frame with no geometry."""
    return next((label for label, column in table.columns.items() if isinstance(column, Iterable)
                 and _WKT.match(str(next(iter(column), "")))), None)


def _shapes(table: Table) -> list[Any] | None:
    if _geo.is_geometry(table.source):
        return _geo.rows_of(table.source)
    label = _wkt_label(table)
    return None if label is None else [_geo.from_wkt(cell) for cell in table.values(label)]


def is_outline(table: Table) -> bool:
    return (_geo.is_geometry(table.source) or bool(_bound_labels(table))
            or len(_frames.axis_labels(list(table.columns))) > 1 or _wkt_label(table) is not None)


class Outlines:
    """The shapes of a table, of which any rows make a window."""

    def __init__(self, table: Table) -> None:
        self.table, self.shapes = table, _shapes(table)
        bounds = _bound_labels(table) if self.shapes is None else []
        self.are_vertices = self.shapes is None and not bounds
        self.dimension = len(bounds) or 2
        if self.shapes is None:
            labels = [*itertools.chain(*bounds)] or _frames.axis_labels(list(table.columns))[:2]
            self.numbers = np.column_stack([_frames.numbers(table.columns, one) for one in labels])

    def __len__(self) -> int:
        return len(self.numbers) if self.shapes is None else len(self.shapes)

    def of(self, rows: Rows) -> Any:
        """Bounds or GeoJSON."""
        if self.shapes is not None:
            return _geo.collection(self.shapes[row] for row in rows)
        if self.are_vertices:
            return {"type": "Polygon", "coordinates": list(self._rings(rows))}
        boxes = self.numbers[rows].reshape(len(rows), -1, 2)
        if not np.all(boxes[..., 0] < boxes[..., 1]):
            raise ValueError("in the table of windows, a lower bound is not below the upper one")
        if len(np.unique(boxes, axis=0)) == 1:
            return boxes[0]
        if self.dimension != 2:
            raise ValueError(f"a window has {len(rows)} boxes, and only in the plane are they "
                             "united: give the table the columns that name the patterns")
        return {"type": "MultiPolygon", "coordinates": [
            [[(left, bottom), (right, bottom), (right, top), (left, top)]]
            for (left, right), (bottom, top) in boxes]}

    def _rings(self, rows: Rows) -> Iterator[Array]:
        """A ring ends where its id changes, or where it returns to its first vertex."""
        ids = [self.table.values(label) for label in self.table.columns
               if str(label).lower() in _RING_COLUMNS]
        for _, run in itertools.groupby(rows, lambda row: [column[row] for column in ids]):
            rest = self.numbers[list(run)]
            while len(rest) > 0:
                returns = np.flatnonzero(np.all(rest[3:] == rest[0], axis=1))
                ring, rest = np.split(rest, [4 + returns[0] if len(returns) else len(rest)])
                yield ring
