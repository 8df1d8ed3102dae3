// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/outline/contour.h>
#include <vsa_pcl/meshing/outline/scene.h>

namespace vsa_pcl::surface {

/// Clips the patches' outlines so that their faces no longer intersect. A face that
/// overshoots another a little is trimmed to that one's plane. Where both continue
/// beyond their intersection, the smaller gets a slit. Where they are coplanar and
/// overlap, the overlap is subtracted from the smaller.
void
cutIntersections(std::vector<std::vector<Outline>>& outlines, const Scene& scene);

} // namespace vsa_pcl::surface
