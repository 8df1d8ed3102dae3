// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/lists.h>
#include <vsa_pcl/geometry/moments.h>
#include <vsa_pcl/geometry/points.h>

namespace vsa_pcl {

/// For a covariance matrix, about the share of its trace that does not lie along its
/// longest axis. It is near zero for points on a line.
inline float
widthShare(const Eigen::Matrix3f& covariance)
{
  return (1 - (covariance / covariance.trace()).squaredNorm()) / 2;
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
  Index nearest = leaf.first;
  float least = std::numeric_limits<float>::infinity();
  for (Index i = leaf.first; i < leaf.end(); ++i) {
    const float squared = (points[i] - position).squaredNorm();
    nearest = squared < least ? i : nearest;
    least = std::min(least, squared);
  }
  return nearest;
}

} // namespace vsa_pcl
