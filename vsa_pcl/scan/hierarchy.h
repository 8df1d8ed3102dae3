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

/// The points are distinct and in Morton order. See findLeaves() for `negligible`.
inline Hierarchy
buildHierarchy(const Points& points,
               double negligible,
               bool spans_stripes,
               const Progress& progress = {})
{
  Hierarchy all{findLeaves(points, negligible), spans_stripes, {}, {}, {}};
  progress(0.2);
  const Quantization quantization = findQuantization(points, all.leaves);
  all.links = linkLeaves(points, all.leaves, quantization, spans_stripes);
  progress(0.4);
  all.clusters = clusterLeaves(all.leaves, all.links, quantization);
  progress(0.8);
  all.scales =
      measureLocalScale(points, all.leaves, all.links, quantization, all.clusters);
  return all;
}

} // namespace vsa_pcl
