// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/faces/model.h>
#include <vsa_pcl/meshing/outline/scene.h>

namespace vsa_pcl::surface {

/// Where joined faces diverge, or several nearly meet, they leave a crack. This fills
/// the cracks that are narrower than a gap between points, by ear clipping. The new
/// triangles belong to no boundary, and the model stays valid.
void
closeCracks(Model& model, const Scene& scene);

} // namespace vsa_pcl::surface
