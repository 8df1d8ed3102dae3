// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/faces/model.h>
#include <vsa_pcl/meshing/solid/cell_complex.h>

namespace vsa_pcl::solid {

/// Returns the vertices and edges of the occupied cells' surface, which must be a
/// manifold, with no face yet. Plane p has the boundary 2p, which has the plane's
/// orientation, and the opposite boundary 2p + 1.
Model
traceCreases(const CellComplex& complex,
             const Occupancy& occupancy,
             const ExactPlanes& planes);

} // namespace vsa_pcl::solid
