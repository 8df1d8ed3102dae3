// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/points.h>

namespace vsa_pcl {

/// A point with a few of its nearest, and their spread.
struct Patch {
  Eigen::Vector3d centre;
  std::size_t size;
  double reach; ///< The distance of its furthest point over that of the second nearest
  double thickness; ///< The three standard deviations
  double width;
  double length;

  bool
  isLine() const
  {
    constexpr double narrow = 0.3;
    return width < narrow * length;
  }
};

using Patches = std::vector<Patch>;

/// So many patches give their medians to a few percent.
constexpr std::size_t patch_count = 256;

/// Patches from all over the cloud, as it would be with one point in `stride`. The
/// points are distinct and in Morton order, and at least three are left.
Patches
takePatches(const Points& points, std::size_t stride, std::size_t most = patch_count);

} // namespace vsa_pcl
