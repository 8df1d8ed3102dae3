// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/solid/bsp_tree.h>

namespace vsa_pcl::solid {

/// What two cells have in common.
struct Facet {
  std::array<Index, 2> cells; ///< Behind it, and in front of it
  double area;
  double area_cost; ///< Of its area
  double covered;   ///< The area that the points on it stand for
  Index patch;      ///< Of those points, or no_index
  Index plane;
  SupportPlane::Kind kind = SupportPlane::scanned; ///< Of its plane

  /// What it costs to have the surface here.
  double
  cost() const
  {
    return area_cost - covered;
  }
};

/// For each cell, whether it is part of the solid.
using Occupancy = std::vector<bool>;

/// A corner of some cells. Its three planes, ascending, part the space around it into
/// octants: bit k of an octant's number tells whether it is in front of plane k.
struct CellVertex {
  PlaneIntersection intersection;
  std::array<Index, 8> cells;

  /// A bit for each octant that is filled.
  unsigned
  pattern(const Occupancy& occupancy) const
  {
    unsigned bits = 0;
    for (unsigned octant = 0; octant < cells.size(); ++octant)
      bits |= occupancy[cells[octant]] ? 1U << octant : 0;
    return bits;
  }
};

/// How the cells of a space lie against each other. A cell has its node's number.
struct CellComplex {
  Index size = 0; ///< Above every cell's number
  std::vector<Facet> facets;
  std::vector<CellVertex> vertices;
  std::vector<double> volumes; ///< Of each cell
};

CellComplex
findCellComplex(const BspTree& bsp);

} // namespace vsa_pcl::solid
