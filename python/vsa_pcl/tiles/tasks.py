# SPDX-License-Identifier: BSD-3-Clause
"""What the workers do to find regions. Each task reads from the store, and returns the arrays to
save there."""
from __future__ import annotations

import warnings
from functools import lru_cache
from pathlib import Path
from typing import Any, Sequence

import numpy as np
from numpy.typing import NDArray

from .. import _core, _laz
from .._engine import mesh, segment
from .._files import whole_file
from .._results import Floats
from . import outlines
from .joining import Numbers
from .sorting import gather, load_tiling, sky_over
from .store import Arrays, Store
from .survey import Chunk, File, Options, open_part


def find_pieces(store: Store, number: int, runs: Numbers, options: Options,
                z_scale: float) -> Arrays:
    """Segments a tile with its margin. The sums exclude the margin's points."""
    records = gather(store, runs)
    points = np.ascontiguousarray(records["point"])
    viewpoint = (sky_over(points) if options.viewpoint is None
                 else np.multiply(options.viewpoint, (1, 1, z_scale)))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        regions = segment(points, tolerance=options.tolerance, max_tolerance=options.max_tolerance,
                          min_size=options.min_size, neighbours=options.neighbours,
                          radius=options.radius, viewpoint=viewpoint, threads=options.threads)
        try:
            shapes = mesh(points, regions, method="surface", threads=options.threads).shapes
            faces = [shape.outlines for shape in shapes]
        except ValueError:  # No region covers an area
            faces = [[] for _ in range(len(regions))]
    labels = regions.labels.astype(np.int64) - 1
    is_own = records["is_own"]
    ids = np.repeat(runs[:, 0], runs[:, 3]) << 32 | records["row"]
    return outlines.pack(faces) | {
        "labels": labels.astype(np.int32), "ids": ids, "is_own": is_own,
        "margin_ids": ids[~is_own], "margin_labels": labels[~is_own],
        "pieces": _core.make_pieces(regions._engine, points[is_own], regions.labels[is_own]),
        "sizes": regions.sizes, "min_size": np.array([regions.min_size]),
        "box": np.array([points.min(axis=0), points.max(axis=0)])}


def find_overlaps(store: Store, number: int, neighbours: Sequence[tuple[int, int]],
                  first_piece: int) -> Arrays:
    """Compares a tile's labels with those that its neighbours gave its points. Each neighbour is
    given as (tile, number of its first piece). Returns rows of two pieces, and of how many
    shared points belong to both, to the first and to the second."""
    own = store.load("pieces", number, "ids", "labels", "is_own")
    ids, labels = own["ids"][own["is_own"]], own["labels"][own["is_own"]].astype(np.int64)
    seams = [np.zeros((0, 5), np.int64)]
    for tile, their_first in neighbours if len(ids) else ():
        theirs = store.load("pieces", tile, "margin_ids", "margin_labels")
        rows = np.minimum(np.searchsorted(ids, theirs["margin_ids"]), len(ids) - 1)
        is_ours = ids[rows] == theirs["margin_ids"]
        a, b = theirs["margin_labels"][is_ours] + 1, labels[rows[is_ours]] + 1
        pairs, shared = np.unique((a << 32 | b)[(a > 0) & (b > 0)], return_counts=True)
        one, other = pairs >> 32, pairs & 0xFFFFFFFF
        seams.append(np.column_stack([their_first + one - 1, first_piece + other - 1, shared,
                                      np.bincount(a)[one], np.bincount(b)[other]]))
    return {"seams": np.concatenate(seams)}


def trim(store: Store, number: int, runs: Numbers, centres: Floats, normals: Floats,
         tolerances: Floats) -> Arrays:
    """Unassigns the points that are beyond the tolerance of their joined region's plane."""
    records = gather(store, runs)
    labels = np.where(records["is_own"], store.load("pieces", number, "labels")["labels"], -1)
    rows = np.flatnonzero(labels >= 0)
    offsets = records["point"][rows] - centres[labels[rows]]
    heights = np.einsum("ij,ij->i", offsets, normals[labels[rows]])
    is_near = np.abs(heights) <= tolerances[labels[rows]]
    labels[rows[~is_near]] = -1
    kept = labels[rows[is_near]]
    columns = np.ones(len(rows)), heights**2, *offsets.T
    return {"labels": labels, "rows": records["row"],
            "totals": np.column_stack([np.bincount(kept, column[is_near], len(centres))
                                       for column in columns])}


def describe(store: Store, number: int, regions: Sequence[tuple[Any, ...]],
             system: _core.System) -> Arrays:
    """Returns the rows of the table of planes. Each region is given as its label, size, mean
    squared distance, centroid, normal, the (tile, piece) pairs that outline it, whether a
    single piece has all its points, and its tolerance."""
    @lru_cache(maxsize=16)
    def packed(tile: int) -> Arrays:
        return store.load("pieces", tile, "face_starts", "ring_starts", "corner_starts", "corners")

    scales = np.array([1, 1, system.z_scale])
    tiling = load_tiling(store)
    rows = []
    for label, size, mean_square, centroid, normal, pieces, is_whole, tolerance in regions:
        own = [(outlines.unpack(packed(tile), piece), tiling.cell_of(tile))
               for tile, piece in pieces]
        faces = ([outlines.lay_flat(face, centroid, normal) for face in own[0][0]] if is_whole
                 else outlines.unite(own, centroid, normal, tolerance))
        rows.append(_core.plane_row(label, size, mean_square, centroid / scales, normal,
                                    [[ring / scales for ring in face] for face in faces],
                                    system).encode())
    return {"text": np.frombuffer(b"".join(rows), np.uint8),
            "starts": np.cumsum([0, *map(len, rows)])}


def _labels_of(store: Store, chunk: Chunk, parts: Sequence[tuple[int, int, int]]) -> NDArray[Any]:
    """Returns a chunk's labels. A part is (tile, start, count) of its points within that tile."""
    labels = np.zeros(chunk.count, "<u4")
    for tile, start, count in parts:
        trimmed = store.load("trim", tile, "labels", "rows")
        own, rows = (trimmed[name][start:start + count] for name in ("labels", "rows"))
        labels[rows[own >= 0]] = store.load("names", tile)["names"][own[own >= 0]]
    return labels


def write(store: Store, number: int, origin: File, path: Path, target: Path, options: Options,
          chunks: Sequence[tuple[Chunk, Sequence[tuple[int, int, int]]]]) -> Arrays:
    """Writes a labelled file, which stays in the store until all files are complete."""
    with whole_file(target) as temporary, origin.unchanged():
        las = open_part(path, options).las()
        record = np.dtype([("point", f"V{las['point_bytes']}"), ("label", "<u4")])
        with open(path, "rb") as source, open(temporary, "wb") as file:
            file.write(las["head"])
            source.seek(las["start"])
            for chunk, parts in chunks:
                records = np.empty(chunk.count, record)
                records["point"] = np.fromfile(source, record["point"], chunk.count)
                records["label"] = _labels_of(store, chunk, parts)
                file.write(records.view(np.uint8).data)
            file.write(las["tail"])
        if origin.is_compressed:
            with whole_file(temporary) as packed:
                _laz.compress(temporary, packed, target)
    return {}
