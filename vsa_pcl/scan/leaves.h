// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/lists.h>
#include <vsa_pcl/geometry/moments.h>
#include <vsa_pcl/geometry/points.h>

#include <cstring>

namespace vsa_pcl {

/// For a covariance matrix, about the share of its trace that does not lie along its
/// longest axis. It is near zero for points on a line.
inline float
widthShare(const Eigen::Matrix3f& covariance)
{
  return (1 - (covariance * (1 / covariance.trace())).squaredNorm()) / 2;
}

/// A leaf of the octree: a run of a few sites with no gap between them.
struct Leaf {
  /// In steps. A clean curved surface needs a tolerance too, so less noise counts as
  /// this.
  static constexpr float least_noise = 0.04F;
  static constexpr Index most_points = 64;
  static constexpr Index least_for_shape = 4; ///< Fewer points look like anything
  Index first = 0;
  Index count = 0;
  /// The typical distance from one site to the next in and around it. On a scan line,
  /// that is along the line.
  float step = 0;
  Eigen::Vector3f centroid;
  Eigen::Matrix3f covariance;

  /// Whether it looks like a piece of a scan line.
  bool
  isLine() const
  {
    constexpr float most_width = 0.1F;
    return count >= least_for_shape && widthShare(covariance) < most_width;
  }

  void
  addTo(SmallSums& sums) const
  {
    sums.add(static_cast<float>(count), centroid, covariance);
  }

  Index
  end() const
  {
    return first + count;
  }
};

using Leaves = Buffer<Leaf>;

/// Cuts distinct points in Morton order into leaves, with no search. A leaf depends
/// only on the points near it. Where the surface is flat to within its white noise, or
/// within a `negligible` distance, the leaves are larger.
Leaves
findLeaves(const Points& points, double negligible);

/// The point of a leaf that is nearest to a position.
inline Index
nearestIn(const Leaf& leaf, const Points& points, const Eigen::Vector3f& position)
{
  // A key is a squared distance, which sorts as its bits do, with the point's place in
  // the lowest ones.
  constexpr std::int32_t place_bits = Leaf::most_points - 1;
  const float* xyz = points[leaf.first].data();
  const float x = position.x();
  const float y = position.y();
  const float z = position.z();
  const auto count = static_cast<std::int32_t>(leaf.count);
  std::int32_t least = std::numeric_limits<std::int32_t>::max();
  for (std::int32_t i = 0; i < count; ++i, xyz += 3) {
    const float squared = (xyz[0] - x) * (xyz[0] - x) + (xyz[1] - y) * (xyz[1] - y) +
                          (xyz[2] - z) * (xyz[2] - z);
    std::int32_t key = 0;
    std::memcpy(&key, &squared, sizeof key);
    least = std::min(least, (key & ~place_bits) | i);
  }
  return leaf.first + (least & place_bits);
}

} // namespace vsa_pcl
