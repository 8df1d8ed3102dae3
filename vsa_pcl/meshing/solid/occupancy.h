// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/solid/cell_complex.h>

namespace vsa_pcl::solid {

/// The cells whose surface has the most points and the least bare area. It finds the
/// outside itself, and takes the way that the primitives face only as one guess.
Occupancy
labelCells(const CellComplex& complex, const BspTree& bsp, const Scene& scene);

} // namespace vsa_pcl::solid
