// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/faces/model.h>
#include <vsa_pcl/meshing/solid/cell_complex.h>

namespace vsa_pcl::solid {

/// The corners and edges of a filling that has no pinch, with no face yet. Plane p has
/// the boundaries 2p, which faces its way, and 2p + 1.
Model
traceCreases(const CellComplex& complex,
             const Occupancy& occupancy,
             const ExactPlanes& planes);

} // namespace vsa_pcl::solid
