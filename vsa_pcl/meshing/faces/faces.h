// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/lists.h>
#include <vsa_pcl/geometry/mesh.h>
#include <vsa_pcl/geometry/plane_basis.h>

namespace vsa_pcl {

/// The borders of some faces in one plane. Seen from the front, each edge has a face on
/// its left.
struct Boundary {
  PlaneBasis basis;
  Edges edges;
  Index plane = no_index;        ///< Boundaries with the same number stay in one plane
  bool has_fixed_normal = false; ///< Its plane may shift, but not tilt
};

/// A connected part of a plane, which may have holes.
struct Face {
  Label region = unassigned;
  Index boundary = no_index;
  double covered = 0; ///< In a solid, about how much of it the primitives cover
  /// The outer ring, anticlockwise, then the holes, clockwise. None visits a vertex
  /// twice.
  std::vector<Indices> rings;
  std::vector<Indices> triangles;
};

/// The edges of a ring.
Edges
edgesOf(const Indices& ring);

/// Without its holes.
double
areaOf(const Vertices& vertices, const Face& face);

/// The faces that a boundary's edges enclose. If they cross, touch or turn the wrong
/// way, there are none, and a vertex near the place is added to `faults`.
std::vector<Face>
fillBoundary(const Vertices& vertices, const Boundary& boundary, Indices& defects);

} // namespace vsa_pcl
