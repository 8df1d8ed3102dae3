# SPDX-License-Identifier: BSD-3-Clause
"""The job of -method building. Each building belongs to one tile, and is made from its own points
and the ground around it alone. So it does not depend on the files or on the tiles."""
from __future__ import annotations

import json
import pickle
import shutil
import sys
import warnings
from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from .. import _core
from .._engine import mesh, segment
from .._files import whole_file
from .._footprints import Cadastre, Footprint
from .._results import Building, Cloud, Floats, counted
from .cluster import Runner
from .joining import Numbers
from .sorting import BUILDING, GROUND, UNKNOWN, Sorted, gather, load_tiling, sky_over
from .store import Arrays, Store
from .survey import CITY_NAME, TABLE_NAME, Options

# The lines of a sequence share one transform, which must not fold a short edge of any building.
_STEPS_PER_UNIT = 1e6
_MAX_NAMED = 12


def classify(store: Store, number: int, runs: Numbers, options: Options, classes: set[int],
             z_scale: float) -> Arrays:
    """Keeps a tile's own points, each as a building's, as the ground or as neither."""
    records = gather(store, runs)
    points, own = np.ascontiguousarray(records["point"]), records["class"]
    has_terrain = False
    if BUILDING not in classes:
        regions = segment(points, tolerance=options.tolerance, max_tolerance=options.max_tolerance,
                          min_size=options.min_size, viewpoint=sky_over(points),
                          threads=options.threads)
        own, has_terrain = _core.classify(
            regions._engine, regions.labels,
            None if options.ground is None else options.ground * z_scale)
    elif GROUND not in classes:
        own = np.where(own == BUILDING, BUILDING, GROUND)
    is_own = records["is_own"]
    if BUILDING in classes:
        is_own = is_own & np.isin(own, (BUILDING, GROUND))
    return {"points": points[is_own] / (1, 1, z_scale), "classes": own[is_own].astype(np.uint8),
            "has_terrain": np.array([has_terrain]),
            "box": np.array([[points[:, :2].min(axis=0), points[:, :2].max(axis=0)]])}


@dataclass(frozen=True)
class _Plan:
    """What all tiles share."""

    options: Options
    system: _core.System
    origin: tuple[float, float, float]
    cell: float
    has_classes: bool  # Without any, every point is a building's


class _Window:
    """The points within a box, from whichever tiles, by ascending x."""

    def __init__(self, store: Store, box: Floats, has_classes: bool) -> None:
        points, classes = [np.zeros((0, 3))], [np.zeros(0, np.uint8)]
        for tile in load_tiling(store).tiles_in(box):
            if store.has("classify", tile):
                own = store.load("classify", tile, "points", "classes")
                rows = _within(own["points"], box) & (own["classes"] != UNKNOWN * has_classes)
                points.append(own["points"][rows])
                classes.append(own["classes"][rows] if has_classes
                               else np.full(rows.sum(), BUILDING, np.uint8))
        order = np.lexsort(np.concatenate(points).T[::-1])
        self.points = np.concatenate(points)[order]
        self.classes = np.concatenate(classes)[order]

    def select(self, box: Floats, own_class: int) -> Floats:
        first, last = np.searchsorted(self.points[:, 0], box[:, 0])
        points = self.points[first:last]
        selected: Floats = points[_within(points, box) & (self.classes[first:last] == own_class)]
        return selected


def _within(points: Floats, box: Floats) -> NDArray[np.bool_]:
    return np.asarray(((points[:, :2] >= box[0]) & (points[:, :2] < box[1])).all(axis=1))


def _box_of(points: Floats, margin: float = 0) -> Floats:
    return np.array([points[:, :2].min(axis=0) - margin, points[:, :2].max(axis=0) + margin])


def _surroundings(points: Floats) -> Floats:
    """The box in which the ground is looked for, around a footprint's corners or some points. It
    depends on them alone, and reaches half their diagonal or some dozens of spacings."""
    width, depth = np.ptp(points[:, :2], axis=0)
    return _box_of(points, min(np.hypot(width, depth) / 2,
                               40 * np.sqrt(width * depth / len(points))))


def _corners_of(footprint: Footprint) -> Floats:
    return np.concatenate([np.zeros((0, 2)), *(ring for rings in footprint[1] for ring in rings)])


def _find_groups(store: Store, tile: int, plan: _Plan) -> tuple[_Window, list[Floats]]:
    """Returns the connected groups of points whose westernmost point is the tile's. The window
    grows until it holds them whole, with their ground."""
    cell, step = load_tiling(store).cell_of(tile), 25 * plan.cell
    box = _box_of(store.load("classify", tile, "box")["box"][0], step)
    while True:
        window = _Window(store, box, plan.has_classes)
        points = window.points[window.classes == BUILDING]
        labels = _core.connect_cells(points, plan.cell)
        order = np.lexsort((points[:, 1], points[:, 0], labels))
        groups = [group for group in np.split(points[order],
                                              np.flatnonzero(np.diff(labels[order])) + 1)
                  if _within(group[:1], cell).any()]
        needed = np.concatenate([box, *(_box_of(_surroundings(group), 2 * plan.cell)
                                        for group in groups)])
        if np.array_equal(_box_of(needed), box):
            return window, groups
        box = np.where(_box_of(needed) == box, box, _box_of(needed, step))
        step *= 2


def _reconstruct(points: Floats, window: _Window, plan: _Plan,
                 footprint: Footprint | None) -> tuple[list[Building], list[dict[str, Any]]]:
    options = plan.options
    extent = points if footprint is None else _corners_of(footprint)
    ground = window.select(_surroundings(extent), GROUND)
    cloud = Cloud(_core.classified_source(
        np.concatenate([points, ground]),
        np.repeat([BUILDING, GROUND], [len(points), len(ground)]), plan.system))
    try:
        regions = segment(cloud, tolerance=options.tolerance, max_tolerance=options.max_tolerance,
                          min_size=options.min_size, neighbours=options.neighbours,
                          radius=options.radius, sensor="airborne", for_buildings=True,
                          threads=options.threads)
        made = mesh(cloud, regions, method="building", tolerance=options.tolerance,
                    simplicity=options.simplicity or 1, ground=options.ground,
                    footprints=footprint and Cadastre([footprint]), threads=options.threads)
    except ValueError as error:
        return [], [{"id": footprint and footprint[0], "place": points.mean(axis=0).tolist(),
                     "points": len(points), "cause": str(error)}]
    return made.buildings, [failed | {"place": failed["place"].tolist()}
                            for failed in made.failed_buildings]


def _named_by_place(building: Building) -> Building:
    """An id that no other tile can give: the middle of the floor, in hundredths of the unit."""
    floor = next(rings[0] for kind, _, rings in building._faces if kind == 2)
    x, y = np.rint(100 * floor[:, :2].mean(axis=0)).astype(int)
    return replace(building, id=f"building_{x}_{y}")


def _build_tile(store: Store, tile: int,
                plan: _Plan) -> Iterator[tuple[list[Building], list[dict[str, Any]]]]:
    min_points = 12  # The engine too takes a smaller group for noise
    if plan.options.footprints is None:
        window, groups = _find_groups(store, tile, plan)
        for points in groups:
            if len(points) >= min_points:
                buildings, failures = _reconstruct(points, window, plan, None)
                yield [_named_by_place(building) for building in buildings], failures
        return
    footprints = pickle.loads(store.load("footprints", tile)["pickle"].tobytes())
    boxes = np.concatenate([_surroundings(_corners_of(footprint)) for footprint in footprints])
    window = _Window(store, _box_of(boxes), plan.has_classes)
    for footprint in footprints:
        # A rim of the neighbours' points lets the regions reach the footprint's edges.
        corners = _corners_of(footprint)
        points = window.select(_box_of(corners, np.ptp(corners, axis=0).min() / 10), BUILDING)
        yield (_reconstruct(points, window, plan, footprint) if len(points)
               else ([], [_empty(footprint)]))


def _empty(footprint: Footprint) -> dict[str, Any]:
    corners = _corners_of(footprint)
    return {"id": footprint[0], "place": [*corners[0], 0] if len(corners) else None, "points": 0,
            "cause": "no point lies within it" if len(corners) else "it has no polygon"}


def build(store: Store, number: int, plan: _Plan) -> Arrays:
    """Writes a tile's part of both outputs, and returns what the user is to be told of it."""
    told: dict[str, Any] = {"buildings": 0, "ground_guessed": 0, "poor": [], "failed": []}
    with whole_file(store.path("build", number, ".jsonl")) as city_path, \
            whole_file(store.path("build", number, ".csv")) as table_path, \
            open(city_path, "wb") as city, open(table_path, "wb") as table, \
            warnings.catch_warnings():
        warnings.simplefilter("ignore")
        for buildings, failures in _build_tile(store, number, plan):
            features, rows = _core.describe_buildings(buildings, plan.origin, _STEPS_PER_UNIT,
                                                      plan.system)
            city.write(features)
            table.write(rows)
            told["buildings"] += len(buildings)
            told["ground_guessed"] += sum(building.ground_guessed for building in buildings)
            told["poor"] += [{"id": own.id, "cause": own.doubt} for own in buildings if own.doubt]
            told["failed"] += failures
    return {"told": np.frombuffer(json.dumps(told).encode(), np.uint8)}


def _deal_footprints(store: Store, footprints: Sequence[Footprint],
                     extent: Floats) -> tuple[list[int], list[dict[str, Any]]]:
    """Gives each footprint to the tile of its first vertex. Returns those tiles, and the footprints
    that lie beyond the survey."""
    tiling = load_tiling(store)
    of_tile, beyond = defaultdict(list), []
    for footprint in footprints:
        corners = _corners_of(footprint)
        if len(corners) and (corners.max(axis=0) >= extent[0]).all() and (
                corners.min(axis=0) <= extent[1]).all():
            of_tile[next(tiling.tiles_in(corners[[0, 0]]))].append(footprint)
        else:
            beyond.append(_empty(footprint))
    if not of_tile:
        x, y = extent.mean(axis=0)
        raise ValueError(f"no footprint lies over the points, which are around x {x:.0f}, y "
                         f"{y:.0f}; they may be in another coordinate system")
    for tile, own in of_tile.items():
        store.save("footprints", tile, {"pickle": np.frombuffer(pickle.dumps(own), np.uint8)})
    return sorted(of_tile), beyond


def _warn(what: str, entries: Sequence[dict[str, Any]]) -> None:
    for cause, count in Counter(entry["cause"] for entry in entries).most_common(_MAX_NAMED):
        names = [repr(entry["id"]) if entry["id"]
                 else "the points around x {:.0f}, y {:.0f}".format(*entry["place"])
                 for entry in entries if entry["cause"] == cause][:_MAX_NAMED]
        more = f" and {count - len(names)} more" if count > len(names) else ""
        print(f"Warning: {what} {', '.join(names)}{more}: {cause}", file=sys.stderr)


def run(survey: Sorted, system: _core.System, options: Options, runner: Runner,
        footprints: Sequence[Footprint] | None) -> tuple[dict[str, Path], dict[str, Any]]:
    """Returns the outputs in the store by their names, and the report's own keys."""
    store = runner.store
    runner.run("classify", "Finding the ground", classify,
               {tile: [runs, options, survey.classes, system.z_scale]
                for tile, runs in survey.runs.items()}, survey.name_tile)
    has_terrain = bool(store.join("classify", survey.runs, "has_terrain").any())
    extent = _box_of(store.join("classify", survey.runs, "box").reshape(-1, 2))
    x, y = np.floor(extent[0] / 1000) * 1000
    # A power of two is the same for nearly any sample of the points.
    cell = 2 ** np.ceil(np.log2(3 * np.median(load_tiling(store).spacings[list(survey.runs)])))
    plan = _Plan(options, system, (x, y, 0), cell, has_terrain or BUILDING in survey.classes)
    tiles, failed = ((list(survey.runs), []) if footprints is None
                     else _deal_footprints(store, footprints, extent))
    runner.run("build", "Making buildings", build, {tile: [plan] for tile in tiles},
               survey.name_tile)

    told = [json.loads(store.load("build", tile)["told"].tobytes()) for tile in tiles]
    count, guessed = (sum(own[key] for own in told) for key in ("buildings", "ground_guessed"))
    poor = [entry for own in told for entry in own["poor"]]
    failed += [entry for own in told for entry in own["failed"]]
    _warn("there is no building for", failed)
    if count == 0:
        raise ValueError("the points give no building")
    _warn("the model is poor for", poor)
    if has_terrain:
        print("Warning: the files have no class of buildings, so the ground was found from the "
              "points", file=sys.stderr)
    if guessed:
        print(f"Warning: {guessed} of the buildings have no point below the roofs, so the floor "
              "lies just under those; -ground sets its true height", file=sys.stderr)
    for name, suffix, head in (
            (CITY_NAME, ".jsonl", _core.city_header(plan.origin, _STEPS_PER_UNIT, system)),
            (TABLE_NAME, ".csv", _core.plane_header(with_buildings=True).encode())):
        with open(store.folder / name, "wb") as file:
            file.write(head)
            for tile in tiles:
                with open(store.path("build", tile, suffix), "rb") as part:
                    shutil.copyfileobj(part, file)
    print(f"Made:     {counted(count, 'building')}, of which {len(poor)} poor")
    return ({name: store.folder / name for name in (CITY_NAME, TABLE_NAME)},
            {"buildings": count, "poor_buildings": poor, "failed_buildings": failed})
