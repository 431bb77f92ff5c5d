"""matplotlib's pens: text, windows, points and fields. It is imported only to draw."""

from __future__ import annotations

import importlib
import itertools
from typing import Any

import numpy as np

from ._values import Array
from ._window import Window

# Okabe and Ito's colours, which readers with any common colour blindness tell apart.
INK, MUTED, MODEL, ALERT = "#222222", "#999999", "#0072B2", "#D55E00"
GROUPS = (MODEL, ALERT, "#009E73", "#CC79A7", "#E69F00", "#56B4E9", INK)

# For any text that may hold a user's own.
PLAIN = {"parse_math": False, "usetex": False}

_CELLS = {1: 400, 2: 160 * 160, 3: 32**3}


def matplotlib(module: str) -> Any:
    try:
        return importlib.import_module("matplotlib." + module)
    except ImportError as error:
        raise ImportError("plotting needs matplotlib 3.6 or later: install it") from error


def greens() -> Any:
    """An even scale that stays light enough for dark points."""
    colours = matplotlib("pyplot").get_cmap("YlGn")(np.linspace(0, 0.7, 256))
    return matplotlib("colors").ListedColormap(colours)


def label(ax: Any, x: str, y: str) -> None:
    ax.locator_params("x", nbins=5)
    ax.set_xlabel(x, **PLAIN)
    ax.set_ylabel(y, **PLAIN)


def heading(ax: Any, text: str) -> None:
    ax.set_title(text, loc="left", fontsize="medium", **PLAIN)


def legend(ax: Any, entries: list[tuple[Any, str]]) -> None:
    """The text is set afterwards, since matplotlib leaves out what starts with an underscore."""
    box = ax.legend([mark for mark, _ in entries], ["."] * len(entries), frameon=False,
                    fontsize="small")
    for text, (_, words) in zip(box.get_texts(), entries):
        text.set(text=words, **PLAIN)


class Grid:
    """The centres of nearly square cells over a window's box, of which `points` are inside it."""

    def __init__(self, window: Window) -> None:
        sides = window.upper - window.lower
        cells = _CELLS[window.dimension]
        sizes = np.clip(sides * (cells / sides.prod()) ** (1 / len(sides)), 8, 800).astype(int)
        self.axes = [low + (np.arange(size) + 0.5) * side / size
                     for low, side, size in zip(window.lower, sides, sizes)]
        centres = np.stack(np.meshgrid(*self.axes, indexing="ij"), -1).reshape(-1, len(sides))
        self.inside = window.contains(centres)
        self.points = centres[self.inside]
        self.shape = tuple(sizes)

    def field(self, values: Array) -> Array:
        """Indexed by x and then y, with NaN outside."""
        cells = np.full(len(self.inside), np.nan)
        cells[self.inside] = values
        return cells.reshape(self.shape)


def outline(ax: Any, window: Window) -> Any:
    """The window's border, or that of its shadow on the x,y plane."""
    (left, bottom), (right, top) = window.lower[:2], window.upper[:2]
    rings = window.rings or [np.array([[left, bottom], [right, bottom], [right, top], [left, top]])]
    path = matplotlib("path").Path
    border = path.make_compound_path(*(path(np.vstack([ring, ring[:1]]), closed=True)
                                       for ring in rings))
    patch = ax.add_patch(matplotlib("patches").PathPatch(border, fill=False, color=INK, lw=0.8))
    margin = 0.02 * max(right - left, top - bottom)
    ax.set(xlim=(left - margin, right + margin), ylim=(bottom - margin, top + margin), aspect=1)
    ax.ticklabel_format(useOffset=False, style="plain")
    ax.locator_params(nbins=4)
    return patch


def _spread(field: Array) -> Array:
    """Cells just outside take a neighbour's value, so that colour reaches a slanted border."""
    padded, spread = np.pad(field, 1, constant_values=np.nan), field
    for row, column in itertools.product((1, 0, 2), repeat=2):
        shifted = padded[row:row + field.shape[0], column:column + field.shape[1]]
        spread = np.where(np.isnan(spread), shifted, spread)
    return spread


def shade(ax: Any, window: Window, border: Any, field: Array, name: str, **style: Any) -> None:
    extent = window.lower[0], window.upper[0], window.lower[1], window.upper[1]
    limits = ax.get_xlim(), ax.get_ylim()
    image = ax.imshow(_spread(field).T, origin="lower", extent=extent, zorder=0, **style)
    image.set_clip_path(border)
    ax.set(xlim=limits[0], ylim=limits[1])
    bar = ax.figure.colorbar(image, cax=ax.inset_axes([1.03, 0, 0.04, 1]))
    bar.set_label(name, **PLAIN)


def dots(ax: Any, points: Array, on_field: bool) -> None:
    """In three dimensions, a higher point is a larger one."""
    size = float(np.clip(2500 / max(len(points), 1), 0.5, 14))
    sizes = np.full(len(points), size)
    if points.shape[1] == 3:
        sizes[points[:, 2].argsort()] *= np.linspace(0.25, 1.75, len(points))
    ax.scatter(points[:, 0], points[:, 1], s=sizes, color=INK, edgecolors="white",
               linewidths=0.3 if on_field and size > 3 else 0)
