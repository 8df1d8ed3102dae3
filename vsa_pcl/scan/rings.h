// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/lists.h>
#include <vsa_pcl/geometry/points.h>

#include <optional>

namespace vsa_pcl {

/// Whether the points lie in the distinct rings of a lidar that spins at `eye`, about
/// the unit vector `axis`.
bool
lieInRings(const Points& points,
           const Eigen::Vector3f& eye,
           const Eigen::Vector3d& axis);

/// Neighbours with no search, if they do. Each gets up to `count` along its ring,
/// nearest first, and then one of the next ring on either side that is more than
/// `thickness` away.
std::optional<Lists>
findRingNeighbours(const Points& points,
                   const Eigen::Vector3f& eye,
                   const Eigen::Vector3d& axis,
                   unsigned count,
                   float thickness);

} // namespace vsa_pcl
