# SPDX-License-Identifier: BSD-3-Clause
"""What a Mesh measures: objects, their supports, and edges. Coordinates are the input's, and
lengths are in the unit of its x and y."""
from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False, repr=False)
class Support:
    """A plane that objects stand on, or the floor.

    plane_group, regions   The coplanar regions that make it up, and the label of the largest
    floor                  Whether nothing was seen below it
    plane                  a x + b y + c z + d = 0, with a unit normal that points up
    hull                   (k, 3): the convex hull of its points, anticlockwise from above
    """

    plane_group: int
    regions: NDArray[np.uint32]
    floor: bool
    plane: NDArray[np.float64]
    hull: NDArray[np.float64]

    def __repr__(self) -> str:
        return f"<Support: plane group {self.plane_group}{', the floor' if self.floor else ''}>"


@dataclass(frozen=True, eq=False)
class Box:
    """The smallest box around an object's solid. It is upright, unless that is a box that leans.

    centre   Its middle
    axes     (3, 3): the rows are unit vectors along its length, its width and its height
    size     Those three. The length is no less than the width
    """

    centre: NDArray[np.float64]
    axes: NDArray[np.float64]
    size: NDArray[np.float64]


@dataclass(frozen=True, eq=False, repr=False)
class Object:
    """A thing that stands on a support.

    points, support   How many points it has, and what it stands on
    shape             The model of its solid: "box", "round" or "irregular"
    box, volume       Of that solid
    unsupported       The share of its surface, without the base, that lies on no points
    inferred          The parts that were not seen, in words
    doubt             Why its size and volume can't be trusted, or "" if they can
    first_polygon, polygon_count   Its polygons follow each other in the mesh
    """

    points: int
    support: Support
    shape: str
    box: Box
    volume: float
    unsupported: float
    inferred: str
    doubt: str
    first_polygon: int
    polygon_count: int

    def __repr__(self) -> str:
        size = " x ".join(f"{side:.4g}" for side in self.box.size)
        doubt = ", uncertain" if self.doubt else ""
        return f"<Object: {self.shape}, {size}, volume {self.volume:.4g}{doubt}>"


@dataclass(frozen=True, eq=False, repr=False)
class Edge:
    """A straight line in which the faces of two regions meet.

    regions   Their labels, ascending
    ends      (2, 3)
    angle     Between the faces, in degrees: 90 at a box's edge, and 180 where they are flat
    convex    True for a ridge and False for a valley, seen from the front
    """

    regions: tuple[int, int]
    ends: NDArray[np.float64]
    angle: float
    convex: bool

    def __repr__(self) -> str:
        return (f"<Edge: regions {self.regions[0]} and {self.regions[1]}, length "
                f"{np.linalg.norm(self.ends[1] - self.ends[0]):.4g}, angle {self.angle:.1f}>")
