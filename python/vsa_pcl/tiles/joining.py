# SPDX-License-Identifier: BSD-3-Clause
"""Joins the regions of all tiles, its *pieces*, across the seams. Only their sums are needed."""
from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .._results import Floats

Numbers = NDArray[np.int64]

# Two pieces are one if they share this much of what either has on their seam, and so many points.
_LEAST_SHARE = 0.3
_FEWEST_SHARED = 3
# In tolerances: a joint plane may add this RMS distance to either side, but not beyond the second.
_MOST_ADDED = 0.25
_MOST_ROUGH = 0.35


@dataclass
class Sums:
    """Of the points of each piece. They are about its mean, so map coordinates cancel nothing."""

    counts: Numbers
    means: Floats
    scatters: Floats

    @staticmethod
    def of(points: Floats, labels: Numbers, count: int) -> Sums:
        """The labels count from 0, and negative ones have no piece."""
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
        """Of the distances of its points from a plane."""
        return float(normal @ self.scatters[piece] @ normal / self.counts[piece]
                     + (normal @ (self.means[piece] - through)) ** 2)


def _thinnest(scatters: Floats) -> Floats:
    normals: Floats = np.linalg.eigh(scatters)[1][..., 0]
    return normals


def _try_to_merge(sums: Sums, a: int, b: int, tolerance: float) -> bool:
    count, mean, scatter = sums.merged(a, b)
    normal = _thinnest(scatter)
    for piece in a, b:
        own = sums.mean_square(piece, _thinnest(sums.scatters[piece]), sums.means[piece])
        # A few points fit their own plane too well, and one that is rough already may stay so.
        most = min(max(own, (_MOST_ADDED * tolerance) ** 2) + (_MOST_ADDED * tolerance) ** 2,
                   max(1.1 * own, (_MOST_ROUGH * tolerance) ** 2))
        if sums.mean_square(piece, normal, mean) > most:
            return False
    sums.counts[a], sums.means[a], sums.scatters[a] = count, mean, scatter
    return True


def join(sums: Sums, normals: Floats, seams: Numbers, tolerance: float) -> tuple[Numbers, Floats]:
    """Returns for each piece the first of its region, and that region's normal. That piece then has
    the region's sums.

    Each row of `seams` has a piece, a piece of another tile, how many points of that tile they
    share, and how many of those points have the first piece, and the second.
    """
    fronts = normals * sums.counts[:, None]
    roots = np.arange(len(normals))
    is_joined = np.zeros(len(normals), bool)

    def find(piece: int) -> int:
        while roots[piece] != piece:
            roots[piece] = roots[roots[piece]]
            piece = roots[piece]
        return int(piece)

    shared = seams[:, 2]
    seams = seams[(shared >= _FEWEST_SHARED) & (shared >= _LEAST_SHARE * seams[:, 3:].min(axis=1))
                  & (sums.counts[seams[:, 0]] > 0)]
    for one, other in seams[np.argsort(-seams[:, 2], kind="stable"), :2].tolist():
        a, b = sorted((find(one), find(other)))
        if a != b and _try_to_merge(sums, a, b, tolerance):
            roots[b] = a
            fronts[a] += fronts[b]
            is_joined[a] = True

    # A piece that stays alone has its plane from its margin too, which may be most of it.
    result = normals.copy()
    fitted = _thinnest(sums.scatters[is_joined])
    result[is_joined] = np.where((fitted * fronts[is_joined]).sum(axis=1)[:, None] < 0,
                                 -fitted, fitted)
    roots = np.array([find(piece) for piece in range(len(roots))], np.int64)
    return roots, result[roots]
