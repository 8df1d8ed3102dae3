// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/faces/faces.h>

namespace vsa_pcl {

/// Cuts a face with holes into a few simple polygons on its own vertices, since a Mesh
/// has no holes in its polygons. Two polygons suffice if one chain of cuts can pass
/// through all the holes.
std::vector<Indices>
cutIntoPolygons(const Vertices& vertices, const Face& face);

/// Converts faces to a mesh of simple polygons or of triangles, on the same vertices.
Mesh
toMesh(const Vertices& vertices, const std::vector<Face>& faces, bool as_triangles);

} // namespace vsa_pcl
