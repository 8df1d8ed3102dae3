// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/faces/model.h>
#include <vsa_pcl/meshing/outline/scene.h>

namespace vsa_pcl::surface {

/// Where joined faces part, or several nearly meet, they leave a crack. This fills
/// those that are narrower than a gap between points with triangles on no boundary. The
/// model stays sound.
void
closeCracks(Model& model, const Scene& scene);

} // namespace vsa_pcl::surface
