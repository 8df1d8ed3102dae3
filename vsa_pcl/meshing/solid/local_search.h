// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/solid/cell_complex.h>

namespace vsa_pcl::solid {

/// In areas. A minimum cut can't price the vertices.
struct Penalties {
  double corner;
  double non_manifold;
  /// Whether a place is far from the scan. A corner there costs more.
  std::function<bool(const Eigen::Vector3d&)> is_far;
  /// If it is not 0, only a pin's points have a say. Instead it costs so much to fill
  /// or empty a unit of volume.
  double volume = 0;
};

/// Fills or empties small groups of cells, for as long as that lowers the cost of the
/// surface and its vertices.
void
refineOccupancy(Occupancy& occupancy,
                const CellComplex& complex,
                const Penalties& penalties);

} // namespace vsa_pcl::solid
