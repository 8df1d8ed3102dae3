// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/solid/cell_complex.h>

namespace vsa_pcl::solid {

/// Labels each cell as occupied or empty, so that the surface between them passes
/// through many points and has little uncovered area. A minimum cut does that for given
/// orientations of the patches. It is solved for three guesses of them, of which the
/// patches' normals are only one, and the cheapest result is kept.
Occupancy
labelCells(const CellComplex& complex, const BspTree& bsp, const Scene& scene);

} // namespace vsa_pcl::solid
