"""Coordinate reference systems. They are kept as text, to be compared, and never transformed."""

from __future__ import annotations

import functools
import importlib
import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from ._values import Array

# A millimetre, in a system of metres. The program has the same rule.
_NEGLIGIBLE = 1e-3

# What can be told without pyproj: WGS 84, NAD 83, NAD 27, ETRS 89, and any system spelt out.
_GEOGRAPHIC = re.compile(r"EPSG:(4326|4269|4267|4258|4979)$|CRS:?(84|83|27)|longlat|^GEOGC", re.I)


@functools.lru_cache(maxsize=64)
def _parsed(crs: str) -> Any:
    """pyproj's object; None without pyproj, or if it does not know the system."""
    try:
        return importlib.import_module("pyproj").CRS.from_user_input(crs)
    except (ImportError, RuntimeError):
        return None


def _text(crs: Any) -> str:
    if isinstance(crs, Mapping) and "properties" in crs:  # GeoJSON's
        crs = crs["properties"].get("name", crs["properties"].get("code"))
    text = crs.to_string() if hasattr(crs, "to_string") else str(crs)
    return re.sub(r"^(urn:ogc:def:crs:EPSG:[\d.]*:|EPSG:)?(?=\d+$)", "EPSG:", text, flags=re.I)


def _name(crs: str) -> str:
    name = getattr(_parsed(crs), "name", "unknown")
    if name == "unknown":
        return crs
    return f"{name} ({crs})" if len(crs) < 40 else str(name)


def projected(crs: Any, what: str) -> str | None:
    """The text of a system, or None for none. A system of degrees is refused."""
    if crs is None or not crs:
        return None
    text = _text(crs)
    known = crs if hasattr(crs, "is_geographic") else _parsed(text)
    if known.is_geographic if known is not None else _GEOGRAPHIC.search(text):
        raise ValueError(f"the coordinate system of {what} is {_name(text)}, of longitude and "
                         "latitude, but distances need projected coordinates: project first, as "
                         "with to_crs(estimate_utm_crs()) in GeoPandas")
    return text


def carried_by(source: Any, what: str) -> str | None:
    crs = source.get("crs") if isinstance(source, Mapping) else getattr(source, "crs", None)
    return projected(crs, what)


def are_likely_degrees(lower: Array, upper: Array) -> bool:
    """Whether a box fits on the globe, and does not start near the origin as a plot does."""
    starts_at_origin = np.all((lower >= -1) & (lower <= np.maximum(1, (upper - lower) / 2)))
    return bool(np.all(np.abs([lower, upper]) <= (180, 90)) and not starts_at_origin)


@functools.lru_cache(maxsize=64)
def _are_same(one: str, other: str) -> bool:
    """Whether converting moves nothing. So a system's spellings agree, whatever order they give
    its axes, and a vertical system makes no difference."""
    if one == other:
        return True
    first, second = _parsed(one), _parsed(other)
    if first is None or second is None:
        return False
    if first.equals(second):
        return True
    converter = importlib.import_module("pyproj").Transformer
    try:
        places = _places_in(first, second, converter)
        moved = converter.from_crs(first, second, always_xy=True).transform(*places)
    except RuntimeError:
        return False
    return bool(np.all(np.abs(np.subtract(moved, places)) < _NEGLIGIBLE))


def _places_in(first: Any, second: Any, converter: Any) -> Any:
    """The x and the y of a few places in the first system, where either is meant to be used.
    Elsewhere PROJ would leave out a shift of datum."""
    area = first.area_of_use or second.area_of_use
    if area is None:
        return [2e5, 5e5, 8e5], [1e6, 2e5, 5e5]
    shares = np.array([0.25, 0.5, 0.75])
    longitudes = area.west + shares * ((area.east - area.west) % 360 or 360)
    latitudes = area.south + shares * (area.north - area.south)
    return converter.from_crs("OGC:CRS84", first, always_xy=True).transform(longitudes, latitudes)


def shared(systems: Mapping[str, str | None]) -> str | None:
    """The one system of the things named. One that has none is taken to be in the others'."""
    stated = [(what, crs) for what, crs in systems.items() if crs]
    for what, crs in stated[1:]:
        if not _are_same(stated[0][1], crs):
            raise ValueError(f"the coordinate system of {stated[0][0]} is {_name(stated[0][1])}, "
                             f"but that of {what} is {_name(crs)}: bring them into one first")
    return stated[0][1] if stated else None
