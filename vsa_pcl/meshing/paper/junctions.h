// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/search/graph.h>

#include <array>

namespace vsa_pcl {

/// A place in the cloud where three regions come close to each other.
struct Junction {
  std::array<Label, 3> regions; ///< In ascending order
  Eigen::Vector3d place;
  double spacing; ///< The mean length of the graph's edges there
};

/// Finds the junctions by a short breadth-first search from each point on a
/// region's border. Three regions that come close at several places give a junction
/// for each place.
std::vector<Junction>
findJunctions(const Points& points, const Graph& graph, const Labels& labels);

} // namespace vsa_pcl
