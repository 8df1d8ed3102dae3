// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/mesh.h>

namespace vsa_pcl {

/// Returns the squared distance from a point to a triangle.
double
squaredDistance(const Eigen::Vector3d& point,
                const Vertices& vertices,
                const Indices& triangle);

/// Returns whether two triangles that do not intersect are closer than `gap`. If they
/// share a vertex, it returns whether an edge of one lies on the other, within `gap`.
bool
doNearlyTouch(const Vertices& vertices,
              const Indices& first,
              const Indices& second,
              double gap);

} // namespace vsa_pcl
