// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/faces/model.h>
#include <vsa_pcl/meshing/solid/support_planes.h>

namespace vsa_pcl::solid {

/// Gives each face the region that has most points on it, and notes how much of it is
/// covered. A face that stands on no points has no region. Nor has one that looks the
/// other way than most of the faces on its points do, since a region has one front.
void
assignRegions(Model& model, const SupportPlanes& planes, const Scene& scene);

/// Whether the solid has a face with far fewer points than a scan would have put there.
/// Its faces must have their owners.
bool
hasUnsupportedFace(const Model& model, const Scene& scene);

} // namespace vsa_pcl::solid
