// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/building/roof_scene.h>

namespace vsa_pcl::building {

/// Slate and glass may return nothing. Walls that stand away from all roofs show such a
/// one, which runs down to them from the nearest. This adds points on each to the
/// roofscape, but not to its tree.
std::vector<Roof>
inferMissingRoofs(RoofScene& scene, double ground);

} // namespace vsa_pcl::building
