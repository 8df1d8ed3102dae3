// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/measures.h>
#include <vsa_pcl/meshing/settings.h>
#include <vsa_pcl/meshing/shapes.h>

#include <string>

namespace vsa_pcl {

/// All in the cloud's coordinates.
struct Meshing {
  Mesh mesh;
  MeshMethod method = MeshMethod::automatic; ///< As used
  std::string reason;                        ///< Why it was chosen, if it was
  double tolerance = 0;                      ///< As used; 0 with the paper's methods
  std::vector<SegmentShape> shapes;          ///< None with the paper's methods
  MeshMeasures measures;
};

/// The mesh of a labelled cloud. Throws std::invalid_argument for a bad setting, or if
/// the regions give no face.
Meshing
buildMesh(const CloudView& input,
          const Labels& labels,
          const MeshSettings& settings,
          Search& search);

} // namespace vsa_pcl
