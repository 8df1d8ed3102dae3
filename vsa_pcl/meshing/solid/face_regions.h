// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/faces/model.h>
#include <vsa_pcl/meshing/solid/support_planes.h>

namespace vsa_pcl::solid {

/// Gives each face the region that has most points on it, and records its covered area.
/// A face without points gets no region. Nor does a face that is oriented against most
/// of the faces on the same patch, since a region's normal has one orientation.
void
assignRegions(Model& model, const SupportPlanes& planes, const Scene& scene);

/// Whether the solid has a face with far fewer points than a scan would have put there.
/// Call assignRegions() first.
bool
hasUnsupportedFace(const Model& model, const Scene& scene);

} // namespace vsa_pcl::solid
