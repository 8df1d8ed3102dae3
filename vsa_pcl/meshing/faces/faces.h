// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/lists.h>
#include <vsa_pcl/geometry/mesh.h>
#include <vsa_pcl/geometry/plane_basis.h>

namespace vsa_pcl {

/// The directed edges that bound some faces in one plane. Seen from the front side,
/// each edge has a face on its left.
struct Boundary {
  PlaneBasis basis;
  Edges edges;
  Index plane = no_index;        ///< Boundaries with the same number stay coplanar
  bool has_fixed_normal = false; ///< The plane may shift, but not tilt
  bool is_pinned = false;        ///< It may not even shift
};

/// A connected polygon in one plane, which may have holes.
struct Face {
  Label region = unassigned;
  Index boundary = no_index;
  double covered = 0; ///< In a solid, about how much of its area the patches cover
  /// The outer ring, anticlockwise, and then the holes, clockwise. No ring visits a
  /// vertex twice.
  std::vector<Indices> rings;
  std::vector<Indices> triangles;
};

/// Returns the directed edges of a ring.
Edges
edgesOf(const Indices& ring);

/// Returns the area of a face, without its holes.
double
areaOf(const Vertices& vertices, const Face& face);

/// Returns the faces that a boundary encloses, by a constrained Delaunay triangulation.
/// If its edges intersect, touch or have the wrong orientation, returns no face and
/// adds vertices near the problem to `defects`.
std::vector<Face>
fillBoundary(const Vertices& vertices, const Boundary& boundary, Indices& defects);

} // namespace vsa_pcl
