// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/objects/surroundings.h>

namespace vsa_pcl::objects {

/// The pieces of one object, and what it stands on.
struct Cluster {
  Indices pieces;
  Indices sites;
  double tolerance = 0;          ///< The mean over its sites
  Label support = unassigned;    ///< A plane group
  bool overhangs = false;        ///< Its support is seen beneath it
  bool is_ground_uneven = false; ///< The base around it is in several planes
};

struct Clustering {
  std::vector<Cluster> clusters;
  Indices
      left_out; ///< The sites of the larger parts above a support that are no cluster
};

/// Joins the pieces that meet in convex or smooth edges, so that objects that touch
/// stay apart. Then it merges what would occupy the same space or could not stand
/// alone, and keeps what stands on a support.
Clustering
findClusters(const Pieces& pieces, const Surroundings& surroundings);

} // namespace vsa_pcl::objects
