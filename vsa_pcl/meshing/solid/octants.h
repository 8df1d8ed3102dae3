// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <array>

// The shape of the surface at a vertex of the cell complex. A pattern has one bit for
// each of the eight octants around the vertex, which is set if the octant is occupied.

namespace vsa_pcl::solid::octants {

constexpr unsigned all = 0xFF;
/// For each plane, the pattern of the octants in front of it.
constexpr std::array<unsigned, 3> in_front{0xAA, 0xCC, 0xF0};

constexpr unsigned
mirror(unsigned pattern, unsigned plane)
{
  const unsigned step = 1U << plane;
  return (pattern & in_front[plane]) >> step | (pattern & ~in_front[plane]) << step;
}

/// Whether the surface has a corner here, and not just a face or an edge. The corners
/// become the vertices of the mesh.
constexpr bool
isCorner(unsigned pattern)
{
  return mirror(pattern, 0) != pattern && mirror(pattern, 1) != pattern &&
         mirror(pattern, 2) != pattern;
}

/// Returns the connected component of the first octant, where octants are adjacent
/// across facets.
constexpr unsigned
firstComponent(unsigned pattern)
{
  unsigned component = pattern & (~pattern + 1);
  for (unsigned last = 0; component != last;) {
    last = component;
    component |=
        pattern & (mirror(component, 0) | mirror(component, 1) | mirror(component, 2));
  }
  return component;
}

/// Whether the vertex is non-manifold: the solid, or the space around it, touches
/// itself there.
constexpr bool
isNonManifold(unsigned pattern)
{
  return firstComponent(pattern) != pattern ||
         firstComponent(all ^ pattern) != (all ^ pattern);
}

/// Returns the four octants around the line of two planes, on one side of the
/// third plane.
constexpr unsigned
around(unsigned third, bool is_in_front)
{
  return is_in_front ? in_front[third] : all ^ in_front[third];
}

/// Whether the edge along that line, on that side, is non-manifold.
constexpr bool
isEdgeNonManifold(unsigned pattern, unsigned third, bool is_in_front)
{
  const unsigned filled = pattern & around(third, is_in_front);
  return firstComponent(filled) != filled;
}

/// Counts one for a non-manifold vertex and one for each non-manifold edge at it. That
/// many chamfers are needed to remove them.
constexpr unsigned
countSingularities(unsigned pattern)
{
  unsigned singularities = isNonManifold(pattern) ? 1 : 0;
  for (unsigned edge = 0; edge < 6; ++edge)
    singularities += isEdgeNonManifold(pattern, edge / 2, edge % 2 == 1) ? 1 : 0;
  return singularities;
}

constexpr unsigned
count(unsigned pattern)
{
  return pattern == 0 ? 0 : (pattern & 1U) + count(pattern >> 1U);
}

/// Returns the number of the first octant. The pattern must not be empty.
constexpr unsigned
first(unsigned pattern)
{
  return (pattern & 1U) != 0 ? 0 : 1 + first(pattern >> 1U);
}

/// Returns 1 if the octant is in front of the plane, or else -1.
constexpr int
sideOf(unsigned octant, unsigned plane)
{
  return (octant >> plane & 1U) != 0 ? 1 : -1;
}

} // namespace vsa_pcl::solid::octants
