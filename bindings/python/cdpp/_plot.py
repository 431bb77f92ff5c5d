"""The pictures of a model and of a comparison."""

from __future__ import annotations

import contextlib
import functools
import math
import textwrap
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _summary
from ._errors import Error
from ._marks import (ALERT, GROUPS, INK, MODEL, MUTED, PLAIN, Grid, dots, greens, heading, label,
                     legend, matplotlib, outline, shade)
from ._model import draw as draw_patterns
from ._pattern import pick
from ._values import Array, Seed, choice

if TYPE_CHECKING:
    from ._dpp import DPP

# In mean spacings: repulsion fades within the first, and pairs within the second are too few to
# estimate g. Both are the program's.
_REACH, _TOO_CLOSE = 2.5, 0.15
_RESIDUAL_LIMIT = 5  # standard errors
_POTENTIAL_LIMIT = 8  # above which a pair is as good as forbidden
_REFITS = 39  # the fewest for 95%; the band of g comes mostly from the profile likelihood
_PANEL_INCHES = 4.2, 3.5
_DASHES = "-", "--", ":", "-."  # so that curves which coincide all show


class Scene:
    """What the panels share. `own` is the model of the pattern that is mapped."""

    def __init__(self, dpp: DPP, X: Any, window: Any, pattern: int, units: str | None, bands: bool,
                 random_state: Seed) -> None:
        if dpp._model.window.dimension > 3:
            raise ValueError(f"points in {dpp.window_.dimension} dimensions cannot be plotted")
        has_data = X is not None or window is not None or dpp.patterns_
        patterns = dpp._data(X, window) if has_data else []
        self.dpp, self.bands, self.random_state = dpp, bands, random_state
        self.X = None if X is None else patterns
        self.shown = pick(patterns, pattern) if patterns else None
        self.own = dpp._for_pattern(patterns[pattern]) if len(patterns) > 1 else dpp
        self.window = dpp.window_ if self.shown is None else self.shown.window
        self.which = f", pattern {pattern % len(patterns)}" if len(patterns) > 1 else ""
        self.units = f" ({units})" if units else ""
        names = (self.shown.names if self.shown is not None else None) or "xyz"
        self.axis_names = [name if name.endswith((")", "]")) else name + self.units
                           for name in names]

    @functools.cached_property
    def grid(self) -> Grid:
        return Grid(self.window)

    @functools.cached_property
    def intensity(self) -> Array:
        """In three dimensions, its mean along z."""
        field = self.grid.field(self.own.intensity(self.grid.points))
        return np.asarray(field.mean(axis=2)) if field.ndim == 3 else field

    @property
    def varies(self) -> bool:
        values = self.intensity[np.isfinite(self.intensity)]
        return len(values) > 0 and not math.isclose(values.min(), values.max(), rel_tol=1e-6)


def _spacing(dpp: DPP) -> float:
    return float(dpp.intensity_ ** (-1 / dpp.n_features_in_))


def _distances(dpp: DPP) -> Array:
    shortest = float(np.min(dpp.window_.upper - dpp.window_.lower))
    return np.linspace(0, min(_REACH * _spacing(dpp), shortest / 2), 121, dtype=np.float64)


def _line(scene: Scene, ax: Any, points: Array) -> None:
    ax.plot(scene.grid.axes[0], scene.intensity, color=MODEL)
    ax.vlines(points[:, 0], 0, 0.08, color=INK, lw=0.6, transform=ax.get_xaxis_transform())
    ax.set(xlim=(scene.window.lower[0], scene.window.upper[0]),
           ylim=(0, 1.15 * np.max(scene.intensity)))
    label(ax, scene.axis_names[0], "intensity")


def _map(scene: Scene, ax: Any, points: Array) -> None:
    if scene.window.dimension == 1:
        _line(scene, ax, points)
        return
    border = outline(ax, scene.window)
    if scene.varies:
        shade(ax, scene.window, border, scene.intensity, "intensity", cmap=greens(), vmin=0)
    dots(ax, points, scene.varies)
    label(ax, *scene.axis_names[:2])


def _count(scene: Scene, points: Array) -> str:
    return f"{len(points)} points" + (", seen along z" if scene.window.dimension == 3 else "")


def _data(scene: Scene, ax: Any) -> str:
    if scene.shown is None:
        _map(scene, ax, np.empty((0, scene.window.dimension)))
        return "Intensity"
    _map(scene, ax, scene.shown.points)
    return f"Data{scene.which}: {_count(scene, scene.shown.points)}"


def _simulation(scene: Scene, ax: Any) -> str:
    own = scene.own
    sampler = own._model.sampler(scene.window._handle, False, own._work)
    points, = draw_patterns(sampler, 1, own._seed(scene.random_state), own._work)
    _map(scene, ax, points)
    return f"Simulation: {_count(scene, points)}"


def _pcf(scene: Scene, ax: Any) -> str:
    dpp, r = scene.dpp, _distances(scene.dpp)
    ax.axhline(1, color=MUTED, lw=0.8, ls=":")
    entries = [(ax.plot(r, dpp.pair_correlation(r), color=MODEL, lw=2, zorder=3)[0], "model")]
    if scene.bands:
        bootstrap = dpp.bootstrap(scene.X, simulations=_REFITS, random_state=scene.random_state)
        band = bootstrap.pair_correlation(r)
        entries.append((ax.fill_between(r, *band, color=MODEL, alpha=0.2, lw=0),
                        "model's 95% uncertainty"))
    if scene.shown is not None:
        far = r[r >= _TOO_CLOSE * _spacing(dpp)]
        line, = ax.plot(far, dpp.observed("pcf", far, scene.X), color=INK, lw=1)
        entries.append((line, "data"))
    ax.set(xlim=(0, r[-1]), ylim=(0, max(1.2, ax.get_ylim()[1])))
    legend(ax, entries)
    label(ax, "distance r" + scene.units, "g(r)")
    return "Pair correlation"


def _potential(scene: Scene, ax: Any) -> str:
    r = _distances(scene.dpp)
    potential, core = scene.dpp.potential(r), scene.dpp.estimates_["core"].value
    ax.axhline(0, color=MUTED, lw=0.8, ls=":")
    legend(ax, [(ax.plot(r, potential, color=MODEL, lw=2)[0], "model"),
                (ax.axvline(core, color=INK, lw=0.8, ls="--"), "core")])
    ax.set(xlim=(0, r[-1]), ylim=(None, min(ax.get_ylim()[1], _POTENTIAL_LIMIT)))
    label(ax, "distance r" + scene.units, "φ(r)")
    return "Pair potential"


def _l(scene: Scene, ax: Any) -> str:
    test = scene.dpp.test_fit(scene.X, random_state=scene.random_state)
    r = test.r
    envelope = ax.fill_between(r, test.lower - r, test.upper - r, color=MODEL, alpha=0.2, lw=0)
    ax.axhline(0, color=MUTED, lw=0.8, ls=":")
    legend(ax, [(ax.plot(r, test.mean - r, color=MODEL, lw=2)[0], "model"),
                (envelope, "95% global envelope"),
                (ax.plot(r, test.observed - r, color=INK, lw=1)[0], "data")])
    outside = (test.observed < test.lower) | (test.observed > test.upper)
    ax.plot(r[outside], (test.observed - r)[outside], ".", color=ALERT)
    ax.set_xlim(0, r[-1])
    label(ax, "distance r" + scene.units, "L(r) − r")
    return f"Test of fit: p = {test.p_value:.2g}"


def _residuals(scene: Scene, ax: Any) -> str:
    values, errors, _ = scene.dpp.residuals(scene.grid.points, scene.X)
    field = scene.grid.field(np.divide(values, errors, np.zeros(len(values)), where=errors > 0))
    if field.ndim == 1:
        ax.axhspan(-2, 2, color=MODEL, alpha=0.2, lw=0)
        ax.plot(scene.grid.axes[0], field, color=INK, lw=1)
        limit = max(_RESIDUAL_LIMIT, 1.05 * np.abs(field).max())
        ax.set(xlim=(scene.window.lower[0], scene.window.upper[0]), ylim=(-limit, limit))
        label(ax, scene.axis_names[0], "standard errors")
        return "Data minus model"
    if field.ndim == 3:
        field = np.take_along_axis(field, np.abs(field).argmax(axis=2)[..., None], 2)[..., 0]
    shade(ax, scene.window, outline(ax, scene.window), field, "standard errors", cmap="RdBu_r",
          vmin=-_RESIDUAL_LIMIT, vmax=_RESIDUAL_LIMIT)
    label(ax, *scene.axis_names[:2])
    return "Data minus model" + (", most extreme along z" if scene.window.dimension == 3 else "")


_PANELS: dict[str, Callable[[Scene, Any], str]] = {
    "data": _data, "simulation": _simulation, "residuals": _residuals, "pcf": _pcf, "l": _l,
    "potential": _potential}


def _figure(rows: int, columns: int) -> tuple[Any, list[Any]]:
    size = columns * _PANEL_INCHES[0], rows * _PANEL_INCHES[1] + 0.4
    figure, axes = matplotlib("pyplot").subplots(rows, columns, figsize=size, layout="constrained",
                                                 squeeze=False)
    return figure, list(axes.flat)


def _write(ax: Any, paragraphs: Sequence[str]) -> None:
    ax.clear()
    ax.set_axis_off()
    text = "\n".join(textwrap.fill(one, 44, subsequent_indent="    ") for one in paragraphs)
    ax.text(0, 1, text, va="top", transform=ax.transAxes, **PLAIN)


def _page(scene: Scene, title: str | None) -> Any:
    """A panel that cannot be computed gives the reason in its place."""
    kinds = ["data", "simulation", "residuals", "pcf", "l"]
    if scene.shown is None:
        kinds = ["data", "simulation", "pcf"] if scene.varies else ["simulation", "pcf"]
    if scene.dpp.model_ == "gibbs":
        kinds.append("potential")
    figure, axes = _figure(*{2: (1, 3), 3: (2, 2), 4: (2, 3), 5: (2, 3), 6: (2, 4)}[len(kinds)])
    for spare in axes[len(kinds):]:
        spare.set_axis_off()
    for kind, ax in zip(kinds, axes):
        try:
            heading(ax, _PANELS[kind](scene, ax))
        except Error as error:
            _write(ax, [f"No {kind} panel: {error}"])
    lines = _summary.describe(scene.dpp)
    _write(axes[len(kinds)],
           [*(f"{name}: {text}" for name, text in lines.items() if name != "Window"),
            *(f"Warning: {warning}" for warning in scene.dpp.warnings_)])
    if title is not None:
        figure.suptitle(title, **PLAIN)
    return figure


def draw(scene: Scene, kind: str, ax: Any, title: str | None) -> Any:
    choice("kind", kind, ("all", *_PANELS))
    if kind == "all" and ax is not None:
        raise ValueError(f"ax takes one kind of plot: {', '.join(_PANELS)}")
    if kind == "all":
        return _page(scene, title)
    ax = _figure(1, 1)[1][0] if ax is None else ax
    own_title = _PANELS[kind](scene, ax)
    heading(ax, own_title if title is None else title)
    return ax


def _group_curves(dpp: DPP, fitted: Any, seen: Any, **style: Any) -> Any:
    """Returns the fitted line. A group with no pair of points has that alone."""
    spacings = np.linspace(0, _REACH, 121)
    far = spacings[spacings >= _TOO_CLOSE]
    with contextlib.suppress(Error):
        seen.plot(far, dpp.observed("pcf", far * _spacing(dpp)), lw=1.2, **style)
    return fitted.plot(spacings, dpp.pair_correlation(spacings * _spacing(dpp)), lw=2, **style)[0]


def contrast(groups: Sequence[tuple[str, DPP, Array]], title: str) -> Any:
    """Each group is its name, its model and its patterns' close pairs."""
    figure, (fitted, seen, pairs) = _figure(1, 3)
    entries = []
    for place, (name, dpp, close_pairs) in enumerate(groups):
        colour = GROUPS[place % len(GROUPS)]
        dashes = _DASHES[(place % len(GROUPS) + place // len(GROUPS)) % len(_DASHES)]
        entries.append((_group_curves(dpp, fitted, seen, color=colour, ls=dashes),
                        name + " (censored)" * bool(dpp.estimates_.censored)))
        offsets = np.linspace(-0.2, 0.2, len(close_pairs) + 2)[1:-1]
        pairs.scatter(place + offsets, close_pairs, color=colour, s=18, clip_on=False)
    top = max(1.1, fitted.get_ylim()[1], seen.get_ylim()[1])
    for ax, kind in (fitted, "Fitted"), (seen, "Observed"):
        ax.set(xlim=(0, _REACH), ylim=(0, top))
        label(ax, "distance, in mean spacings", "g(r)")
        heading(ax, f"{kind} pair correlation")
    legend(fitted, entries)
    pairs.set(xlim=(-0.5, len(groups) - 0.5), ylim=(0, None))  # to the dots, even far below 1
    pairs.set_xticks(range(len(groups)), [name for name, _, _ in groups], **PLAIN)
    label(pairs, "", "close pairs, seen / expected by chance")
    heading(pairs, "Each pattern")
    for ax in fitted, seen, pairs:
        ax.axhline(1, color=MUTED, lw=0.8, ls=":")
    figure.suptitle(textwrap.fill(title, 130), fontsize="medium", **PLAIN)
    if any(dpp.estimates_.censored for _, dpp, _ in groups):
        figure.supxlabel("A censored fit is at its model's limit, and cannot rank the groups: read "
                         "the observed curves and the dots.", fontsize="small")
    return figure
