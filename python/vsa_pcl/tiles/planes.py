# SPDX-License-Identifier: BSD-3-Clause
"""The job that finds regions. This process holds the pieces, but no points."""
from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from .. import _core
from .._results import Floats
from . import tasks
from .cluster import Runner
from .joining import CENTROID, NORMAL, TOLERANCE, Numbers
from .sorting import Sorted
from .store import Arrays
from .survey import TABLE_NAME, Options


@dataclass
class _Pieces:
    """The pieces of all tiles, ordered by tile. A *piece* is a region of a single tile."""

    tiles: Numbers
    numbers: Numbers  # The index within the tile
    sizes: Numbers  # The number of points, including those in the tile's margin
    roots: Numbers  # The first piece of the region to which each piece belongs
    centres: Floats  # A point on that region's plane
    normals: Floats
    tolerances: Floats


class _Job:
    def __init__(self, survey: Sorted, system: _core.System, options: Options,
                 runner: Runner) -> None:
        self.survey = survey
        self.runs = survey.runs
        self.system = system
        self.options = options
        self.runner = runner
        self.store = runner.store
        self.spans: dict[int, slice] = {}  # The index range of each tile's pieces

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
                         for tile, runs in self.runs.items()}, self.survey.name_tile)
        parts = [self.store.load("pieces", tile, "pieces")["pieces"] for tile in self.runs]
        lengths = [len(part) for part in parts]
        starts = np.cumsum([0, *lengths]).tolist()
        self.spans = dict(zip(self.runs, map(slice, starts, starts[1:])))

        self.runner.run("seams", "Comparing overlaps", tasks.find_overlaps, {
            tile: [[(other, self.spans[other].start) for other in others], self.spans[tile].start]
            for tile, others in self._find_neighbours().items()}, self.survey.name_tile)
        roots, joined = _core.join_pieces(np.concatenate(parts),
                                          self.store.join("seams", self.runs, "seams"))
        regions = joined[roots]
        return _Pieces(np.repeat(list(self.runs), lengths),
                       np.arange(len(roots)) - np.repeat(starts[:-1], lengths),
                       self.store.join("pieces", self.runs, "sizes"), roots.astype(np.int64),
                       regions[:, CENTROID], regions[:, NORMAL], regions[:, TOLERANCE])

    def trim(self, pieces: _Pieces) -> Floats:
        """Unassigns the points beyond the tolerance. Returns, at each region's first piece, the
        number of its points and the sums of their squared distances and of their offsets."""
        self.runner.run("trim", "Fitting to the planes", tasks.trim, {
            tile: [self.runs[tile], pieces.centres[span], pieces.normals[span],
                   pieces.tolerances[span]]
            for tile, span in self.spans.items()}, self.survey.name_tile)
        totals = np.zeros((len(pieces.roots), 5))
        np.add.at(totals, pieces.roots, self.store.join("trim", self.runs, "totals"))
        return totals

    def assign_labels(self, pieces: _Pieces, totals: Floats, min_size: int) -> Numbers:
        """Numbers the regions by descending size, and stores the labels of each tile's pieces.
        Returns the first piece of each region, in that order."""
        sizes = totals[:, 0]
        kept = np.flatnonzero((sizes >= min_size) & (sizes <= (self.options.max_size or np.inf)))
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
                         is_whole, pieces.tolerances[root]))
        self.runner.run("table", "Uniting outlines", tasks.describe, {
            tile: [rows, self.system] for tile, rows in of_tile.items()}, self.survey.name_tile)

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
        for number, chunk in enumerate(self.survey.chunks):
            of_file[chunk.file].append((chunk, parts[number]))
        files = self.survey.files
        targets = [self.store.path("write", number, ".out") for number in range(len(files))]
        self.runner.run("write", "Writing files", tasks.write, {
            number: [file, self.survey.paths[number], targets[number], self.options,
                     of_file[number]] for number, file in enumerate(files)},
            lambda number: str(files[number].path))
        return targets


def run(survey: Sorted, system: _core.System, options: Options,
        runner: Runner) -> tuple[dict[str, Path], dict[str, Any]]:
    """Returns the outputs in the store by their names, and the report's own keys."""
    job = _Job(survey, system, options, runner)
    pieces = job.find_pieces()
    totals = job.trim(pieces)
    min_size = options.min_size or int(runner.store.join("pieces", survey.runs, "min_size").min())
    regions = job.assign_labels(pieces, totals, min_size)
    table = runner.store.folder / TABLE_NAME
    job.write_table(pieces, totals, regions, table)
    outputs = dict(zip((file.path.name for file in survey.files), job.write_files()))

    tolerances = pieces.tolerances[regions] if len(regions) else [options.tolerance or 0]
    labelled = int(totals[regions, 0].sum())
    chosen = f"{np.min(tolerances):.3g} to {np.max(tolerances):.3g} (chosen)"
    print(f"Method:   tolerance {chosen if options.tolerance is None else f'{options.tolerance:g}'}"
          f", smallest region {min_size}{'' if options.min_size else ' (chosen)'}\n"
          f"Regions:  {len(regions)}, with "
          f"{labelled / sum(file.points for file in survey.files):.1%} of the points")
    return outputs | {TABLE_NAME: table}, {
        "labelled": labelled, "regions": len(regions),
        "settings": {"tolerance": options.tolerance or float(np.max(tolerances)),
                     "min_size": min_size}}
