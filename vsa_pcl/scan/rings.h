// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/points.h>

#include <algorithm>

namespace vsa_pcl {

/// Bins of the sine of elevation are about 0.06 degrees high, and a few of them
/// separate the densest rings.
constexpr int elevation_bits = 11;

/// For the sine of a ray's elevation.
inline Index
elevationBin(float sine)
{
  constexpr int count = 1 << elevation_bits;
  return std::clamp(static_cast<int>((sine + 1) * count / 2), 0, count - 1);
}

/// Whether the points lie in the distinct rings of a lidar that spins at `eye`, about
/// the unit vector `axis`.
bool
lieInRings(const Points& points,
           const Eigen::Vector3f& eye,
           const Eigen::Vector3d& axis);

} // namespace vsa_pcl
