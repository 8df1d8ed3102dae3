// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/index.h>
#include <vsa_pcl/geometry/frame.h>

namespace vsa_pcl {

/// A point of a primitive, in its plane.
struct Surfel {
  Eigen::Vector2d at;
  double area = 0;    ///< Of the surface that it stands for
  double spacing = 0; ///< The usual gap around it: between scan lines, if it is on one
};

/// What a primitive's points cover of its plane.
struct Footprint {
  std::vector<Surfel> surfels;
  /// The borders, with the surface on their left. They neither cross nor touch.
  std::vector<std::vector<Surfel>> rings;
  double area = 0;
};

struct FootprintLimits {
  double tolerance;  ///< Finer detail is dropped
  double widest_gap; ///< No gap that is wider is covered
};

/// Covers the gaps that are usual for their surroundings, and leaves the others open.
Footprint
findFootprint(const Points2& points, const FootprintLimits& limits);

} // namespace vsa_pcl
