// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/building/plan_energy.h>

namespace vsa_pcl::building {

/// Returns the cells of those holes in the roofs that are more likely a skylight or a
/// puddle, which gave no returns, than a courtyard. Such a hole has no low point in
/// it, and either it is much deeper than it is wide, or the ground around the building
/// was scanned.
Indices
findRoofGapCells(const RoofScene& scene,
                 const Arrangement& plan,
                 const RoofLabels& labels);

} // namespace vsa_pcl::building
