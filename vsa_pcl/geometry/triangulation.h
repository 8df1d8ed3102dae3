// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/mesh.h>

namespace vsa_pcl {

/// Cuts a polygon that is simple when seen along `normal` into triangles on its own
/// vertices, which turn the way it does.
std::vector<Indices>
triangulate(const Vertices& vertices, Indices polygon, const Eigen::Vector3d& normal);

/// The same for each polygon of a mesh.
Mesh
triangulate(const Mesh& mesh);

} // namespace vsa_pcl
