// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/moments.h>

namespace vsa_pcl {

/// The moments of a run of points, and statistics of their distances from a plane.
struct RunSums {
  Moments moments;
  double distances = 0; ///< The sum of the absolute distances
  double squares = 0;   ///< The sum of the squared distances
  double max_distance = 0;

  RunSums&
  operator+=(const RunSums& other)
  {
    moments += other.moments;
    distances += other.distances;
    squares += other.squares;
    max_distance = std::max(max_distance, other.max_distance);
    return *this;
  }
};

/// Sums up a run of points in double precision. The result is the same with every
/// instruction set.
RunSums
sumRun(const Eigen::Vector3f* points, std::size_t count, const Plane& plane);

} // namespace vsa_pcl
