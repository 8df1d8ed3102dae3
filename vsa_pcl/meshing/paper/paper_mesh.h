// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/mesh.h>
#include <vsa_pcl/meshing/settings.h>

namespace vsa_pcl {

/// The paper's simplified mesh (Section 5) of a labelled cloud, in its coordinates: by
/// Equation 9, unless the method is the intersection. Throws std::invalid_argument if
/// the regions give no face.
Mesh
buildPaperMesh(const CloudView& input,
               const Labels& labels,
               const MeshSettings& settings,
               Search& search);

} // namespace vsa_pcl
