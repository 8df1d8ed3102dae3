// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/context.h>
#include <vsa_pcl/meshing/result.h>
#include <vsa_pcl/segmentation/regions.h>

namespace vsa_pcl {

/// By the method that the settings choose. They and the regions must be valid. Throws
/// std::invalid_argument if the regions give no face.
Meshing
buildMesh(const Scan& scan,
          const Regions& regions,
          const MeshSettings& settings,
          const Progress& progress);

} // namespace vsa_pcl
