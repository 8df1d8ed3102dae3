// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/plane.h>
#include <vsa_pcl/scan/leaf_graph.h>

namespace vsa_pcl {

/// Connected leaves that lie about one plane, whatever their noise.
struct Cluster {
  Plane plane;
  double count = 0; ///< Of points
  double width = 0; ///< The lesser standard deviation within the plane
  /// Whether it is wide and has enough points, so that its residuals tell the noise.
  bool is_surface = false;
};

struct Clusters {
  Indices of_leaf;
  std::vector<Cluster> list;
};

/// Agglomerative clustering by description length, in which each cluster has its own
/// variance. So it needs no tolerance: clusters merge while that hardly thickens them.
Clusters
clusterLeaves(const Leaves& leaves,
              const LeafGraph& links,
              const Quantization& quantization);

} // namespace vsa_pcl
