// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/outline/scene.h>

namespace vsa_pcl {

/// Returns the coverage of a patch of a depth frame, by intersecting the rays of its
/// pixels with its plane. A pixel's error lies along its ray, so the borders are free
/// of it. `sites` are the patch's sites, and `borders` their rings in the image.
/// Returns nothing if the plane is seen edge-on, or if the pixels are scattered.
std::optional<Coverage>
backProjectCoverage(const Scan& scan,
                    const Scene& scene,
                    const PlanarPatch& patch,
                    const Indices& sites,
                    const std::vector<Points2>& borders);

} // namespace vsa_pcl
