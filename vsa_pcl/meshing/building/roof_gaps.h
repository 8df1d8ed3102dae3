// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/building/plan_energy.h>

namespace vsa_pcl::building {

/// The cells of the holes in a roofing that are rather a skylight or a puddle, which
/// returned nothing, than a courtyard: no point lies low in them, and they are much
/// deeper than wide, or the ground around was scanned.
Indices
findRoofGapCells(const RoofScene& scene,
                 const Arrangement& plan,
                 const RoofLabels& labels);

} // namespace vsa_pcl::building
