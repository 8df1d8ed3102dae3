// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/points.h>

namespace vsa_pcl::solid {

/// A straight pin or bore that is too thin to have faces of its own.
struct Pin {
  Eigen::Vector3d centre;
  Eigen::Matrix3d axes;       ///< The last runs along it
  Eigen::Vector3d half_sizes; ///< Along each, from the middle
  Indices points = {};
};

/// Among points in Morton order: those that lie around a line, within the radius, with
/// hardly any just beyond it. No gap along a pin is wider than `gap`.
std::vector<Pin>
findPins(const Points& points, double radius, double gap);

} // namespace vsa_pcl::solid
