// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/context.h>
#include <vsa_pcl/scan/local_scale.h>

namespace vsa_pcl {

/// What a cloud's surface is like at each place: its points in the leaves of an octree,
/// and those in flat clusters.
struct Hierarchy {
  Leaves leaves;
  bool spans_stripes = true; ///< See linkLeaves()
  LeafGraph links;
  Clusters clusters;
  Buffer<LocalScale> scales; ///< For each leaf
};

/// The points are distinct and in Morton order. The tolerance is the user's, or 0.
Hierarchy
buildHierarchy(const Points& points,
               double tolerance,
               bool spans_stripes,
               const Progress& progress = {});

/// The median of the local noise, from a few parts of such points. It is 0 for none.
double
measureUsualNoise(const Points& points);

} // namespace vsa_pcl
