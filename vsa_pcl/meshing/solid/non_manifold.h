// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/solid/cell_complex.h>

// Removes non-manifold vertices, at which the solid touches itself along an edge or in
// a point.

namespace vsa_pcl::solid {

bool
hasNonManifoldVertex(const CellComplex& complex, const Occupancy& occupancy);

/// At each non-manifold vertex, splits a small wedge of this depth (a chamfer) off a
/// cell, so that the local search can remove the contact at little cost. The solid
/// stays the same, but the cell complex must be found again.
void
chamferNonManifoldVertices(BspTree& bsp,
                           const CellComplex& complex,
                           Occupancy& occupancy,
                           double depth);

/// Makes cells occupied until no vertex is non-manifold, whatever that costs.
void
fillNonManifoldVertices(const CellComplex& complex, Occupancy& occupancy);

} // namespace vsa_pcl::solid
