// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/cloud/search.h>
#include <vsa_pcl/meshing/mesh.h>

namespace vsa_pcl {

struct MeshSettings {
  bool optimize = true;     ///< Equation 9, or else plane intersection
  double normal_weight = 0; ///< See optimizeCorners()
  Neighbourhood neighbourhood;
  Eigen::Vector3f viewpoint = Eigen::Vector3f::Zero();
};

/// The paper's simplified mesh (Section 5) of a labelled cloud, in its coordinates.
/// Throws std::invalid_argument for a bad setting, or if the regions give no face.
Mesh
buildMesh(const CloudView& input,
          const Labels& labels,
          const MeshSettings& settings,
          Search& search);

} // namespace vsa_pcl
