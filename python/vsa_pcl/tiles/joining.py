# SPDX-License-Identifier: BSD-3-Clause
"""Merges pieces across the tile boundaries, with a union-find. A *piece* is a region of a single
tile. Only the pieces' moments are needed, not their points."""
from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .._results import Floats

Numbers = NDArray[np.int64]

# Two pieces are candidates for a merge if they share this fraction of the points that either has in
# the overlap of their tiles, and at least this many points.
_MIN_SHARED_FRACTION = 0.3
_MIN_SHARED_POINTS = 3
# In tolerances: the RMS distance that the joint plane may add to either piece, and the limit on the
# resulting RMS distance.
_MAX_ADDED = 0.25
_MAX_RMS = 0.35


@dataclass
class Sums:
    """The moments of each piece's points. The scatter matrices are centred on the means, which
    avoids catastrophic cancellation at map coordinates."""

    counts: Numbers
    means: Floats
    scatters: Floats

    @staticmethod
    def of(points: Floats, labels: Numbers, count: int) -> Sums:
        """Sums the points by label. Labels count from 0, and negative ones are skipped."""
        points, labels = points[labels >= 0], labels[labels >= 0]
        counts = np.bincount(labels, minlength=count)
        means = np.zeros((count, 3))
        scatters = np.zeros((count, 3, 3))
        origin = points[0] if len(points) else np.zeros(3)
        for axis in range(3):
            means[:, axis] = np.bincount(labels, points[:, axis] - origin[axis], count)
        means = means / np.maximum(counts, 1)[:, None] + origin
        offsets = points - means[labels]
        for a in range(3):
            for b in range(a + 1):
                scatters[:, a, b] = np.bincount(labels, offsets[:, a] * offsets[:, b], count)
                scatters[:, b, a] = scatters[:, a, b]
        return Sums(counts, means, scatters)

    def merged(self, a: int, b: int) -> tuple[int, Floats, Floats]:
        count = self.counts[a] + self.counts[b]
        step = self.means[b] - self.means[a]
        share = self.counts[b] / count
        return count, self.means[a] + share * step, (
            self.scatters[a] + self.scatters[b] + self.counts[a] * share * np.outer(step, step))

    def mean_square(self, piece: int, normal: Floats, through: Floats) -> float:
        """Returns the mean squared distance of a piece's points from a plane."""
        return float(normal @ self.scatters[piece] @ normal / self.counts[piece]
                     + (normal @ (self.means[piece] - through)) ** 2)


def _fit_normal(scatters: Floats) -> Floats:
    normals: Floats = np.linalg.eigh(scatters)[1][..., 0]
    return normals


def _try_to_merge(sums: Sums, a: int, b: int, tolerance: float) -> bool:
    count, mean, scatter = sums.merged(a, b)
    normal = _fit_normal(scatter)
    for piece in a, b:
        own = sums.mean_square(piece, _fit_normal(sums.scatters[piece]), sums.means[piece])
        # A small piece overfits its own plane, and a piece that is already rough may stay so.
        limit = min(max(own, (_MAX_ADDED * tolerance) ** 2) + (_MAX_ADDED * tolerance) ** 2,
                    max(1.1 * own, (_MAX_RMS * tolerance) ** 2))
        if sums.mean_square(piece, normal, mean) > limit:
            return False
    sums.counts[a], sums.means[a], sums.scatters[a] = count, mean, scatter
    return True


def join(sums: Sums, normals: Floats, overlaps: Numbers,
         tolerance: float) -> tuple[Numbers, Floats]:
    """Returns, for each piece, the first piece of its region and that region's normal. In `sums`,
    the first piece then has the moments of the whole region.

    Each row of `overlaps` has five numbers: a piece a, a piece b of another tile, and, among the
    points of b's tile that lie in the margin of a's, how many belong to both, to a and to b.
    """
    normal_sums = normals * sums.counts[:, None]
    roots = np.arange(len(normals))
    is_joined = np.zeros(len(normals), bool)

    def find(piece: int) -> int:
        while roots[piece] != piece:
            roots[piece] = roots[roots[piece]]
            piece = roots[piece]
        return int(piece)

    shared = overlaps[:, 2]
    overlaps = overlaps[(shared >= _MIN_SHARED_POINTS)
                        & (shared >= _MIN_SHARED_FRACTION * overlaps[:, 3:].min(axis=1))
                        & (sums.counts[overlaps[:, 0]] > 0)]
    for one, other in overlaps[np.argsort(-overlaps[:, 2], kind="stable"), :2].tolist():
        a, b = sorted((find(one), find(other)))
        if a != b and _try_to_merge(sums, a, b, tolerance):
            roots[b] = a
            normal_sums[a] += normal_sums[b]
            is_joined[a] = True

    # An unmerged piece keeps its normal. That was fitted to its points in the margin too, which may
    # be most of them.
    result = normals.copy()
    fitted = _fit_normal(sums.scatters[is_joined])
    result[is_joined] = np.where((fitted * normal_sums[is_joined]).sum(axis=1)[:, None] < 0,
                                 -fitted, fitted)
    roots = np.array([find(piece) for piece in range(len(roots))], np.int64)
    return roots, result[roots]
