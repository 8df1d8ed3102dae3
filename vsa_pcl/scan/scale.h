// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/scan/patches.h>

namespace vsa_pcl {

/// What describes a cloud as a whole, in its own units; see LocalScale for each place.
/// They are typical values, so strays and creases don't move them, and all are zero for
/// a cloud of under three points.
struct Scale {
  double spacing = 0; ///< The side of the square of surface that one point stands for
  double extent = 0;  ///< About the diameter
  Eigen::Vector3d middle = Eigen::Vector3d::Zero();
  /// One point in so many makes an even sample. It is more than 1 for stacked frames
  Index thinning = 1;
  /// Whether the points lie in scan lines, as a spinning lidar's do
  bool in_lines = false;
};

/// The points are distinct and in Morton order. It reads a few thousand of them.
Scale
measureScale(const Points& points);

} // namespace vsa_pcl
