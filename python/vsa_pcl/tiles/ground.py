# SPDX-License-Identifier: BSD-3-Clause
"""Tells the buildings' points from the ground, tile by tile, where the files' classes don't."""
from __future__ import annotations

import math
from collections import Counter, defaultdict

import numpy as np
from numpy.typing import NDArray

from .. import _core
from .._engine import segment
from .._results import Cloud, Floats
from . import cadastre
from .cluster import Runner
from .joining import Numbers
from .sorting import BUILDING, GROUND, OTHER, UNKNOWN, Sorted, gather, load_tiling, sky_over
from .store import Arrays, Store
from .survey import Options

_MIN_VOTES = 20


def classify(store: Store, number: int, runs: Numbers, options: Options,
             system: _core.System) -> Arrays:
    """Keeps a tile's own points, each as a building's, as the ground or as neither. The `rim` is
    what it took for the ground in its margin."""
    records = gather(store, runs)
    box = cadastre.box_of(records["point"])
    records = records[records["class"] != OTHER]
    points, given = records["point"] / (1, 1, system.z_scale), records["class"]
    own, has_terrain = given, False
    if (given == UNKNOWN).any():
        regions = segment(Cloud(_core.classified_source(points, given, system)),
                          tolerance=options.tolerance, max_tolerance=options.max_tolerance,
                          min_size=options.min_size, viewpoint=sky_over(points),
                          threads=options.threads)
        found, has_terrain = _core.classify(regions._engine, regions.labels, options.ground,
                                            cadastre.load(store, number) or None)
        own = np.where(given == UNKNOWN, found, given).astype(np.uint8)
    is_own = records["is_own"]
    is_rim = ~is_own & (own == GROUND) & (given == UNKNOWN) & (GROUND not in given)
    return {"points": points[is_own], "classes": own[is_own], "rim": points[is_rim][::4],
            "has_terrain": np.array([has_terrain]), "box": np.array([box])}


def _keys(points: Floats) -> NDArray[np.void]:
    return np.ascontiguousarray(points).view("V24").ravel()


def compare(store: Store, number: int) -> Arrays:
    """For each neighbour: how many points of this tile's rim it takes for the ground too, and how
    many for a building."""
    rim = store.load("classify", number, "rim")["rim"]
    votes = []
    for other in load_tiling(store).tiles_in(cadastre.box_of(rim)) if len(rim) else ():
        if other != number and store.has("classify", other):
            theirs = store.load("classify", other, "points", "classes")
            is_near = np.isin(theirs["points"][:, 0], rim[:, 0])
            classes = theirs["classes"][is_near][np.isin(_keys(theirs["points"][is_near]),
                                                         _keys(rim))]
            votes.append((number, other, (classes == GROUND).sum(), (classes == BUILDING).sum()))
    return {"votes": np.array(votes, np.int64).reshape(-1, 4)}


def _find_roofs(votes: Numbers) -> frozenset[int]:
    """A tile that lies wholly on a large roof takes it for the ground. Such tiles agree among
    themselves, and those around them, which see the walls, disagree."""
    links = defaultdict(list)
    disputes = Counter[int]()
    for tile, other, agreeing, disagreeing in votes.tolist():
        if agreeing > max(disagreeing, _MIN_VOTES):
            links[tile].append(other)
        elif disagreeing > _MIN_VOTES:
            disputes[tile] += 1
    roofs, seen = set(), set()
    for start in disputes:
        group, pending = [], [start]
        while pending:
            if (tile := pending.pop()) not in seen:
                seen.add(tile)
                group.append(tile)
                pending += links[tile]
        # The disputes must go along its border. One tile in a sunken lane disputes the streets.
        if sum(disputes[tile] for tile in group) > math.sqrt(len(group)):
            roofs.update(group)
    return frozenset(roofs)


def find(survey: Sorted, system: _core.System, options: Options,
         runner: Runner) -> tuple[bool, frozenset[int]]:
    """Returns whether any tile has recognised its ground, and the tiles whose ground is a roof."""
    runner.run("classify", "Finding the ground", classify,
               {tile: [runs, options, system] for tile, runs in survey.runs.items()},
               survey.name_tile)
    if not survey.unclassified:
        return False, frozenset()
    runner.run("compare", "Checking the ground", compare, {tile: [] for tile in survey.runs},
               survey.name_tile)
    return (bool(runner.store.join("classify", survey.runs, "has_terrain").any()),
            _find_roofs(runner.store.join("compare", survey.runs, "votes")))
