// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/solid/cell_complex.h>

namespace vsa_pcl::solid {

/// Returns the occupancy of minimum cost, by a minimum s-t cut. The data term rewards
/// an occupied cell on the inner side of a facet's points and an empty one on the
/// outer side, and the smoothness term is the cost of the surface's area.
/// `orientations` tells each facet's outer side: 1 for the front, -1 for the back and
/// 0 if it is unknown.
Occupancy
findOptimalOccupancy(const CellComplex& complex, const std::vector<int>& orientations);

} // namespace vsa_pcl::solid
