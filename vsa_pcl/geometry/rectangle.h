// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/plane_basis.h>

#include <array>

namespace vsa_pcl {

/// Returns the vertices of the minimum-area bounding rectangle of the points. They run
/// anticlockwise, and the first edge is a long one.
std::array<Eigen::Vector2d, 4>
findSmallestRectangle(const Points2& points);

} // namespace vsa_pcl
