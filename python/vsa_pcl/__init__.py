# SPDX-License-Identifier: BSD-3-Clause
"""Planar regions and light polygon meshes from point clouds.

    regions = vsa_pcl.segment(points)       # (n, 3) or (height, width, 3)
    mesh = vsa_pcl.mesh(points, regions)
    vsa_pcl.write("mesh.ply", mesh)
"""
from . import ros
from ._core import FileError, version
from ._engine import mesh, segment
from ._figure import show
from ._files import read, write
from ._objects import Box, Edge, Object, Support
from ._results import Building, Cloud, Mesh, Primitive, Regions, Shape
from ._tracking import Map, Tracker

__version__ = version
__all__ = ["Box", "Building", "Cloud", "Edge", "FileError", "Map", "Mesh", "Object", "Primitive",
           "Regions", "Shape", "Support", "Tracker", "mesh", "read", "ros", "segment",
           "show", "write"]
