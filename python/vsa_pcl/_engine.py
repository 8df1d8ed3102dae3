# SPDX-License-Identifier: BSD-3-Clause
"""`segment` and `mesh`."""
from __future__ import annotations

import warnings
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _checks as check
from . import _core
from ._results import Building, Cloud, Mesh, Regions, Shape

# In the order of the engine's.
METHODS = "auto", "intersection", "optimization", "solid", "surface", "building"
KINDS = "roof", "wall", "ground"


def source_of(points: Cloud | ArrayLike, normals: ArrayLike | None = None) -> _core.Source:
    if isinstance(points, Cloud):
        if normals is not None:
            raise ValueError("a Cloud has its own normals; with others, pass its .points")
        return points._source
    array = check.points(points)
    if normals is not None:
        normals = check.per_point("normals", normals, array.shape[:-1], width=(3,))
    source = _core.Source(array, None if normals is None else np.asarray(normals, np.float32))
    for warning in source.warnings:
        warnings.warn(warning, stacklevel=3)
    return source


def shape_of(points: Cloud | ArrayLike) -> tuple[int, ...]:
    return points.shape if isinstance(points, Cloud) else np.shape(points)[:-1]


def _run_options(viewpoint: ArrayLike | None, threads: int) -> dict[str, Any]:
    return {"viewpoint": None if viewpoint is None else check.vector("viewpoint", viewpoint, 3),
            "threads": check.integer("threads", threads, 0)}


def _regions(found: dict[str, Any], source: _core.Source, shape: tuple[int, ...],
             options: dict[str, Any]) -> Regions:
    found["labels"] = found["labels"].reshape(shape)
    found["labels"].flags.writeable = False
    return Regions(**found, _viewpoint=options["viewpoint"], _fingerprint=source.fingerprint())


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
            max_iterations: int = 300) -> Regions:
    """Cuts a cloud into planar regions, largest first. It needs no setting.

    points       (n, 3), or (height, width, 3) for an organized cloud, or a Cloud. Those that are
                 not finite get label 0. Doubles keep map coordinates
    tolerance    Few regions, with each point within this of its plane
    regions      So many regions, fitted as well as possible
    noise        Each point's own deviation, in place of a tolerance
    min_size     The fewest points in a region
    max_size     Larger regions are left unassigned
    regularize   Make planes exactly parallel, square or coplanar, within their noise
    normals      One for each point. They decide the regions' fronts
    viewpoint    Where the sensor stood. The default is 0, 0, 0, or on a map the sky
    neighbours   Join each point to so many nearest (8), or with `radius` to all within that
    threads      0 is all cores. The result is the same for every number

    `eta`, `eta_for`, `seeds` or `seed_points` chooses the paper's method, to which the rest
    belong; they are pcl_vsa_segment's options. `weights` is "unit", "area" or an array.

    Raises ValueError or TypeError for bad input.
    """
    if neighbours is not None and radius is not None:
        raise ValueError("neighbours and radius exclude each other")
    if eta_for is not None:
        if eta is not None:
            raise ValueError("eta and eta_for exclude each other")
        first, second, count = check.vector("eta_for", eta_for, 3)
        eta = _core.eta_for(first, second, check.integer("eta_for's points", int(count)))
    rows = check.array("seed_points", () if seed_points is None else seed_points, "iu")
    source = source_of(points, normals)
    shape = shape_of(points)
    options = _run_options(viewpoint, threads) | {
        "tolerance": check.positive("tolerance", tolerance),
        "regions": check.integer("regions", regions),
        "noise": () if noise is None else check.per_point("noise", noise, shape),
        "min_size": check.integer("min_size", min_size),
        "max_size": check.integer("max_size", max_size) or None,
        "regularize": check.flag("regularize", regularize),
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
    return _regions(_core.segment(source, options), source, shape, options)


def _fit(source: _core.Source, labels: ArrayLike, shape: tuple[int, ...],
         options: dict[str, Any]) -> Regions:
    own = check.labels(labels, shape)
    if own.max() > own.size:
        raise ValueError(f"labels must count from 1, but one is {own.max()} for {own.size} points")
    return _regions(_core.fit(source, own, options), source, shape, options)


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
         threads: int = 0) -> Mesh:
    """Turns the planar regions of a cloud into a light polygon mesh.

    points       As for `segment`, with its `normals`, `viewpoint` and `threads`
    regions      From `segment`, or any segmenter's label for each point: from 1, with 0 or less for
                 none. With None, the points are segmented first
    method       "auto", "solid", "surface", "building", or the paper's "intersection" or
                 "optimization"
    tolerance    How far points may be from their planes. The default is the regions' own
    simplicity   From 0.01, a closer fit, to 100, fewer vertices
    triangles    Make the polygons triangles. `Mesh.triangles` has them in any case
    regularize   Make faces exactly parallel, square or coplanar, within their noise
    ground       For "building": the z of the floors. The default comes from the points
    normal_weight, neighbours   For the paper's methods

    Raises ValueError or TypeError for bad input, also if the regions give no face.
    """
    options = _run_options(viewpoint, threads) | {
        "method": check.choice("method", method, METHODS),
        "tolerance": check.positive("tolerance", tolerance),
        "simplicity": check.positive("simplicity", simplicity),
        "triangles": check.flag("triangles", triangles),
        "regularize": check.flag("regularize", regularize),
        "ground": None if ground is None else check.number("ground", ground),
        "normal_weight": check.positive("normal_weight", normal_weight),
        "neighbours": check.integer("neighbours", neighbours) or 8}
    if ground is not None and method != "building":
        raise ValueError('ground belongs to method="building"')
    if normal_weight is not None and method not in ("auto", "optimization"):
        raise ValueError('normal_weight belongs to method="optimization"')
    source = source_of(points, normals)
    shape = shape_of(points)
    if method == "building":
        whole, source = source, source.for_buildings()
        # Regions that were found among all classes keep their points of the buildings.
        if isinstance(regions, Regions) and regions._fingerprint != source.fingerprint():
            regions = regions.labels if regions._fingerprint == whole.fingerprint() else regions

    if regions is None:
        regions = segment(Cloud(source), tolerance=tolerance, regularize=regularize,
                          viewpoint=viewpoint, neighbours=neighbours, threads=threads)
        regions = replace(regions, labels=regions.labels.reshape(shape))
    elif isinstance(regions, int):
        raise TypeError("regions takes a Regions or labels; for a count, use segment(regions=...)")
    elif not isinstance(regions, Regions):
        regions = _fit(source, regions, shape, options)
    elif regions._fingerprint != source.fingerprint():
        raise ValueError("regions is of other points or classes; to fit its labels to these, pass "
                         "its .labels")
    elif options["viewpoint"] not in (None, regions._viewpoint):
        raise ValueError("regions was found with another viewpoint; give this one to segment")
    options["viewpoint"] = regions._viewpoint

    made = _core.mesh(source, regions, options)
    for fault in made.pop("faults"):
        warnings.warn(fault, stacklevel=2)
    made["method"] = METHODS[made["method"]]
    made["kinds"] = [KINDS[kind] for kind in made["kinds"]]
    made["triangles"] = made["triangles"].astype(np.int32).reshape(-1, 3)
    made["shapes"] = [Shape(**shape) for shape in made["shapes"]]
    made["buildings"] = [Building(**building) for building in made["buildings"]]
    return Mesh(**made, regions=regions, _system=source.system)
