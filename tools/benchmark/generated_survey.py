# SPDX-License-Identifier: BSD-3-Clause
"""An endless town on a gentle slope, as an aircraft sees it. Each plot has a gabled house."""
from __future__ import annotations

import struct
from pathlib import Path
from typing import Any, Sequence

import numpy as np
from numpy.typing import NDArray

CORNER = np.array([491_000.0, 5_527_000.0, 300.0])
PLOT = 25.0
DENSITY = 10
NOISE = 0.03
HALF_LENGTH, HALF_WIDTH, GRADIENT = 7.0, 4.5, 0.6
ROOF_AREA = 2 * HALF_LENGTH * HALF_WIDTH * (1 + GRADIENT**2) ** 0.5


def scan_square(x: float, y: float, side: float,
                seed: int) -> tuple[NDArray[np.float64], NDArray[np.int64]]:
    """Returns the points of the square whose lowest corner is (x, y), and the true face of each.
    The ground is face 0."""
    random = np.random.default_rng(seed)
    places = random.random((int(side * side * DENSITY), 2)) * side + (x, y)
    plots = (places // PLOT).astype(np.int64)
    numbers = plots @ (100_003, 1)
    turn = 0.7 * numbers
    east, north = (places - (plots + 0.5) * PLOT).T
    along = east * np.cos(turn) + north * np.sin(turn)
    across = north * np.cos(turn) - east * np.sin(turn)
    on_roof = (np.abs(along) < HALF_LENGTH) & (np.abs(across) < HALF_WIDTH)
    heights = 0.01 * places[:, 0] + on_roof * (8 + numbers % 4 - GRADIENT * np.abs(across))
    heights += random.normal(0, NOISE, len(places))
    return np.column_stack([places, heights]) + CORNER, on_roof * (2 * numbers + 1 + (across > 0))


def footprints_in(x: float, y: float, side: float) -> list[dict[str, Any]]:
    """Returns a GeoJSON feature for each house whose plot begins in that square."""
    signs = np.array([(1, 1), (-1, 1), (-1, -1), (1, -1), (1, 1)])
    features = []
    for column in range(int(x // PLOT), int((x + side) // PLOT)):
        for row in range(int(y // PLOT), int((y + side) // PLOT)):
            number = 100_003 * column + row
            cosine, sine = np.cos(0.7 * number), np.sin(0.7 * number)
            ring = (signs * (HALF_LENGTH, HALF_WIDTH) @ [(cosine, sine), (-sine, cosine)]
                    + CORNER[:2] + PLOT * np.array([column + 0.5, row + 0.5]))
            features.append({"type": "Feature", "id": f"{number:012}", "properties": {},
                             "geometry": {"type": "Polygon", "coordinates": [ring.tolist()]}})
    return features


def write_las(path: Path, points: NDArray[np.float64], classes: NDArray[np.int64] | int = 0,
              geo_keys: Sequence[tuple[int, int]] = ()) -> None:
    """Writes LAS 1.2 with millimetre precision. Each GeoTIFF key is a pair (number, value)."""
    rows = np.zeros(len(points), [("place", "<i4", 3), ("before", "V3"), ("class", "u1"),
                                  ("after", "V4")])
    rows["place"], rows["class"] = np.rint((points - CORNER) * 1000), classes
    record = b""
    if geo_keys:
        keys = struct.pack("<4H", 1, 1, 0, len(geo_keys)) + b"".join(
            struct.pack("<4H", key, 0, 1, value) for key, value in geo_keys)
        record = struct.pack("<2x16sHH32x", b"LASF_Projection", 34735, len(keys)) + keys
    header = b"LASF".ljust(24, b"\0") + bytes([1, 2]).ljust(70, b"\0")
    header += struct.pack("<HIIBHI20x", 227, 227 + len(record), bool(record), 0, rows.itemsize,
                          len(rows))
    header += struct.pack("<6d", 0.001, 0.001, 0.001, *CORNER)
    for column in points.T:
        header += struct.pack("<2d", column.max(), column.min())
    path.write_bytes(header + record + rows.tobytes())
