// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/mesh.h>

#include <array>

namespace vsa_pcl {

/// See pcl::vsa::Edge.
struct FaceEdge {
  std::array<Label, 2> regions; ///< Ascending
  std::array<Eigen::Vector3d, 2> ends;
  double angle = 0;
  bool is_convex = false;
};

/// Returns the straight lines in which the polygons of two regions meet, ordered by
/// their regions.
std::vector<FaceEdge>
findFaceEdges(const Mesh& mesh);

} // namespace vsa_pcl
