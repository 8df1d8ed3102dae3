// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/cloud/tree_search.h>
#include <vsa_pcl/segmentation/partition.h>

namespace vsa_pcl {

/// On a face a few points wide, a chance gap in the samples cuts the graph, since the
/// nearest points are then those of the faces beside it. So the points of narrow
/// regions look further, and get edges to points that lie in the same plane.
class Bridges {
public:
  /// The graph is that of the points. Both must outlive this.
  Bridges(const Points& points, Graph& graph);

  /// For a partition of the same graph. Each point looks further only once.
  void
  add(const Partition<PlaneEnergy>& partition);

private:
  Indices
  pointsInNarrows(const Partition<PlaneEnergy>& partition) const;

  Graph& graph_;
  TreeSearch search_;
  std::vector<bool> has_looked_;
};

} // namespace vsa_pcl
