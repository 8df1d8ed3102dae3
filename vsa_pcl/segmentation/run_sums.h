// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/moments.h>

namespace vsa_pcl {

/// Of some points, and of their distances from a plane.
struct RunSums {
  Moments moments;
  double distances = 0;
  double squares = 0;
  double most = 0;

  RunSums&
  operator+=(const RunSums& other)
  {
    moments += other.moments;
    distances += other.distances;
    squares += other.squares;
    most = std::max(most, other.most);
    return *this;
  }
};

/// In doubles, and the same with every instruction set.
RunSums
sumRun(const Eigen::Vector3f* points, std::size_t count, const Plane& plane);

} // namespace vsa_pcl
