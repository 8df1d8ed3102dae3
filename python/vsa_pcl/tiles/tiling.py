# SPDX-License-Identifier: BSD-3-Clause
"""Divides a survey into tiles with about equally many points, using only a sample of them."""
from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Iterator

import numpy as np
from numpy.typing import NDArray

from .._results import Floats

Rows = NDArray[np.int64]


def _distances(places: Floats, cell: Floats) -> Floats:
    """How far each place is beyond a cell along x or y, or how far inside it, as a negative."""
    distances: Floats = np.maximum(cell[0] - places, places - cell[1]).max(axis=1)
    return distances


@dataclass(frozen=True)
class Tiling:
    """An implicit k-d tree in x and y. The node for the tiles in [first, last) splits at
    `middle = (first + last) // 2`: the tiles from `middle` on lie beyond `cuts[middle]` along
    `axes[middle]`."""

    axes: Rows
    cuts: Floats
    margins: Floats  # For each tile
    spacings: Floats

    def __len__(self) -> int:
        return len(self.cuts)

    def cell_of(self, tile: int) -> Floats:
        """Returns a tile's minimum and maximum x and y, which may be infinite."""
        cell = np.array([[-np.inf] * 2, [np.inf] * 2])
        first, last = 0, len(self)
        while last - first > 1:
            middle = (first + last) // 2
            cell[int(tile < middle), self.axes[middle]] = self.cuts[middle]
            first, last = (first, middle) if tile < middle else (middle, last)
        return cell

    def tiles_in(self, box: Floats) -> Iterator[int]:
        """Yields the tiles that a box, as its minimum and maximum, reaches into."""
        stack = [(0, len(self))]
        while stack:
            first, last = stack.pop()
            middle = (first + last) // 2
            if last - first == 1:
                yield first
                continue
            low, high = box[:, self.axes[middle]] - self.cuts[middle]
            stack += [(middle, last)] * bool(high >= 0) + [(first, middle)] * bool(low < 0)

    def distribute(self, points: Floats) -> Iterator[tuple[int, Rows, NDArray[np.bool_]]]:
        """Yields each tile that gets points, the rows within it or its margin, and a mask of those
        that lie within the tile itself."""
        rows = np.flatnonzero(np.isfinite(points).all(axis=1))
        stack = [(0, len(self), rows, np.ones(len(rows), bool))]
        while stack:
            first, last, rows, is_own = stack.pop()
            if len(rows) > 0 and last - first == 1:
                is_near = _distances(points[rows, :2], self.cell_of(first)) <= self.margins[first]
                if is_near.any():
                    yield first, rows[is_near], is_own[is_near]
            elif len(rows) > 0:
                middle = (first + last) // 2
                beyond = points[rows, self.axes[middle]] - self.cuts[middle]
                high = beyond >= -self.margins[middle:last].max()
                low = beyond < self.margins[first:middle].max()
                stack.append((middle, last, rows[high], (is_own & (beyond >= 0))[high]))
                stack.append((first, middle, rows[low], (is_own & (beyond < 0))[low]))


def measure_spacing(sample: Floats, stride: float) -> float:
    """Estimates the median point spacing in x and y, from a sample of one point in `stride`."""
    nearest = min(16, len(sample) - 1)
    places = sample[::1 + len(sample) // 100]
    reaches = [np.partition(((sample - place) ** 2).sum(axis=1), nearest)[nearest]
               for place in places]
    return math.sqrt(math.pi * np.median(reaches) / max(nearest, 1) / stride)


def _limit_margins(tiling: Tiling, sample: Floats, most: int) -> None:
    """The wide margin of a sparse tile must not take in more of a dense one than a tile holds."""
    usual = np.median(tiling.margins)
    for tile in np.flatnonzero(tiling.margins > 2 * usual):
        beyond = _distances(sample, tiling.cell_of(int(tile)))
        beyond = beyond[(beyond > 0) & (beyond < tiling.margins[tile])]
        if len(beyond) > most:
            tiling.margins[tile] = np.partition(beyond, most)[most]


def plan_tiles(sample: Floats, stride: float, tile_points: int, min_size: int) -> Tiling:
    """Builds the tiling from the x and y of one point in `stride`."""
    count = math.ceil(len(sample) * stride / tile_points) or 1
    axes, cuts = np.zeros(count, np.int64), np.zeros(count)
    spacings = np.zeros(count)
    stack = [(0, count, sample)]
    while stack:
        first, last, places = stack.pop()
        if last - first == 1 and len(places) > 1:
            spacings[first] = measure_spacing(places, stride)
        elif last - first > 1 and len(places) > 0:
            middle = (first + last) // 2
            low, high = np.quantile(places, (0.05, 0.95), axis=0)
            axis = axes[middle] = np.argmax(high - low)
            cuts[middle] = np.quantile(places[:, axis], (middle - first) / (last - first))
            is_low = places[:, axis] < cuts[middle]
            stack += [(first, middle, places[is_low]), (middle, last, places[~is_low])]
    # The margin, in spacings, is wide enough for the smallest region, and for most roofs to lie
    # entirely within one tile.
    width = min(max(20, 2 * math.sqrt(min_size)), math.sqrt(tile_points) / 4)
    spacings[spacings == 0] = spacings.max() or 1
    tiling = Tiling(axes, cuts, width * spacings, spacings)
    _limit_margins(tiling, sample, round(tile_points / stride))
    return tiling
