// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <array>

// What the surface does at a vertex, from the pattern of its filled octants.

namespace vsa_pcl::solid::octants {

constexpr unsigned all = 0xFF;
/// The octants in front of each plane.
constexpr std::array<unsigned, 3> in_front{0xAA, 0xCC, 0xF0};

constexpr unsigned
mirror(unsigned pattern, unsigned plane)
{
  const unsigned step = 1U << plane;
  return (pattern & in_front[plane]) >> step | (pattern & ~in_front[plane]) << step;
}

/// Whether the surface has a corner here, and not just a face or an edge.
constexpr bool
isCorner(unsigned pattern)
{
  return mirror(pattern, 0) != pattern && mirror(pattern, 1) != pattern &&
         mirror(pattern, 2) != pattern;
}

/// The first octant, and those that facets join to it.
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

/// Whether the solid, or the space around it, touches itself here.
constexpr bool
isNonManifold(unsigned pattern)
{
  return firstComponent(pattern) != pattern ||
         firstComponent(all ^ pattern) != (all ^ pattern);
}

/// The four octants around the line of two planes, on one side of the third.
constexpr unsigned
around(unsigned third, bool is_in_front)
{
  return is_in_front ? in_front[third] : all ^ in_front[third];
}

/// Whether it does so along that line, on that side.
constexpr bool
isEdgeNonManifold(unsigned pattern, unsigned third, bool is_in_front)
{
  const unsigned filled = pattern & around(third, is_in_front);
  return firstComponent(filled) != filled;
}

/// One for the vertex and one for each such edge: it takes as many chips to part them.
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

/// The number of the first octant. There must be one.
constexpr unsigned
first(unsigned pattern)
{
  return (pattern & 1U) != 0 ? 0 : 1 + first(pattern >> 1U);
}

/// 1 if the octant is in front of the plane, or else -1.
constexpr int
sideOf(unsigned octant, unsigned plane)
{
  return (octant >> plane & 1U) != 0 ? 1 : -1;
}

} // namespace vsa_pcl::solid::octants
