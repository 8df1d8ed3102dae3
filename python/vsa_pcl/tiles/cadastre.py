# SPDX-License-Identifier: BSD-3-Clause
"""Shares the footprints out among the tiles."""
from __future__ import annotations

import pickle
from collections import defaultdict
from typing import Any, Sequence

import numpy as np
from shapely.geometry import Polygon
from shapely.ops import unary_union

from .._footprints import Footprint
from .._results import Floats
from .sorting import load_tiling
from .store import Store


def corners_of(footprint: Footprint) -> Floats:
    return np.concatenate([np.zeros((0, 2)), *(ring for rings in footprint[1] for ring in rings)])


def box_of(points: Floats, margin: float = 0) -> Floats:
    return np.array([points[:, :2].min(axis=0) - margin, points[:, :2].max(axis=0) + margin])


def deal(store: Store, footprints: Sequence[Footprint]) -> None:
    """Gives each tile the footprints that reach into it or its margin."""
    tiling = load_tiling(store)
    margin = tiling.margins.max()
    of_tile = defaultdict(list)
    for footprint in footprints:
        if len(corners := corners_of(footprint)):
            for tile in tiling.tiles_in(box_of(corners, margin)):
                of_tile[tile].append(footprint)
    for tile, own in of_tile.items():
        store.save("footprints", tile, {"pickle": np.frombuffer(pickle.dumps(own), np.uint8)})


def load(store: Store, tile: int) -> list[Footprint]:
    if not store.has("footprints", tile):
        return []
    return list(pickle.loads(store.load("footprints", tile)["pickle"].tobytes()))


def _shape_of(footprint: Footprint) -> Any:
    return unary_union([Polygon(rings[0], [ring for ring in rings[1:] if len(ring) >= 3]).buffer(0)
                        for rings in footprint[1] if rings and len(rings[0]) >= 3])


def find_overlapping(footprints: Sequence[Footprint]) -> set[str]:
    """The ids of those that share over a twentieth of their area with another, as for the
    engine. Each must have corners."""
    boxes = np.array([box_of(corners_of(footprint)) for footprint in footprints])
    shapes = [_shape_of(footprint) for footprint in footprints]
    ids = set()
    for number, (box, shape) in enumerate(zip(boxes, shapes)):
        is_near = ((boxes[:, 0] < box[1]) & (boxes[:, 1] > box[0])).all(axis=1)
        if any(shape.intersection(shapes[other]).area > shape.area / 20
               for other in np.flatnonzero(is_near) if other != number):
            ids.add(footprints[number][0])
    return ids
