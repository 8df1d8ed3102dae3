// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/plane_basis.h>

namespace vsa_pcl {

/// Returns the vertices of the points' convex hull, anticlockwise.
Points2
findConvexHull(const Points2& points);

/// Returns how far a point lies inside a convex hull. Outside, it is the negative
/// distance, and minus infinity if the hull is empty.
double
depthInHull(const Points2& hull, const Eigen::Vector2d& point);

} // namespace vsa_pcl
