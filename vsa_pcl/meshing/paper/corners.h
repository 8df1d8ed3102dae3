// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/index.h>
#include <vsa_pcl/geometry/plane.h>
#include <vsa_pcl/search/graph.h>

namespace vsa_pcl {

/// The paper's q-tuple (Section 5.1): three or more regions that share a vertex.
struct Corner {
  Labels regions;         ///< In ascending order
  Eigen::Vector3d place;  ///< Where the regions meet in the cloud
  Eigen::Vector3d vertex; ///< Where their planes intersect
};

/// Finds the q-tuples. The paper takes the maximal cliques of adjacent regions, but a
/// tetrahedron's four faces are one clique. So here a tuple's regions must meet at one
/// place in the cloud: junctions of three regions are found first, and those that
/// nearly coincide are united.
std::vector<Corner>
findCorners(const Points& points,
            const Graph& graph,
            Labels labels,
            const std::vector<Plane>& proxies);

} // namespace vsa_pcl
