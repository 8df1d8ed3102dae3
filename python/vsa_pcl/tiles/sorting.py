# SPDX-License-Identifier: BSD-3-Clause
"""The first stages of every job, which sort the files' points into tiles.

A *run* is a row (chunk, tile, start, count). It says that `count` points, from position `start` in
the chunk's scatter file, lie in the tile or its margin. A tile's points are its runs in chunk
order.
"""
from __future__ import annotations

from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _checks as check
from .. import _laz
from .._files import whole_file
from .._results import Floats
from .cluster import Runner
from .joining import Numbers
from .store import Arrays, Store
from .survey import Chunk, File, Options, cut_into_chunks, open_part
from .tiling import Tiling, plan_tiles

# The classes of the ASPRS. In the store, OTHER is known to be neither the ground nor a building.
UNKNOWN, GROUND, OTHER, BUILDING = 1, 2, 3, 6
_SCATTERED = np.dtype([("point", "<f8", 3), ("row", "<u4"), ("is_own", "?"), ("class", "u1")])
_SAMPLES_PER_TILE = 2000
_MAX_SAMPLES = 4_000_000


@dataclass(frozen=True)
class Part:
    """A chunk, and where it can be read without decompressing."""

    file: File
    path: Path
    chunk: Chunk

    def read(self, options: Options) -> tuple[Floats, NDArray[np.uint8]]:
        """Returns the points with z in the unit of x and y, or NaN, and their classes."""
        with self.file.unchanged():
            source = open_part(self.path, options, self.chunk.first, self.chunk.count)
        points = source.used_points()
        classes = source.fields()["classification"].ravel().astype(np.uint8)
        if options.method == "building" and options.classes is not None:
            is_used = np.isfinite(points[:, 0])
            is_ground = ~is_used & (classes == GROUND)
            points[is_ground] = source.points()[is_ground] * (1, 1, source.system.z_scale)
        return points, classes


def unpack(store: Store, number: int, file: File) -> Arrays:
    """Decompresses a LAZ file to LAS, because the job needs fast random access."""
    with whole_file(store.path("unpack", number, ".las")) as temporary, file.unchanged():
        _laz.decompress(file.path, temporary)
    return {}


def sample(store: Store, number: int, part: Part, options: Options, stride: float) -> Arrays:
    points, classes = part.read(options)
    is_used = np.isfinite(points).all(axis=1)
    # The sample is random, because every nth point could lie on one scan line.
    is_picked = is_used & (np.random.default_rng(number).random(len(points)) * stride < 1)
    return {"places": points[is_picked, :2], "classes": np.unique(classes[is_used])}


def load_tiling(store: Store) -> Tiling:
    return Tiling(**store.load("plan", 0, "axes", "cuts", "margins", "spacings"))


def _meanings(own: set[int], survey: set[int], options: Options) -> NDArray[np.uint8]:
    """What each class means for buildings, in a file and a survey that have these classes."""
    if options.classes is not None:
        takes_ground = bool({"2", "all"} & set(check.words(options.classes)))
        rest = UNKNOWN if takes_ground else BUILDING
    elif BUILDING not in survey or own <= {0, UNKNOWN}:
        rest = UNKNOWN
    else:
        rest = OTHER if GROUND in survey else GROUND
    meanings = np.full(256, rest, np.uint8)
    meanings[[GROUND, BUILDING]] = GROUND, BUILDING
    return meanings


def scatter(store: Store, number: int, part: Part, options: Options,
            meanings: NDArray[np.uint8]) -> Arrays:
    tiling = load_tiling(store)
    points, classes = part.read(options)
    classes = meanings[classes]
    runs, start = [], 0
    with whole_file(store.path("scatter", number, ".bin")) as temporary:
        with open(temporary, "wb") as file:
            for tile, rows, is_own in tiling.distribute(points):
                records = np.empty(len(rows), _SCATTERED)
                records["point"], records["class"] = points[rows], classes[rows]
                records["row"], records["is_own"] = rows, is_own
                file.write(records.data)
                runs.append((number, tile, start, len(rows)))
                start += len(rows)
    return {"runs": np.array(runs, np.int64).reshape(-1, 4)}


def gather(store: Store, runs: Numbers) -> NDArray[Any]:
    return np.concatenate([np.fromfile(store.path("scatter", chunk, ".bin"), _SCATTERED, count,
                                       offset=start * _SCATTERED.itemsize)
                           for chunk, _, start, count in runs.tolist()])


def sky_over(points: Floats) -> Floats:
    """Returns a viewpoint far above the points, which orients normals upwards."""
    low, high = points.min(axis=0), points.max(axis=0)
    sky: Floats = (low + high) / 2 + (0, 0, 100 * np.linalg.norm(high - low))
    return sky


class Sorted:
    """A survey whose points lie in the store, by tile."""

    def __init__(self, files: list[File], options: Options, runner: Runner) -> None:
        store = runner.store
        self.files = files
        self.paths = [store.path("unpack", number, ".las") if file.is_compressed else file.path
                      for number, file in enumerate(files)]
        self.chunks = cut_into_chunks(files, options.tile_points)
        runner.run("unpack", "Unpacking LAZ", unpack,
                   {n: [file] for n, file in enumerate(files) if file.is_compressed},
                   lambda number: str(files[number].path))
        jobs = {number: [Part(files[chunk.file], self.paths[chunk.file], chunk), options]
                for number, chunk in enumerate(self.chunks)}
        stride = max(1, options.tile_points / _SAMPLES_PER_TILE,
                     sum(file.points for file in files) / _MAX_SAMPLES)
        runner.run("sample", "Sampling", sample,
                   {number: [*job, stride] for number, job in jobs.items()}, self._name_chunk)
        classes: list[set[int]] = [set() for _ in files]
        for number, chunk in enumerate(self.chunks):
            classes[chunk.file].update(store.load("sample", number, "classes")["classes"].tolist())
        self.classes = set[int]().union(*classes)
        meanings = [_meanings(own, self.classes, options) for own in classes]
        self.unclassified = [file for file, own, meaning in zip(files, classes, meanings)
                             if UNKNOWN in meaning[list(own)]]
        if not store.has("plan", 0):
            store.save("plan", 0, asdict(plan_tiles(store.join("sample", jobs, "places"), stride,
                                                    options.tile_points, options.min_size or 0)))
        runner.run("scatter", "Sorting into tiles", scatter,
                   {number: [*job, meanings[self.chunks[number].file]]
                    for number, job in jobs.items()}, self._name_chunk)

        runs = store.join("scatter", jobs, "runs")
        if len(runs) == 0:
            raise ValueError("every point is withheld, noise or of a class that is not chosen")
        runs = runs[np.argsort(runs[:, 1], kind="stable")]
        tiles, starts = np.unique(runs[:, 1], return_index=True)
        self.runs: dict[int, Numbers] = dict(zip(tiles.tolist(), np.split(runs, starts[1:])))

    def _name_chunk(self, number: int) -> str:
        return str(self.files[self.chunks[number].file].path)

    def name_tile(self, tile: int) -> str:
        """For a message."""
        chunks = self.runs[tile][:, 0].tolist() if tile in self.runs else []
        names = sorted({self.files[self.chunks[chunk].file].path.name for chunk in chunks})
        return f"tile {tile}" + (f", with points of {', '.join(names[:4])}" if names else "")
