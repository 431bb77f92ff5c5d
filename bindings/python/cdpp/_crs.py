"""Coordinate reference systems. They are kept as text, to be compared, and never transformed."""

from __future__ import annotations

import functools
import importlib
import re
from collections.abc import Mapping
from typing import Any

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


def _are_same(one: str, other: str) -> bool:
    if one == other:
        return True
    first, second = _parsed(one), _parsed(other)
    return None not in (first, second) and bool(first.equals(second, ignore_axis_order=True))


def shared(systems: Mapping[str, str | None]) -> str | None:
    """The one system of the things named. One that has none is taken to be in the others'."""
    stated = [(what, crs) for what, crs in systems.items() if crs]
    for what, crs in stated[1:]:
        if not _are_same(stated[0][1], crs):
            raise ValueError(f"the coordinate system of {stated[0][0]} is {_name(stated[0][1])}, "
                             f"but that of {what} is {_name(crs)}: bring them into one first")
    return stated[0][1] if stated else None
