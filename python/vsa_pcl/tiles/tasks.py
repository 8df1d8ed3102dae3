# SPDX-License-Identifier: BSD-3-Clause
"""What the workers do. Each task reads from the store, and returns the arrays to save there.

A *run* is a row (chunk, tile, start, count). It says that `count` points, from position `start` in
the chunk's scatter file, lie in the tile or its margin. A tile's points are its runs in chunk
order. A *piece* is a region of one tile, before the regions of adjacent tiles are joined.
"""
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
from .joining import Numbers, Sums
from .store import Arrays, Store
from .survey import Chunk, Options, open_part, read_points
from .tiling import Tiling

SCATTERED = np.dtype([("point", "<f8", 3), ("row", "<u4"), ("is_own", "?")])


def unpack(store: Store, number: int, path: Path) -> Arrays:
    """Decompresses a LAZ file to LAS, because the job needs fast random access."""
    with whole_file(store.path("unpack", number, ".las")) as temporary:
        _laz.decompress(path, temporary)
    return {}


def sample(store: Store, number: int, path: Path, chunk: Chunk, options: Options,
           stride: float) -> Arrays:
    points = read_points(path, options, chunk)
    # The sample is random, because every nth point could lie on one scan line.
    picked = points[np.random.default_rng(number).random(len(points)) * stride < 1]
    return {"places": picked[np.isfinite(picked).all(axis=1), :2]}


def _load_tiling(store: Store) -> Tiling:
    plan = store.load("plan", 0)
    return Tiling(plan["axes"], plan["cuts"], float(plan["margin"]))


def scatter(store: Store, number: int, path: Path, chunk: Chunk, options: Options) -> Arrays:
    tiling = _load_tiling(store)
    points = read_points(path, options, chunk)
    runs, start = [], 0
    with whole_file(store.path("scatter", number, ".bin")) as temporary:
        with open(temporary, "wb") as file:
            for tile, rows, is_own in tiling.distribute(points):
                records = np.empty(len(rows), SCATTERED)
                records["point"], records["row"], records["is_own"] = points[rows], rows, is_own
                file.write(records.data)
                runs.append((number, tile, start, len(rows)))
                start += len(rows)
    return {"runs": np.array(runs, np.int64).reshape(-1, 4)}


def _gather(store: Store, runs: Numbers) -> NDArray[Any]:
    return np.concatenate([np.fromfile(store.path("scatter", chunk, ".bin"), SCATTERED, count,
                                       offset=start * SCATTERED.itemsize)
                           for chunk, _, start, count in runs.tolist()])


def _sky_over(points: Floats) -> Floats:
    """Returns a viewpoint far above the points, which orients normals upwards."""
    low, high = points.min(axis=0), points.max(axis=0)
    sky: Floats = (low + high) / 2 + (0, 0, 100 * np.linalg.norm(high - low))
    return sky


def choose(store: Store, number: int, runs: Numbers, options: Options) -> Arrays:
    """Returns the tolerance and the minimum size that the engine chooses for a few windows of a
    tile. Chosen for the whole tile, they would be too coarse for its small structures."""
    windows, window_points = 4, 10_000
    points = _gather(store, runs)["point"]
    chosen = []
    for centre in points[np.random.default_rng(number).integers(len(points), size=windows), :2]:
        nearness = np.argsort(np.abs(points[:, :2] - centre).max(axis=1), kind="stable")
        window = points[nearness[:window_points]]
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            regions = segment(window, tolerance=options.tolerance, viewpoint=_sky_over(window),
                              threads=options.threads)
        of_points = np.repeat(regions.tolerances, regions.sizes.astype(int))
        chosen.append((np.median(of_points) if len(regions) else regions.tolerance,
                       regions.min_size))
    return {"chosen": np.array(chosen)}


def find_pieces(store: Store, number: int, runs: Numbers, options: Options,
                z_scale: float) -> Arrays:
    """Segments a tile with its margin. The sums exclude the margin's points."""
    records = _gather(store, runs)
    points = np.ascontiguousarray(records["point"])
    viewpoint = (_sky_over(points) if options.viewpoint is None
                 else np.multiply(options.viewpoint, (1, 1, z_scale)))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        regions = segment(points, tolerance=options.tolerance, min_size=options.min_size,
                          neighbours=options.neighbours, radius=options.radius,
                          viewpoint=viewpoint, threads=options.threads)
        try:
            shapes = mesh(points, regions, method="surface", threads=options.threads).shapes
            faces = [shape.outlines for shape in shapes]
        except ValueError:  # No region covers an area
            faces = [[] for _ in range(len(regions))]
    labels = regions.labels.astype(np.int64) - 1
    is_own = records["is_own"]
    sums = Sums.of(points[is_own], labels[is_own], len(regions))
    ids = np.repeat(runs[:, 0], runs[:, 3]) << 32 | records["row"]
    return outlines.pack(faces) | {
        "labels": labels.astype(np.int32), "ids": ids, "is_own": is_own,
        "margin_ids": ids[~is_own], "margin_labels": labels[~is_own],
        "counts": sums.counts, "means": sums.means, "scatters": sums.scatters,
        "normals": regions.planes[:, :3], "sizes": regions.sizes,
        "box": np.array([points.min(axis=0), points.max(axis=0)])}


def find_overlaps(store: Store, number: int, neighbours: Sequence[tuple[int, int]],
                  first_piece: int) -> Arrays:
    """Compares a tile's labels with those that its neighbours gave its points. Each neighbour is
    given as (tile, number of its first piece). Returns the rows that `joining.join` takes."""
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
         tolerance: float) -> Arrays:
    """Unassigns the points that are beyond the tolerance of their joined region's plane."""
    records = _gather(store, runs)
    labels = np.where(records["is_own"], store.load("pieces", number, "labels")["labels"], -1)
    rows = np.flatnonzero(labels >= 0)
    offsets = records["point"][rows] - centres[labels[rows]]
    heights = np.einsum("ij,ij->i", offsets, normals[labels[rows]])
    is_near = np.abs(heights) <= tolerance
    labels[rows[~is_near]] = -1
    kept = labels[rows[is_near]]
    columns = np.ones(len(rows)), heights**2, *offsets.T
    return {"labels": labels, "rows": records["row"],
            "totals": np.column_stack([np.bincount(kept, column[is_near], len(centres))
                                       for column in columns])}


def describe(store: Store, number: int, regions: Sequence[tuple[Any, ...]], tolerance: float,
             system: _core.System) -> Arrays:
    """Returns the rows of the table of planes. Each region is given as its label, size, mean
    squared distance, centroid, normal, the (tile, piece) pairs that outline it, and whether a
    single piece has all its points."""
    @lru_cache(maxsize=16)
    def packed(tile: int) -> Arrays:
        return store.load("pieces", tile, "face_starts", "ring_starts", "corner_starts", "corners")

    scales = np.array([1, 1, system.z_scale])
    tiling = _load_tiling(store)
    rows = []
    for label, size, mean_square, centroid, normal, pieces, is_whole in regions:
        own = [(outlines.unpack(packed(tile), piece), tiling.cell_of(tile))
               for tile, piece in pieces]
        faces = ([outlines.lay_flat(face, centroid, normal) for face in own[0][0]] if is_whole
                 else outlines.unite(own, centroid, normal, tolerance))
        rows.append(_core.plane_row(label, size, mean_square, centroid / scales, normal,
                                    [[ring / scales for ring in face] for face in faces],
                                    system, None).encode())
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


def write(store: Store, number: int, path: Path, target: Path, compress: bool, options: Options,
          chunks: Sequence[tuple[Chunk, Sequence[tuple[int, int, int]]]]) -> Arrays:
    """Writes a labelled file, which stays in the store until all files are complete."""
    las = open_part(path, options).las()
    record = np.dtype([("point", f"V{las['point_bytes']}"), ("label", "<u4")])
    with whole_file(target) as temporary:
        with open(path, "rb") as source, open(temporary, "wb") as file:
            file.write(las["head"])
            source.seek(las["start"])
            for chunk, parts in chunks:
                records = np.empty(chunk.count, record)
                records["point"] = np.fromfile(source, record["point"], chunk.count)
                records["label"] = _labels_of(store, chunk, parts)
                file.write(records.view(np.uint8).data)
            file.write(las["tail"])
        if compress:
            with whole_file(temporary) as packed:
                _laz.compress(temporary, packed, target)
    return {}
