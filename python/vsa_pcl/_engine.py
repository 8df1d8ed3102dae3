# SPDX-License-Identifier: BSD-3-Clause
"""`segment` and `mesh`."""
from __future__ import annotations

import json
import warnings
from dataclasses import replace
from typing import Any, Iterable

import numpy as np
from numpy.typing import ArrayLike

from . import _checks as check
from . import _core
from ._footprints import take_footprints
from ._objects import Box, Edge, Object, Support
from ._results import Building, Cloud, Mesh, Primitive, Regions, Shape

# In the order of the engine's.
METHODS = "auto", "intersection", "optimization", "solid", "surface", "building", "objects"
SENSORS = "auto", "none", "camera", "spinning", "airborne"
KINDS = "roof", "wall", "ground"


def source_of(points: Cloud | ArrayLike, normals: ArrayLike | None = None,
              stacklevel: int = 3) -> _core.Source:
    if isinstance(points, Cloud):
        if normals is not None:
            raise ValueError("a Cloud has its own normals; with others, pass its .points")
        return points._source
    array = check.points(points)
    if normals is not None:
        normals = check.per_point("normals", normals, array.shape[:-1], width=(3,))
    source = _core.Source(array, None if normals is None else np.asarray(normals, np.float32))
    for warning in source.warnings:
        warnings.warn(warning, stacklevel=stacklevel)
    return source


def shape_of(points: Cloud | ArrayLike) -> tuple[int, ...]:
    return points.shape if isinstance(points, Cloud) else np.shape(points)[:-1]


class _Input:
    """The points of one call, as the compiled module takes them."""

    def __init__(self, points: Cloud | ArrayLike, normals: ArrayLike | None,
                 viewpoint: ArrayLike | None, sensor: str, up: ArrayLike | None, threads: int,
                 for_buildings: bool) -> None:
        self.options: dict[str, Any] = {
            "viewpoint": None if viewpoint is None else check.vector("viewpoint", viewpoint, 3),
            "sensor": check.choice("sensor", sensor, SENSORS),
            "up": None if up is None else check.direction("up", up),
            "threads": check.integer("threads", threads, 0),
            "for_buildings": for_buildings}
        self.source = source_of(points, normals, stacklevel=4)
        self.shape = shape_of(points)
        self.normals = None if normals is None else np.array(check.array("normals", normals),
                                                             np.float32)

    def to_regions(self, fields: dict[str, Any]) -> Regions:
        fields["labels"] = fields["labels"].reshape(self.shape)
        fields["labels"].flags.writeable = False
        if fields.get("distances") is not None:
            fields["distances"] = fields["distances"].reshape(self.shape)
        fields["primitives"] = [Primitive(**own) for own in fields["primitives"]]
        if warning := fields.pop("warning", ""):
            warnings.warn(warning, stacklevel=3)
        return Regions(**fields, _viewpoint=self.options["viewpoint"], _up=self.options["up"],
                       _sensor=self.options["sensor"], _normals=self.normals,
                       _fingerprint=self.source.fingerprint(self.options["for_buildings"]))


def segment(points: Cloud | ArrayLike, *,
            tolerance: float | None = None,
            regions: int | None = None,
            noise: ArrayLike | None = None,
            min_size: int | None = None,
            max_size: int | None = None,
            regularize: bool = False,
            normals: ArrayLike | None = None,
            viewpoint: ArrayLike | None = None,
            neighbours: int | None = None,
            radius: float | None = None,
            threads: int = 0,
            eta: float | None = None,
            eta_for: tuple[float, float, int] | None = None,
            seeds: int | None = None,
            seed_points: ArrayLike | None = None,
            random_seed: int = 0,
            weights: str | ArrayLike = "unit",
            iteration: str = "switch",
            no_split: bool = False,
            no_merge: bool = False,
            max_iterations: int = 300,
            for_buildings: bool = False,
            max_tolerance: float | None = None,
            sensor: str = "auto",
            up: ArrayLike | None = None,
            primitives: str | Iterable[str] | None = None,
            distances: bool = False,
            _start: _core.Start | None = None) -> Regions:
    """Cuts a cloud into planar regions, largest first. It needs no setting.

    points       (n, 3), or (height, width, 3) for an organized cloud, or a Cloud. Those that are
                 not finite get label 0. Doubles keep map coordinates
    tolerance    Few regions, with each point within this of its plane
    max_tolerance  Choose each region's tolerance, but none above this
    regions      This number of regions, fitted as well as possible
    noise        Each point's own standard deviation, in place of a tolerance
    min_size     The fewest points in a region
    max_size     Larger regions are left unassigned
    primitives   Also find curved regions: "all", or some of "cylinder", "sphere", "cone", "torus"
    regularize   Make planes and axes exactly parallel, orthogonal or aligned, and radii equal,
                 within their noise
    distances    Also give each point its signed distance from its region
    normals      One for each point. They decide the orientation of the regions
    viewpoint    Where the sensor stood. The default is 0, 0, 0, or on a map the sky
    sensor       "none", "camera", "spinning" or "airborne" overrules what is recognised
    up           The vertical, for the sky, slopes and supports, or an axis such as "-y" (z)
    neighbours   Connect each point to this many nearest (8), or with `radius` to all within it
    threads      0 is all cores. The result is the same for every number
    for_buildings  Whether the regions are meant for method="building". Of a LAS file with class 6
                 among others, only that class is then used

    `eta`, `eta_for`, `seeds` or `seed_points` chooses the paper's method, to which the rest
    belong; they are pcl_vsa_segment's options. `weights` is "unit", "area" or an array.

    Raises ValueError or TypeError for bad input.
    """
    if neighbours is not None and radius is not None:
        raise ValueError("neighbours and radius exclude each other")
    if max_tolerance is not None and (tolerance is not None or regions is not None):
        raise ValueError("max_tolerance excludes tolerance and regions")
    if eta_for is not None:
        if eta is not None:
            raise ValueError("eta and eta_for exclude each other")
        first, second, count = check.vector("eta_for", eta_for, 3)
        eta = _core.eta_for(first, second, check.integer("eta_for's points", int(count)))
    rows = check.array("seed_points", () if seed_points is None else seed_points, "iu")
    given = _Input(points, normals, viewpoint, sensor, up, threads,
                   check.flag("for_buildings", for_buildings))
    shape = given.shape
    options = given.options | {
        "tolerance": check.positive("tolerance", tolerance),
        "max_tolerance": check.positive("max_tolerance", max_tolerance),
        "regions": check.integer("regions", regions),
        "start": _start,
        "noise": () if noise is None else check.per_point("noise", noise, shape),
        "min_size": check.integer("min_size", min_size),
        "max_size": check.integer("max_size", max_size) or None,
        "regularize": check.flag("regularize", regularize),
        "primitives": check.names("primitives", primitives),
        "distances": check.flag("distances", distances),
        "neighbours": check.integer("neighbours", neighbours) or 8,
        "radius": check.positive("radius", radius),
        "eta": None if eta is None else check.number("eta", eta),
        "seeds": check.integer("seeds", seeds),
        "seed_points": [check.integer("seed_points", row, 0) for row in rows.ravel()],
        "random_seed": check.integer("random_seed", random_seed, 0),
        "area_weights": isinstance(weights, str)
        and check.choice("weights", weights, ("unit", "area")) == 1,
        "weights": () if isinstance(weights, str) else check.per_point("weights", weights, shape),
        "classical": check.choice("iteration", iteration, ("switch", "classical")) == 1,
        "split": not check.flag("no_split", no_split),
        "merge": not check.flag("no_merge", no_merge),
        "max_iterations": check.integer("max_iterations", max_iterations)}
    return given.to_regions(_core.segment(given.source, options))


def _fit(given: _Input, labels: ArrayLike, distances: bool) -> Regions:
    own = check.labels(labels, given.shape)
    if own.max() > own.size:
        raise ValueError(f"labels must count from 1, but one is {own.max()} for {own.size} points")
    return given.to_regions(_core.fit(given.source, own, given.options | {"distances": distances}))


def _resume(given: _Input, regions: Regions) -> None:
    """Checks that the regions are of these points, and takes over how those were prepared."""
    options = given.options
    for name, agrees in (
            ("viewpoint", options["viewpoint"] in (None, regions._viewpoint)),
            ("sensor", options["sensor"] in (0, regions._sensor, SENSORS.index(regions.sensor))),
            ("up", options["up"] is None or np.allclose(options["up"], regions._up or (0, 0, 1)))):
        if not agrees:
            raise ValueError(f"regions was found with another {name}; give this one to segment")
    options.update(viewpoint=regions._viewpoint, sensor=regions._sensor, up=regions._up)
    for for_buildings in False, True:
        if regions._fingerprint == given.source.fingerprint(for_buildings):
            given.options["for_buildings"] = for_buildings
            return
    raise ValueError("regions is of other points or classes; to fit its labels to these, pass "
                     "its .labels")


def mesh(points: Cloud | ArrayLike, regions: Regions | ArrayLike | None = None, *,
         method: str = "auto",
         tolerance: float | None = None,
         simplicity: float = 1.0,
         triangles: bool = False,
         regularize: bool = False,
         ground: float | None = None,
         normal_weight: float | None = None,
         normals: ArrayLike | None = None,
         viewpoint: ArrayLike | None = None,
         neighbours: int | None = None,
         threads: int = 0,
         sensor: str = "auto",
         up: ArrayLike | None = None,
         max_tolerance: float | None = None,
         primitives: str | Iterable[str] | None = None,
         distances: bool = False,
         footprints: Any = None,
         id_field: str | None = None) -> Mesh:
    """Turns the planar regions of a cloud into a light polygon mesh.

    points       As for `segment`, with its `normals`, `viewpoint`, `sensor`, `up` and `threads`
    regions      From `segment`, or any segmenter's label for each point: from 1, with 0 or less for
                 none. With None, the points are segmented first
    method       "auto", "solid", "surface", "building", "objects", or the paper's "intersection"
                 or "optimization"
    tolerance    How far points may be from their planes. The default is the regions' own
    max_tolerance, primitives, distances   For `segment`, if no regions are given
    simplicity   From 0.01, a closer fit, to 100, fewer vertices
    triangles    Make the polygons triangles. `Mesh.triangles` has them in any case
    regularize   Make faces exactly parallel, orthogonal or coplanar, within their noise
    ground       For "building": the height of the floors. The default comes from the points
    footprints   For "building": a cadastre in the cloud's coordinates, for a solid on each polygon.
                 It is a GeoJSON file or dict, anything with __geo_interface__, or a list of those
    id_field     The footprints' property that has their ids. The default is the feature's id
    normal_weight, neighbours   For the paper's methods

    Warns if a volume can't be trusted. Raises ValueError or TypeError for bad input, also if
    the regions give no face.
    """
    options: dict[str, Any] = {
        "method": check.choice("method", method, METHODS),
        "tolerance": check.positive("tolerance", tolerance),
        "simplicity": check.positive("simplicity", simplicity),
        "triangles": check.flag("triangles", triangles),
        "regularize": check.flag("regularize", regularize),
        "ground": None if ground is None else check.number("ground", ground),
        "normal_weight": check.positive("normal_weight", normal_weight),
        "neighbours": check.integer("neighbours", neighbours) or 8}
    for name, value in ("ground", ground), ("footprints", footprints):
        if value is not None and method != "building":
            raise ValueError(f'{name} belongs to method="building"')
    if id_field is not None and footprints is None:
        raise ValueError("id_field belongs to footprints")
    if normal_weight is not None and method not in ("auto", "optimization"):
        raise ValueError('normal_weight belongs to method="optimization"')
    if isinstance(regions, int):
        raise TypeError("regions takes a Regions or labels; for a count, use segment(regions=...)")
    if max_tolerance is not None and regions is not None:
        raise ValueError("max_tolerance bounds regions as they are found; give it to segment")
    if primitives is not None and regions is not None:
        raise ValueError("primitives are found with the regions; give them to segment")
    if check.flag("distances", distances) and isinstance(regions, Regions):
        raise ValueError("distances are measured with the regions; ask segment for them")
    options["keep_scan"] = True
    if isinstance(regions, Regions) and not isinstance(points, Cloud):
        if normals is None and regions._normals is not None:
            normals = regions._normals.reshape(-1, 3)
        elif normals is not None:  # Other normals need another scan
            options["keep_scan"] = regions._normals is not None and np.array_equal(
                np.asarray(normals, np.float32), regions._normals)
    given = _Input(points, normals, viewpoint, sensor, up, threads, method == "building")
    options["footprints"] = (None if footprints is None
                             else take_footprints(footprints, id_field, given.source.system))
    if regions is None:
        found = segment(Cloud(given.source), tolerance=tolerance, regularize=regularize,
                        max_tolerance=max_tolerance, neighbours=neighbours, viewpoint=viewpoint,
                        sensor=sensor, up=up, threads=threads, for_buildings=method == "building",
                        primitives=primitives, distances=distances)
        regions = replace(
            found, labels=found.labels.reshape(given.shape), _normals=given.normals,
            distances=None if found.distances is None else found.distances.reshape(given.shape))
    elif isinstance(regions, Regions):
        _resume(given, regions)
    else:
        regions = _fit(given, regions, distances)

    made = _core.mesh(given.source, regions, options | given.options)
    if "refitted" in made:
        given.options["for_buildings"] = True
        regions = given.to_regions(made.pop("refitted") | {"sensor": regions.sensor})
    for fault in made.pop("faults"):
        warnings.warn(fault, stacklevel=2)
    made["method"] = METHODS[made["method"]]
    made["kinds"] = [KINDS[kind] for kind in made["kinds"]]
    made["triangles"] = made["triangles"].astype(np.int32).reshape(-1, 3)
    made["primitives"] = [Primitive(**own) for own in made["primitives"]]
    made["shapes"] = [Shape(**shape) for shape in made["shapes"]]
    made["buildings"] = [Building(**own | {"attributes": json.loads(own["attributes"] or "{}")})
                         for own in made["buildings"]]
    made["edges"] = [Edge(**edge) for edge in made["edges"]]
    made["supports"] = [Support(**support) for support in made["supports"]]
    made["objects"] = [
        Object(**own | {"box": Box(**own["box"]), "support": made["supports"][own["support"]]})
        for own in made["objects"]]
    made["object_labels"] = made["object_labels"].reshape(given.shape) if made["objects"] else None
    return Mesh(**made, regions=regions, _system=given.source.system)
