# SPDX-License-Identifier: BSD-3-Clause
"""Packs the outlines of pieces into arrays for the store, and unites them in a region's plane."""
from __future__ import annotations

from typing import Any, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray
from shapely.geometry import Polygon
from shapely.geometry.polygon import orient
from shapely.ops import unary_union

from .._results import Floats

Face = list[Floats]  # The outer ring, then the holes


def pack(outlines: Sequence[Sequence[Face]]) -> dict[str, NDArray[Any]]:
    faces = [face for outline in outlines for face in outline]
    rings = [ring for face in faces for ring in face]
    return {"face_starts": np.cumsum([0, *map(len, outlines)]),
            "ring_starts": np.cumsum([0, *map(len, faces)]),
            "corner_starts": np.cumsum([0, *map(len, rings)]),
            "corners": np.concatenate([np.zeros((0, 3)), *rings])}


def unpack(packed: Mapping[str, NDArray[Any]], piece: int) -> list[Face]:
    def within(starts: str, item: int) -> range:
        return range(packed[starts][item], packed[starts][item + 1])

    return [[packed["corners"][within("corner_starts", ring)]
             for ring in within("ring_starts", face)] for face in within("face_starts", piece)]


def lay_flat(face: Face, centre: Floats, normal: Floats) -> Face:
    """Projects a face onto the plane, and orients it anticlockwise as seen from the front side."""
    rings = [ring - np.outer((ring - centre) @ normal, normal) for ring in face]
    offsets = rings[0] - rings[0][0]
    is_clockwise = np.cross(offsets[:-1], offsets[1:]).sum(axis=0) @ normal < 0
    return [ring[::-1] for ring in rings] if is_clockwise else rings


def _clip(shape: Any, cell: Floats, axes: Floats) -> Any:
    """Clips a 2D shape to a tile's range of x and y. Both are relative to the plane's centre."""
    reach = 2 * np.abs(shape.bounds).max()
    for inward, bounds in (1, cell[0]), (-1, cell[1]):
        for rise, limit in zip(inward * axes.T[:2], inward * bounds):
            steepness = np.linalg.norm(rise)
            if -reach * steepness < limit < reach * steepness:
                up, along = np.array([rise, (-rise[1], rise[0])]) / steepness
                shape = shape.intersection(Polygon([
                    height * up + side * reach * along for height, side in
                    ((limit / steepness, -1), (limit / steepness, 1), (reach, 1), (reach, -1))]))
    return shape


def unite(pieces: Sequence[tuple[Sequence[Face], Floats]], centre: Floats, normal: Floats,
          tolerance: float) -> list[Face]:
    """Returns the union of the pieces' outlines, largest face first. Each piece is clipped to its
    tile's cell, since the points in its margin may belong to other regions."""
    across = np.cross(normal, np.eye(3)[np.argmin(np.abs(normal))])
    axes = np.array([across, np.cross(normal, across)]) / np.linalg.norm(across)
    mitre = 2
    polygons = []
    for faces, cell in pieces:
        for face in faces:
            outer, *holes = [(ring - centre) @ axes.T for ring in face]
            polygon = Polygon(outer, holes)
            polygon = polygon if polygon.is_valid else polygon.buffer(0)
            if not polygon.is_empty:
                wider = cell - centre[:2] + [[-tolerance / 2], [tolerance / 2]]
                polygons.append(_clip(polygon, wider, axes).buffer(tolerance, join_style=mitre))
    # A morphological closing (dilation, then erosion) fills the slits between the pieces.
    union = unary_union(polygons).buffer(-tolerance, join_style=mitre).simplify(tolerance)
    parts = [orient(part) for part in getattr(union, "geoms", [union]) if part.area > 0]
    return [[centre + np.array(ring.coords)[:-1] @ axes
             for ring in (part.exterior, *part.interiors)]
            for part in sorted(parts, key=lambda part: -part.area)]
