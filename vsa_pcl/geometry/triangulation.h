// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/mesh.h>

namespace vsa_pcl {

/// Triangulates a polygon by ear clipping, best-shaped ear first. The polygon must be
/// simple when projected along `normal`. The triangles use only its vertices, and have
/// its orientation.
std::vector<Indices>
triangulate(const Vertices& vertices, Indices polygon, const Eigen::Vector3d& normal);

/// Triangulates each polygon of a mesh.
Mesh
triangulate(const Mesh& mesh);

} // namespace vsa_pcl
