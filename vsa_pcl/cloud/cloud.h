// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/index.h>

#include <Eigen/Core>

#include <vector>

namespace vsa_pcl {

using Points = std::vector<Eigen::Vector3f>;
using Normals = std::vector<Eigen::Vector3f>;

/// Points with a normal each.
struct Cloud {
  Points points;
  Normals normals;
};

/// The values at the given positions, in that order.
template <typename T>
std::vector<T>
gather(const std::vector<T>& values, const Indices& positions)
{
  std::vector<T> gathered(positions.size());
  for (std::size_t i = 0; i < positions.size(); ++i)
    gathered[i] = values[positions[i]];
  return gathered;
}

} // namespace vsa_pcl
