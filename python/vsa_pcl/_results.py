# SPDX-License-Identifier: BSD-3-Clause
"""What the package's functions return. Coordinates are the input's, and lengths are in the
unit of its x and y."""
from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core, _pickles
from ._objects import Edge, Object, Support

Floats = NDArray[np.float64]
Labels = NDArray[np.uint32]


def counted(number: int, thing: str, things: str = "") -> str:
    return f"{number:,} {thing if number == 1 else things or thing + 's'}"


def _read_only(array: NDArray[Any]) -> NDArray[Any]:
    array.flags.writeable = False
    return array


class Cloud:
    """A file's cloud, from `read`. Give it to `segment`, `mesh` and `write` in place of its
    points: it also knows their normals, classes, units and scanners. Its arrays are read-only."""

    def __init__(self, source: _core.Source) -> None:
        self._source = source

    def __reduce__(self) -> tuple[type[Cloud], tuple[_core.Source]]:
        return Cloud, (self._source,)

    @property
    def shape(self) -> tuple[int, ...]:
        """(n,), or (height, width) if it is organized."""
        height, width = self._source.grid
        return (height, width) if height > 1 else (width,)

    @cached_property
    def points(self) -> Floats:
        """`shape` + (3,), as the file has them, with those that `classes` leaves out."""
        return _read_only(self._source.points().reshape(*self.shape, 3))

    @cached_property
    def normals(self) -> Floats | None:
        """The same for the file's normals, or a mesh's."""
        normals = self._source.normals()
        return None if normals is None else _read_only(normals.reshape(*self.shape, 3))

    @cached_property
    def fields(self) -> dict[str, NDArray[Any]]:
        """All that the file holds for each point, by its own names."""
        return {name: _read_only(rows.reshape(self.shape + rows.shape[1:] * (rows.shape[1] > 1)))
                for name, rows in self._source.fields().items()}

    @property
    def viewpoint(self) -> Floats:
        """Where the file says that the sensor stood."""
        return np.array(self._source.sensor[:3])

    @property
    def units(self) -> tuple[str | None, str | None]:
        """Of x and y, and of z, such as ("m", "ft"). None is not known."""
        return self._source.system.state[:2]

    def __len__(self) -> int:
        height, width = self._source.grid
        return height * width

    def __repr__(self) -> str:
        size = " x ".join(f"{side:,}" for side in self.shape)
        return f"<Cloud: {size} points with {', '.join(self.fields)}>"


@dataclass(frozen=True, eq=False, repr=False)
class Primitive:
    """The kind of a region and, if it is curved, its dimensions. Those that its kind lacks are
    None. Angles are in degrees.

    kind          "plane", "cylinder", "sphere", "cone" or "torus"
    centre        For a cylinder or a cone, it is on the axis, in the middle of the points
    axis          Of unit length. A cone widens along it
    radius        For a cone, at the centre. For a torus, from the axis to the middle of the tube
    half_angle    Between a cone's axis and its surface
    minor_radius  That of a torus's tube
    axial_length, arc   The extent of the points along the axis, and the angle about it
    concave       True for a bore, and False for a pin
    centre_error, axis_error and so on   The standard errors
    """

    kind: str = "plane"
    centre: Floats | None = None
    axis: Floats | None = None
    radius: float | None = None
    half_angle: float | None = None
    minor_radius: float | None = None
    axial_length: float | None = None
    arc: float | None = None
    concave: bool | None = None
    centre_error: float | None = None
    axis_error: float | None = None
    radius_error: float | None = None
    half_angle_error: float | None = None
    minor_radius_error: float | None = None

    def __repr__(self) -> str:
        if self.radius is None:
            return f"<Primitive: {self.kind}>"
        return (f"<Primitive: {'concave' if self.concave else 'convex'} {self.kind} of radius "
                f"{self.radius:.6g} +- {self.radius_error:.2g}>")


def _all_planes(state: dict[str, Any]) -> dict[str, Any]:
    """What a pickle without primitives means."""
    return {"primitives": [Primitive()] * len(state["planes"])}


@dataclass(frozen=True, eq=False, repr=False)
class Regions:
    """A cloud cut into m regions. Row i of each array is that of label i + 1.

    labels               For each point, in the points' shape: its region from 1, or 0. Read-only
    planes               (m, 4): a x + b y + c z + d = 0, with an oriented unit normal, or NaN
    primitives           For each, its kind and its dimensions
    slopes, dip_directions   In degrees, as in a Shape. The dip direction is always downhill
    plane_groups         The label of the largest region that is coplanar with each, or 0
    distances            On request, each point's signed distance from its region, or NaN
    ids                  From a Tracker: the number, from 1, that each keeps from scan to scan
    sizes, centroids     The number and the mean of their points
    mean_squared_errors, max_distances   Of their points from their surfaces
    noises, tolerances   Their points' standard deviation, and how far those were allowed to be
    l21_errors           The paper's error
    neighbours           For each, the labels of the adjacent regions
    energies             After each iteration
    tolerance            No labelled point is further from its plane; None for no limit
    min_size, sensor     As given or chosen
    """

    labels: Labels
    planes: Floats
    sizes: NDArray[np.uint32]
    centroids: Floats
    mean_squared_errors: Floats
    max_distances: Floats
    noises: Floats
    tolerances: Floats
    l21_errors: Floats
    neighbours: list[Labels]
    energies: Floats
    tolerance: float | None
    min_size: int
    sensor: str
    # With these, `mesh` goes on exactly where `segment` stopped.
    _engine: _core.Segmentation
    _viewpoint: list[float] | None
    _sensor: int  # As given
    _up: list[float] | None
    _fingerprint: tuple[int, int]
    _normals: NDArray[np.float32] | None  # If they were given as an array
    primitives: list[Primitive] = field(default_factory=list)
    _sought_curves: bool = False
    distances: NDArray[np.float32] | None = None
    ids: Labels | None = None

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(_all_planes(state) | _pickles.upgrade_regions(state))

    @cached_property
    def plane_groups(self) -> Labels:
        return _read_only(self._engine.plane_groups())

    @property
    def slopes(self) -> Floats:
        return self._engine.attitudes(self._up)[:, 0]

    @property
    def dip_directions(self) -> Floats:
        return self._engine.attitudes(self._up)[:, 1]

    @property
    def choices(self) -> dict[str, Any]:
        """The sensor, the tolerance of a typical point's region and the smallest size, as keywords.
        `segment(other, **regions.choices)` holds another cloud to the same standard."""
        usual = None
        if self.tolerance is not None and len(self):
            order = np.argsort(self.tolerances)
            held = np.cumsum(self.sizes[order])
            usual = float(self.tolerances[order[np.searchsorted(held, held[-1] / 2)]])
        return {"sensor": self.sensor, "tolerance": usual, "min_size": self.min_size}

    def __len__(self) -> int:
        return len(self.planes)

    def __repr__(self) -> str:
        what = "planes" if np.isfinite(self.planes).all() else "surfaces"
        limit = "" if self.tolerance is None else f", within {self.tolerance:.3g} of their {what}"
        return (f"<Regions: {counted(len(self), 'region')} with {int(self.sizes.sum()):,} of "
                f"{counted(self.labels.size, 'point')}{limit}>")


@dataclass(frozen=True, eq=False, repr=False)
class Shape:
    """What a region has become in a mesh. All is zero or empty if it has no face. A curved
    region has its facets as faces, and NaN for the last four.

    outlines    For each face, largest first: its outer ring and then its holes, each (k, 3)
    area        Of its faces, without their holes
    normal      Of unit length, oriented as the faces are
    slope       In degrees: 0 is horizontal and 90 a wall
    azimuth     In degrees clockwise from north, which is y if z is up: the
                way downhill, or that a wall faces
    rectangle   (4, 3): the minimum-area rectangle around its faces
    """

    outlines: list[list[Floats]]
    area: float
    normal: Floats
    slope: float
    azimuth: float
    rectangle: Floats

    def __repr__(self) -> str:
        return (f"<Shape: {counted(len(self.outlines), 'face')}, area {self.area:.6g}, "
                f"slope {self.slope:.1f}, azimuth {self.azimuth:.1f}>")


@dataclass(frozen=True, eq=False, repr=False)
class Building:
    """One solid of a mesh of buildings.

    first_polygon, polygon_count   Its polygons follow each other in the mesh
    ground, ground_guessed         The z of its floor, and whether no point tells that
    height, volume                 Measured from the floor
    points, rms_distance           How many points it has, and how far they are from it
    id, attributes                 Its footprint's, which the parts of one share, or "building_N"
    model, coverage                "full" or "fallback"; the share of its plan that has points
    doubt                          Why it is a poor model, or ""
    """

    first_polygon: int
    polygon_count: int
    ground: float
    ground_guessed: bool
    height: float
    volume: float
    points: int
    rms_distance: float
    _faces: list[tuple[int, int, list[Floats]]]
    id: str = ""
    attributes: dict[str, Any] = field(default_factory=dict)
    model: str = "unknown"
    coverage: float = float("nan")
    doubt: str = ""
    _face_sums: list[tuple[int, Floats, float]] = field(default_factory=list)

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update({"attributes": {}, "_face_sums": []} | state)

    def __repr__(self) -> str:
        return (f"<Building: {counted(self.polygon_count, 'polygon')}, height {self.height:.4g}, "
                f"volume {self.volume:.6g}, RMS distance {self.rms_distance:.3g}>")


@dataclass(frozen=True, eq=False, repr=False)
class Mesh:
    """A polygon mesh on the planes of some regions.

    vertices                     (v, 3)
    polygons, labels             Lists of vertices, anticlockwise from the front, and their regions
    triangles, triangle_labels   The same as (t, 3), on the same vertices
    closed, area, volume         The volume is None if it is open
    mean_distance, max_distance  From up to 10,000 of the points
    unsupported                  The share of its area that lies on no points
    edges                        The lines in which the faces of two regions meet
    method, reason, tolerance    As used, and why "auto" chose it
    regions                      Those that it was made from
    planes, primitives, shapes   For each of them. A closed mesh turns their fronts outward
    omissions                    (cause, labels) for the regions that have no face
    buildings, kinds             With "building": the solids, and for each polygon "roof", "wall"
                                 or "ground"
    failed_buildings             With "building": each with its "id", "place", "points" and "cause"
    objects, supports            With "objects": the things, largest first, and what they stand on
    object_labels                With "objects": for each point its object from 1, or 0
    up                           The vertical, as given or, with "objects", as found
    """

    vertices: Floats
    polygons: list[list[int]]
    labels: Labels
    triangles: NDArray[np.int32]
    triangle_labels: Labels
    closed: bool
    area: float
    volume: float | None
    mean_distance: float
    max_distance: float
    method: str
    reason: str
    tolerance: float
    regions: Regions
    planes: Floats
    shapes: list[Shape]
    omissions: list[tuple[str, Labels]]
    buildings: list[Building]
    kinds: list[str]
    _system: _core.System
    primitives: list[Primitive] = field(default_factory=list)
    unsupported: float = float("nan")
    edges: list[Edge] = field(default_factory=list)
    objects: list[Object] = field(default_factory=list)
    supports: list[Support] = field(default_factory=list)
    object_labels: Labels | None = None
    up: Floats = field(default_factory=lambda: np.array([0.0, 0.0, 1.0]))
    failed_buildings: list[dict[str, Any]] = field(default_factory=list)
    _has_footprints: bool = False

    def __setstate__(self, state: dict[str, Any]) -> None:
        later = {"edges": [], "objects": [], "supports": [], "failed_buildings": [],
                 "up": np.array([0.0, 0.0, 1.0])}
        self.__dict__.update(_all_planes(state) | later | state)
        self.buildings[:] = [replace(building, id=building.id or f"building_{number}")
                             for number, building in enumerate(self.buildings, 1)]

    def __repr__(self) -> str:
        what = (counted(len(self.buildings), "building") if self.buildings
                else counted(len(self.objects), "object") if self.objects else self.method)
        size = f"open, area {self.area:.6g}" if self.volume is None else f"volume {self.volume:.6g}"
        return (f"<Mesh: {what}, {counted(len(self.polygons), 'polygon')} on "
                f"{counted(len(self.vertices), 'vertex', 'vertices')}, {size}>")
