// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/outline/contour.h>
#include <vsa_pcl/meshing/outline/scene.h>

namespace vsa_pcl::surface {

/// Cuts the primitives' outlines so that their faces no longer cross. One that pokes a
/// little through another ends at its plane. Where both go on, the smaller is slit, and
/// where they lie on each other, it gives way.
void
cutIntersections(std::vector<std::vector<Outline>>& outlines, const Scene& scene);

} // namespace vsa_pcl::surface
