# SPDX-License-Identifier: BSD-3-Clause
"""Regions that keep their ids over many scans, and the map that they add up to."""
from __future__ import annotations

import inspect
import threading
import warnings
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _checks as check
from . import _core
from ._engine import mesh, segment
from ._results import Cloud, Floats, Labels, Mesh, Regions, counted


@dataclass(frozen=True, eq=False, repr=False)
class Map:
    """The planes that a Tracker has seen with poses, in the map's frame, by ascending id.

    ids, planes   (m,) and (m, 4): a x + b y + c z + d = 0, facing the side that was seen
    scans         In how many each was seen
    outlines      For each, as in a Shape. It is empty while too little of a plane has been seen
    mesh          An open Mesh of them all, whose label i + 1 is that of ids[i]
    """

    ids: Labels
    planes: Floats
    scans: Labels
    _points: Floats
    _labels: Labels
    _tolerance: float

    @cached_property
    def mesh(self) -> Mesh:
        if not len(self):
            raise ValueError("the map has no plane")
        made = mesh(self._points, self._labels, normals=self.planes[self._labels - 1, :3],
                    method="surface", tolerance=self._tolerance, sensor="none")
        return replace(made, regions=replace(made.regions, ids=self.ids))

    @cached_property
    def outlines(self) -> list[list[list[Floats]]]:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # An empty outline says that a plane has no face
            return [shape.outlines for shape in self.mesh.shapes] if len(self) else []

    def __len__(self) -> int:
        return len(self.ids)

    def __repr__(self) -> str:
        return f"<Map: {counted(len(self), 'plane')}>"


class Tracker:
    """Segments scan after scan, and gives each region the id that it had before.

        tracker = vsa_pcl.Tracker()              # Takes the keywords of `segment`
        for points, pose in scans:
            regions = tracker.update(points, pose=pose)
            print(regions.ids)
        vsa_pcl.write("map.ply", tracker.map.mesh)
    """

    def __init__(self, **keywords: Any) -> None:
        inspect.signature(segment).bind(None, **keywords)
        self._keywords = keywords
        self._engine = _core.Tracker()
        self._lock = threading.Lock()
        self._map: Map | None = None

    def update(self, points: Cloud | ArrayLike, pose: ArrayLike | None = None,
               **keywords: Any) -> Regions:
        """Returns the regions of the next scan, in its own coordinates, with their `ids`.

        pose       (4, 4), from these points to the map. Give one with every scan or with none.
                   Without, the sensor must move little from scan to scan
        keywords   Those of `segment` that change with the scan, such as `normals`

        Raises ValueError or TypeError for bad input, which leaves the tracks as they were.
        """
        matrix = None if pose is None else check.array("pose", pose).astype(np.float64)
        if matrix is not None and matrix.shape != (4, 4):
            raise ValueError(f"pose must be of shape (4, 4), not {matrix.shape}")
        if not isinstance(points, Cloud) and np.shape(points) == (0, 3):
            tracked = self.update(np.full((1, 3), np.nan), pose)  # A sensor may see nothing
            distances = None if tracked.distances is None else tracked.distances[:0]
            return replace(tracked, labels=tracked.labels[:0], distances=distances)
        with self._lock:
            regions: Regions
            regions, ids = self._engine.update(
                lambda start: segment(points, _start=start, **self._keywords | keywords), matrix)
            self._map = None
        return replace(regions, ids=ids)

    @property
    def map(self) -> Map:
        """Every plane so far. Later scans leave this Map as it is. Raises ValueError if the
        scans had no poses."""
        with self._lock:
            if self._map is None:
                self._map = Map(**self._engine.map())
            return self._map

    def reset(self) -> None:
        """Forgets all planes, as after a jump of the poses. Their ids are not used again."""
        with self._lock:
            self._engine.reset()
            self._map = None
