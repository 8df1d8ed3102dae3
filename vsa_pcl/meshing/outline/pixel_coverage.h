// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/outline/scene.h>

namespace vsa_pcl {

/// The footprint of a depth frame's primitive: where the rays of its pixels meet its
/// plane. A pixel's error lies along its ray, so none of it reaches the borders. It
/// needs the primitive's sites, and their borders in the image. Nothing if the plane is
/// seen edge-on, or its pixels are strewn about.
std::optional<Coverage>
backProjectCoverage(const Scan& scan,
                    const Scene& scene,
                    const PlanarPatch& patch,
                    const Indices& sites,
                    const std::vector<Points2>& borders);

} // namespace vsa_pcl
