// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/result.h>

namespace vsa_pcl {

/// The mesh of a labelled cloud. Throws std::invalid_argument for a bad setting, or if
/// the regions give no face.
Meshing
buildMesh(const CloudView& input,
          const Labels& labels,
          const MeshSettings& settings,
          Search& search);

} // namespace vsa_pcl
