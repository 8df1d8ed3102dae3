# SPDX-License-Identifier: BSD-3-Clause
"""The stages of a job, in order. This process holds the tiles and the pieces, but no points."""
from __future__ import annotations

import json
import shutil
import sys
from collections import defaultdict
from dataclasses import asdict, dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import Any, Sequence

import numpy as np

from .. import _core
from .._files import whole_file
from .._results import Floats, counted
from . import tasks
from .cluster import Runner, connect
from .joining import Numbers, Sums, join
from .store import Arrays, Store, claimed
from .survey import TABLE_NAME, File, Options, cut_into_chunks, name_job, open_survey
from .tiling import plan_tiles

_WORK_PREFIX = ".vsa_pcl_tiles-"
_SAMPLES_PER_TILE = 2000
_MAX_SAMPLES = 4_000_000
_TILES_TO_CHOOSE_ON = 8


@dataclass
class _Pieces:
    """The pieces of all tiles, ordered by tile. A *piece* is a region of a single tile."""

    tiles: Numbers
    numbers: Numbers  # The index within the tile
    sizes: Numbers  # The number of points, including those in the tile's margin
    roots: Numbers  # The first piece of the region to which each piece belongs
    centres: Floats  # A point on that region's plane
    normals: Floats


class _Job:
    def __init__(self, files: list[File], system: _core.System, options: Options,
                 runner: Runner) -> None:
        self.files = files
        self.system = system
        self.options = options
        self.runner = runner
        self.store = runner.store
        self.chunks = cut_into_chunks(files, options.tile_points)
        self.paths = [self.store.path("unpack", number, ".las") if file.is_compressed else file.path
                      for number, file in enumerate(files)]
        self.runs: dict[int, Numbers] = {}  # Each tile's runs, which tasks.py defines
        self.spans: dict[int, slice] = {}  # The index range of each tile's pieces

    def _join(self, stage: str, numbers: Any, name: str) -> Any:
        return np.concatenate([self.store.load(stage, number, name)[name] for number in numbers])

    def distribute(self) -> None:
        """Plans the tiles, and sorts the points of each chunk by tile."""
        self.runner.run("unpack", "Unpacking LAZ", tasks.unpack,
                        {n: [file.path] for n, file in enumerate(self.files) if file.is_compressed})
        jobs = {number: [self.paths[chunk.file], chunk, self.options]
                for number, chunk in enumerate(self.chunks)}
        stride = max(1, self.options.tile_points / _SAMPLES_PER_TILE,
                     sum(file.points for file in self.files) / _MAX_SAMPLES)
        self.runner.run("sample", "Sampling", tasks.sample,
                        {number: [*job, stride] for number, job in jobs.items()})
        if not self.store.has("plan", 0):
            tiling = plan_tiles(self._join("sample", jobs, "places"), stride,
                                self.options.tile_points, self.options.min_size or 0)
            self.store.save("plan", 0, asdict(tiling))
        self.runner.run("scatter", "Sorting into tiles", tasks.scatter, jobs)
        runs = self._join("scatter", jobs, "runs")
        if len(runs) == 0:
            raise ValueError("every point is withheld, noise or of a class that is not chosen")
        runs = runs[np.argsort(runs[:, 1], kind="stable")]
        tiles, starts = np.unique(runs[:, 1], return_index=True)
        self.runs = dict(zip(tiles.tolist(), np.split(runs, starts[1:])))

    def choose_settings(self) -> None:
        if self.options.tolerance and self.options.min_size:
            return
        tiles = list(self.runs)[::1 + (len(self.runs) - 1) // _TILES_TO_CHOOSE_ON]
        self.runner.run("choose", "Choosing settings", tasks.choose,
                        {tile: [self.runs[tile], self.options] for tile in tiles})
        tolerance, min_size = np.median(self._join("choose", tiles, "chosen"), axis=0)
        self.options = replace(
            self.options, tolerance=self.options.tolerance or float(f"{tolerance:.3g}"),
            min_size=self.options.min_size or min(int(min_size), self.options.max_size or 2**31))

    @property
    def tolerance(self) -> float:
        assert self.options.tolerance is not None
        return self.options.tolerance

    def _find_neighbours(self) -> dict[int, list[int]]:
        """Returns the tiles that may share points with each tile. Such tiles share a chunk, and
        their bounding boxes overlap."""
        of_chunk = defaultdict(list)
        for tile, runs in self.runs.items():
            for chunk in runs[:, 0].tolist():
                of_chunk[chunk].append(tile)
        boxes = {tile: self.store.load("pieces", tile, "box")["box"] for tile in self.runs}
        return {tile: [other for other in sorted({t for c in runs[:, 0] for t in of_chunk[c]})
                       if other != tile and (boxes[tile][0] <= boxes[other][1]).all()
                       and (boxes[other][0] <= boxes[tile][1]).all()]
                for tile, runs in self.runs.items()}

    def find_pieces(self) -> _Pieces:
        self.runner.run("pieces", "Segmenting tiles", tasks.find_pieces,
                        {tile: [runs, self.options, self.system.z_scale]
                         for tile, runs in self.runs.items()})
        names = "counts", "means", "scatters", "normals", "sizes"
        parts = [self.store.load("pieces", tile, *names) for tile in self.runs]
        found = {name: np.concatenate([part[name] for part in parts]) for name in names}
        lengths = [len(part["counts"]) for part in parts]
        starts = np.cumsum([0, *lengths]).tolist()
        self.spans = dict(zip(self.runs, map(slice, starts, starts[1:])))

        self.runner.run("seams", "Comparing overlaps", tasks.find_overlaps, {
            tile: [[(other, self.spans[other].start) for other in others], self.spans[tile].start]
            for tile, others in self._find_neighbours().items()})
        sums = Sums(found["counts"], found["means"], found["scatters"])
        roots, normals = join(sums, found["normals"], self._join("seams", self.runs, "seams"),
                              self.tolerance)
        return _Pieces(np.repeat(list(self.runs), lengths),
                       np.arange(len(roots)) - np.repeat(starts[:-1], lengths),
                       found["sizes"], roots, sums.means[roots], normals)

    def trim(self, pieces: _Pieces) -> Floats:
        """Unassigns the points beyond the tolerance. Returns, at each region's first piece, the
        number of its points and the sums of their squared distances and of their offsets."""
        self.runner.run("trim", "Fitting to the planes", tasks.trim, {
            tile: [self.runs[tile], pieces.centres[span], pieces.normals[span], self.tolerance]
            for tile, span in self.spans.items()})
        totals = np.zeros((len(pieces.roots), 5))
        np.add.at(totals, pieces.roots, self._join("trim", self.runs, "totals"))
        return totals

    def assign_labels(self, pieces: _Pieces, totals: Floats) -> Numbers:
        """Numbers the regions by descending size, and stores the labels of each tile's pieces.
        Returns the first piece of each region, in that order."""
        sizes = totals[:, 0]
        kept = np.flatnonzero((sizes >= (self.options.min_size or 1))
                              & (sizes <= (self.options.max_size or np.inf)))
        kept = kept[np.argsort(-sizes[kept], kind="stable")]
        names = np.zeros(len(sizes), np.uint32)
        names[kept] = np.arange(1, len(kept) + 1)
        for tile, span in self.spans.items():
            self.store.save("names", tile, {"names": names[pieces.roots[span]]})
        return kept

    def write_table(self, pieces: _Pieces, totals: Floats, regions: Numbers, path: Path) -> None:
        # If each piece's size is within this fraction of its region's, one gives the whole outline.
        same = 0.02
        order = np.lexsort((-pieces.sizes.astype(np.int64), pieces.roots))
        starts = np.searchsorted(pieces.roots[order], np.arange(len(order) + 1))
        of_tile: dict[int, list[Any]] = defaultdict(list)
        places = []
        for label, root in enumerate(regions.tolist(), 1):
            size, squares, *offset = totals[root]
            own = order[starts[root]:starts[root + 1]]
            # With their margins, the pieces of a large region add up to more points than it has.
            is_whole = (abs(pieces.sizes[own] - size) <= same * size).all()
            own = own[:1] if is_whole else own
            normal, shift = pieces.normals[root], np.array(offset) / size
            tile = int(pieces.tiles[own[0]])
            rows = of_tile[tile]
            places.append((tile, len(rows)))
            rows.append((label, int(size), squares / size,
                         pieces.centres[root] + shift - (shift @ normal) * normal, normal,
                         sorted(zip(pieces.tiles[own].tolist(), pieces.numbers[own].tolist())),
                         is_whole))
        self.runner.run("table", "Uniting outlines", tasks.describe, {
            tile: [rows, self.tolerance, self.system] for tile, rows in of_tile.items()})

        @lru_cache(maxsize=None)
        def rows_of(tile: int) -> Arrays:
            return self.store.load("table", tile)

        with open(path, "wb") as file:
            file.write(_core.plane_header().encode())
            for tile, row in places:
                first, last = rows_of(tile)["starts"][row:row + 2]
                file.write(rows_of(tile)["text"][first:last].data)

    def write_files(self) -> list[Path]:
        parts = defaultdict(list)
        for tile, runs in self.runs.items():
            for (chunk, _, _, count), end in zip(runs.tolist(), np.cumsum(runs[:, 3]).tolist()):
                parts[chunk].append((tile, end - count, count))
        of_file = defaultdict(list)
        for number, chunk in enumerate(self.chunks):
            of_file[chunk.file].append((chunk, parts[number]))
        targets = [self.store.path("write", number, ".out") for number in range(len(self.files))]
        self.runner.run("write", "Writing files", tasks.write, {
            number: [self.paths[number], targets[number], file.is_compressed, self.options,
                     of_file[number]] for number, file in enumerate(self.files)})
        return targets


def _summarise(job: _Job, totals: Floats, asked: Options) -> dict[str, Any]:
    used = job.options
    points, labelled = sum(file.points for file in job.files), int(totals[:, 0].sum())
    print(f"Read:     {counted(points, 'point')} from {counted(len(job.files), 'file')}, "
          f"in {counted(len(job.runs), 'tile')}\n"
          f"Method:   tolerance {used.tolerance:g}{'' if asked.tolerance else ' (chosen)'}, "
          f"smallest region {used.min_size}{'' if asked.min_size else ' (chosen)'}\n"
          f"Regions:  {len(totals)}, with {labelled / points:.1%} of the points")
    horizontal, vertical = job.system.state[:2]
    if job.system.z_scale != 1:
        print(f"Units:    x and y in {horizontal}, z in {vertical}; coordinates keep their units, "
              f"and all measurements are in {horizontal}")
    return {"version": 1, "inputs": [file.path.name for file in job.files], "points": points,
            "labelled": labelled, "regions": len(totals), "tiles": len(job.runs),
            "units": {"xy": horizontal, "z": vertical}, "settings": asdict(used),
            "seconds": job.runner.seconds}


def _publish(written: list[Path], job: _Job, folder: Path) -> None:
    """Moves the outputs into place. An earlier result is not touched before this. A file that is
    missing from the store was already moved by an interrupted run."""
    for path, file in zip(written, job.files):
        if path.exists():
            path.replace(folder / file.path.name)
    (job.store.folder / TABLE_NAME).replace(folder / TABLE_NAME)


def run(inputs: Sequence[Path], folder: Path, options: Options, workers: int | None = None,
        scheduler: str | None = None, report: Path | None = None) -> None:
    files, system = open_survey(inputs, folder, options, report)
    store = Store(folder.resolve() / (_WORK_PREFIX + name_job(files, options)))
    with claimed(folder):
        store.folder.mkdir(exist_ok=True)
        with connect(workers, scheduler, str(store.folder)) as client:
            job = _Job(files, system, options, Runner(client, store))
            job.distribute()
            job.choose_settings()
            pieces = job.find_pieces()
            totals = job.trim(pieces)
            regions = job.assign_labels(pieces, totals)
            job.write_table(pieces, totals, regions, store.folder / TABLE_NAME)
            written = job.write_files()
        _publish(written, job, folder)
        summary = _summarise(job, totals[regions], options)
        if report is not None:
            with whole_file(report) as temporary:
                temporary.write_text(json.dumps(summary, indent=2) + "\n")
        shutil.rmtree(store.folder, ignore_errors=True)
    for other in folder.glob(_WORK_PREFIX + "*"):
        print(f"Warning: {other} belongs to an unfinished job with other files or options; delete "
              "it unless you will resume that job", file=sys.stderr)
    print(f"Wrote:    {counted(len(files), 'file')} and {TABLE_NAME} in {folder}")
