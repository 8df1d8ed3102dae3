// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/solid/cell_complex.h>

// A pinch is a vertex at which the solid touches itself, along an edge or in a point.

namespace vsa_pcl::solid {

bool
hasNonManifoldVertex(const CellComplex& complex, const Occupancy& occupancy);

/// At each pinch, cuts a chip of this depth off a cell, so that the pinch can be
/// removed at little cost. The solid stays as it is, but the complex is then outdated.
void
chamferNonManifoldVertices(BspTree& bsp,
                           const CellComplex& complex,
                           Occupancy& occupancy,
                           double depth);

/// Fills cells until there is no pinch, whatever it costs.
void
fillNonManifoldVertices(const CellComplex& complex, Occupancy& occupancy);

} // namespace vsa_pcl::solid
