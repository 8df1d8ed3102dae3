// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/faces/faces.h>

namespace vsa_pcl {

/// A mesh has no holes in its polygons, so this cuts a face that has some into a few
/// simple polygons on its own vertices: two, where one line can pass through all the
/// holes.
std::vector<Indices>
cutIntoPolygons(const Vertices& vertices, const Face& face);

/// The faces as polygons or as triangles, on the same vertices.
Mesh
toMesh(const Vertices& vertices, const std::vector<Face>& faces, bool as_triangles);

} // namespace vsa_pcl
