// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/plane_basis.h>

#include <array>

namespace vsa_pcl {

/// The corners of the rectangle of least area around some points, anticlockwise, with a
/// long side first.
std::array<Eigen::Vector2d, 4>
findSmallestRectangle(Points2 points);

} // namespace vsa_pcl
