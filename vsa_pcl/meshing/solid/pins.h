// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/points.h>

namespace vsa_pcl::solid {

/// A *pin* is a straight rod or bore that is too thin to have regions of its own. It is
/// modelled as a box.
struct Pin {
  Eigen::Vector3d centre;
  Eigen::Matrix3d axes;       ///< The last column runs along the pin
  Eigen::Vector3d half_sizes; ///< Its extent along each axis, from the centre
  Indices points = {};
};

/// Finds the pins among points in Morton order. A pin's points lie within `radius` of a
/// line, with hardly any just beyond that, and no gap along it is wider than `gap`.
/// From each seed point, an axis is guessed from the neighbours, and then followed and
/// refitted while it gains points.
std::vector<Pin>
findPins(const Points& points, double radius, double gap);

} // namespace vsa_pcl::solid
