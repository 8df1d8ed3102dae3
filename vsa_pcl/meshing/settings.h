// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/search/search.h>

namespace vsa_pcl {

/// As pcl::vsa::MeshMethod.
enum class MeshMethod { automatic, intersection, optimization, solid, surface };

struct MeshSettings {
  static constexpr double least_simplicity = 0.01;
  static constexpr double most_simplicity = 100;

  MeshMethod method = MeshMethod::automatic;
  double tolerance = 0; ///< 0 leaves the choice to the cloud
  double simplicity = 1;
  bool as_triangles = false;
  double normal_weight = 0; ///< See optimizeCorners()
  Neighbourhood neighbourhood;
  Eigen::Vector3f viewpoint = Eigen::Vector3f::Zero();
};

} // namespace vsa_pcl
