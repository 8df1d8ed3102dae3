// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/solid/cell_complex.h>

namespace vsa_pcl::solid {

/// Terms of the energy that a minimum cut can't represent, in units of area.
struct Penalties {
  double corner;       ///< For each vertex of the complex that the mesh keeps
  double non_manifold; ///< For each non-manifold vertex or edge
  /// The factor on the penalties of a vertex. It is positive.
  std::function<double(const PlaneIntersection&)> weight;
  /// The cost per unit of volume whose occupancy differs from the initial one. If it is
  /// not 0, only the faces of pins and curved regions keep their costs.
  double volume = 0;
};

/// Local search in the manner of Kernighan and Lin: flips small groups of cells between
/// occupied and empty, for as long as that lowers the cost of the surface plus the
/// penalties of its vertices.
void
refineOccupancy(Occupancy& occupancy,
                const CellComplex& complex,
                const Penalties& penalties);

} // namespace vsa_pcl::solid
