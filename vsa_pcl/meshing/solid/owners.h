// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/faces/model.h>
#include <vsa_pcl/meshing/solid/support_planes.h>

namespace vsa_pcl::solid {

/// Gives each face the primitive of its plane that has most points on it, or else the
/// nearest. The faces of lids and of the box have none.
void
findOwners(Model& model, const SupportPlanes& planes, const Scene& scene);

} // namespace vsa_pcl::solid
