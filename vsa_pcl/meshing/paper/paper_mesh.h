// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/context.h>
#include <vsa_pcl/geometry/mesh.h>
#include <vsa_pcl/meshing/settings.h>
#include <vsa_pcl/segmentation/regions.h>

namespace vsa_pcl {

/// Returns the paper's simplified mesh (Section 5), in the input's coordinates. Its
/// vertices solve Equation 9, unless the method is `intersection`. Throws
/// std::invalid_argument if the regions give no face.
Mesh
buildPaperMesh(const Scan& scan,
               const Regions& regions,
               const MeshSettings& settings,
               const Progress& progress);

} // namespace vsa_pcl
