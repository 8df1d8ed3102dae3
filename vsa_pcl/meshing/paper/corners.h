// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/index.h>
#include <vsa_pcl/geometry/plane.h>
#include <vsa_pcl/search/graph.h>

namespace vsa_pcl {

/// The paper's q-tuple (Section 5.1): three or more regions that share a vertex.
struct Corner {
  Labels regions;         ///< Ascending
  Eigen::Vector3d place;  ///< Where they meet in the cloud
  Eigen::Vector3d vertex; ///< Where their planes meet
};

/// The paper takes maximal cliques of neighbouring regions, but a tetrahedron's four
/// faces are one clique. Here a tuple's regions must meet at one place in the cloud.
std::vector<Corner>
findCorners(const Points& points,
            const Graph& graph,
            Labels labels,
            const std::vector<Plane>& proxies);

} // namespace vsa_pcl
