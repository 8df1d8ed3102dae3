// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/solid/cell_complex.h>

namespace vsa_pcl::solid {

/// The cheapest filling, if each facet's points are known to look out of the solid on
/// one side: `facings` is 1 for the front, -1 for the back and 0 if it is not known.
Occupancy
findOptimalOccupancy(const CellComplex& complex, const std::vector<int>& orientations);

} // namespace vsa_pcl::solid
