// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/building/roof_scene.h>

namespace vsa_pcl::building {

/// Slate and glass may give no lidar returns. Walls that stand away from all roofs
/// reveal such a missing roof, which slopes down to them from the nearest scanned roof.
/// This returns those roofs, and adds synthetic points on them to the scene, but not to
/// its tree.
std::vector<Roof>
inferMissingRoofs(RoofScene& scene, double ground);

} // namespace vsa_pcl::building
