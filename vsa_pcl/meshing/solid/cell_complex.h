// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/solid/bsp_tree.h>

namespace vsa_pcl::solid {

/// The convex polygon that two adjacent cells have in common.
struct Facet {
  std::array<Index, 2> cells; ///< The cell behind it, and the cell in front of it
  double area;
  double area_cost; ///< The cost of its area, regardless of points
  double covered;   ///< The area that the samples on it represent
  Index patch;      ///< The patch of most of those samples, or no_index
  Index plane;
  SupportPlane::Kind kind = SupportPlane::scanned; ///< The kind of its plane

  /// Returns the net cost of making this facet part of the surface.
  double
  cost() const
  {
    return area_cost - covered;
  }
};

/// For each cell, whether it is *occupied*: part of the solid.
using Occupancy = std::vector<bool>;

/// A vertex of the cell complex. Its three planes, in ascending order, divide the space
/// around it into octants. Bit k of an octant's number tells whether the octant is in
/// front of plane k.
struct CellVertex {
  PlaneIntersection intersection;
  std::array<Index, 8> cells;

  /// Returns the vertex's *pattern*, which has a bit for each occupied octant.
  unsigned
  pattern(const Occupancy& occupancy) const
  {
    unsigned bits = 0;
    for (unsigned octant = 0; octant < cells.size(); ++octant)
      bits |= occupancy[cells[octant]] ? 1U << octant : 0;
    return bits;
  }
};

/// The cell complex of a BSP tree: the facets and vertices between its cells. A cell
/// has the index of its leaf node.
struct CellComplex {
  Index size = 0; ///< An upper bound of the cells' indices
  std::vector<Facet> facets;
  std::vector<CellVertex> vertices;
  std::vector<double> volumes; ///< The volume of each cell
};

/// Finds the facets and vertices by clipping each node's plane to the node's part of
/// space, and pushing that polygon down both subtrees to the cells.
CellComplex
findCellComplex(const BspTree& bsp);

} // namespace vsa_pcl::solid
