# SPDX-License-Identifier: BSD-3-Clause
"""Takes a cadastre from a file or from another library."""
from __future__ import annotations

import json
import os
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterable, Mapping

from . import _core
from ._results import Floats

Footprint = tuple[str, list[list[Floats]], str]  # Its id, its polygons, its attributes as JSON


@dataclass(frozen=True)
class Cadastre:
    """Footprints that have been read already."""

    footprints: list[Footprint]


def _plain(value: Any) -> Any:
    """What JSON lacks: NumPy's values, geometries, and others such as dates, which become text."""
    if hasattr(value, "__geo_interface__"):
        return value.__geo_interface__
    if isinstance(value, Mapping):
        return dict(value)
    return value.tolist() if hasattr(value, "tolist") else str(value)


def _as_geojson(given: Any) -> str:
    if hasattr(given, "__geo_interface__") or isinstance(given, Mapping):
        whole = dict(_plain(given))
    elif isinstance(given, Iterable):
        whole = {"type": "FeatureCollection", "features": list(given)}
    else:
        raise TypeError("footprints takes a path, GeoJSON as a dict, an object with "
                        "__geo_interface__, or a list of those")
    # GeoPandas keeps its coordinate system out of that interface.
    if code := getattr(getattr(given, "crs", None), "to_epsg", lambda: None)():
        whole["crs"] = {"properties": {"name": f"EPSG:{code}"}}
    return json.dumps(whole, default=_plain)


def take_footprints(given: Any, id_field: str | None, system: _core.System) -> list[Footprint]:
    if isinstance(given, Cadastre):
        return given.footprints
    if isinstance(given, (str, os.PathLike)):
        Path(given).stat()
        footprints, told = _core.read_footprints(given, id_field or "", system)
    else:
        footprints, told = _core.parse_footprints(_as_geojson(given), id_field or "", system)
    for warning in told:
        warnings.warn(warning, stacklevel=3)
    return footprints
