# SPDX-License-Identifier: BSD-3-Clause
"""The job of -method building. Each building belongs to one tile, and is made from its own points
and the ground around it alone. So it does not depend on the files or on the tiles."""
from __future__ import annotations

import json
import shutil
import sys
import warnings
from collections import Counter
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
from . import cadastre, ground
from .cadastre import box_of, corners_of
from .cluster import Runner
from .sorting import BUILDING, GROUND, UNKNOWN, Sorted, load_tiling
from .store import Arrays, Store
from .survey import CITY_NAME, TABLE_NAME, Options
from .tiling import Tiling

# The lines of a sequence share one transform, which must not fold a short edge of any building.
_STEPS_PER_UNIT = 1e6
_MAX_NAMED = 12


@dataclass(frozen=True)
class _Plan:
    """What all tiles share."""

    options: Options
    system: _core.System
    origin: tuple[float, float, float]
    cell: float
    extent: Floats
    roofs: frozenset[int]  # The tiles in which every point is a building's


class _Window:
    """The points within a box, from whichever tiles, by ascending x."""

    def __init__(self, store: Store, box: Floats, roofs: frozenset[int]) -> None:
        points, classes = [np.zeros((0, 3))], [np.zeros(0, np.uint8)]
        for tile in load_tiling(store).tiles_in(box):
            if store.has("classify", tile):
                own = store.load("classify", tile, "points", "classes")
                if tile in roofs:
                    own["classes"][:] = BUILDING
                rows = _within(own["points"], box) & (own["classes"] != UNKNOWN)
                points.append(own["points"][rows])
                classes.append(own["classes"][rows])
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


def _surroundings(points: Floats) -> Floats:
    """The box in which the ground is looked for, around a footprint's corners or some points. It
    depends on them alone, and reaches half their diagonal or some dozens of spacings."""
    width, depth = np.ptp(points[:, :2], axis=0)
    return box_of(points, min(np.hypot(width, depth) / 2,
                              40 * np.sqrt(width * depth / len(points))))


def _find_groups(store: Store, tile: int, plan: _Plan) -> tuple[_Window, list[Floats]]:
    """Returns the connected groups of points whose westernmost point is the tile's. The window
    grows until it holds them whole, with their ground."""
    cell, step = load_tiling(store).cell_of(tile), 25 * plan.cell
    box = box_of(store.load("classify", tile, "box")["box"][0], step)
    while True:
        window = _Window(store, box, plan.roofs)
        points = window.points[window.classes == BUILDING]
        labels = _core.connect_cells(points, plan.cell)
        order = np.lexsort((points[:, 1], points[:, 0], labels))
        groups = [group for group in np.split(points[order],
                                              np.flatnonzero(np.diff(labels[order])) + 1)
                  if _within(group[:1], cell).any()]
        needed = np.concatenate([box, *(box_of(_surroundings(group), 2 * plan.cell)
                                        for group in groups)])
        if np.array_equal(box_of(needed), box):
            return window, groups
        box = np.where(box_of(needed) == box, box, box_of(needed, step))
        step *= 2


def _reconstruct(points: Floats, window: _Window, plan: _Plan,
                 footprint: Footprint | None) -> tuple[list[Building], list[dict[str, Any]]]:
    options = plan.options
    extent = points if footprint is None else corners_of(footprint)
    around = window.select(_surroundings(extent), GROUND)
    cloud = Cloud(_core.classified_source(
        np.concatenate([points, around]),
        np.repeat([BUILDING, GROUND], [len(points), len(around)]), plan.system))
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
                     "points": len(points), "cause": getattr(error, "_cause", str(error))}]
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
    tiling, near = load_tiling(store), cadastre.load(store, tile)
    footprints = [own for own in near
                  if _reaches(own, plan.extent) and _owner_of(own, tiling) == tile]
    overlapping = cadastre.find_overlapping(near)
    boxes = np.concatenate([_surroundings(corners_of(footprint)) for footprint in footprints])
    window = _Window(store, box_of(boxes), plan.roofs)
    for footprint in footprints:
        # A rim of the neighbours' points lets the regions reach the footprint's edges.
        corners = corners_of(footprint)
        points = window.select(box_of(corners, np.ptp(corners, axis=0).min() / 10), BUILDING)
        buildings, failures = (_reconstruct(points, window, plan, footprint) if len(points)
                               else ([], [_empty(footprint)]))
        doubt = "the footprint overlaps another" if footprint[0] in overlapping else ""
        yield [replace(own, doubt=own.doubt or doubt) for own in buildings], failures


def _empty(footprint: Footprint) -> dict[str, Any]:
    corners = corners_of(footprint)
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


def _reaches(footprint: Footprint, extent: Floats) -> bool:
    corners = corners_of(footprint)
    return bool(len(corners) and (corners.max(axis=0) >= extent[0]).all()
                and (corners.min(axis=0) <= extent[1]).all())


def _owner_of(footprint: Footprint, tiling: Tiling) -> int:
    return next(tiling.tiles_in(corners_of(footprint)[[0, 0]]))


def _some_of(names: Sequence[str]) -> str:
    more = f" and {len(names) - _MAX_NAMED} more" if len(names) > _MAX_NAMED else ""
    return ", ".join(names[:_MAX_NAMED]) + more


def _warn(what: str, entries: Sequence[dict[str, Any]]) -> None:
    for cause, _ in Counter(entry["cause"] for entry in entries).most_common():
        names = [repr(entry["id"]) if entry["id"]
                 else "the points around x {:.0f}, y {:.0f}".format(*entry["place"])
                 for entry in entries if entry["cause"] == cause]
        print(f"Warning: {what} {_some_of(list(dict.fromkeys(names)))}: {cause}", file=sys.stderr)


def run(survey: Sorted, system: _core.System, options: Options, runner: Runner,
        footprints: Sequence[Footprint] | None) -> tuple[dict[str, Path], dict[str, Any]]:
    """Returns the outputs in the store by their names, and the report's own keys."""
    store = runner.store
    if footprints is not None:
        cadastre.deal(store, footprints)
    has_terrain, roofs = ground.find(survey, system, options, runner)
    tiling = load_tiling(store)
    extent = box_of(store.join("classify", survey.runs, "box").reshape(-1, 2))
    x, y = np.floor(extent[0] / 1000) * 1000
    # A power of two is the same for nearly any sample of the points.
    cell = 2 ** np.ceil(np.log2(3 * np.median(tiling.spacings[list(survey.runs)])))
    has_ground = has_terrain or len(survey.unclassified) < len(survey.files)
    plan = _Plan(options, system, (x, y, 0), cell, extent,
                 roofs if has_ground or BUILDING in survey.classes else frozenset(survey.runs))
    tiles, failed = list(survey.runs), []
    if footprints is not None:
        tiles = sorted({_owner_of(own, tiling) for own in footprints if _reaches(own, extent)})
        failed = [_empty(own) for own in footprints if not _reaches(own, extent)]
    if not tiles:
        x, y = extent.mean(axis=0)
        raise ValueError(f"no footprint lies over the points, which are around x {x:.0f}, y "
                         f"{y:.0f}; they may be in another coordinate system")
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
    if survey.unclassified and has_ground:
        names = [file.path.name for file in survey.unclassified]
        print(f"Warning: the classes of {_some_of(names)} leave open which points are a "
              "building's, so that was found from their shape", file=sys.stderr)
    if guessed:
        print(f"Warning: {guessed} of the buildings have no point below the roofs, so the floor "
              "lies just under those; -ground sets its true height, and keeps any ground there "
              "from becoming a roof", file=sys.stderr)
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
