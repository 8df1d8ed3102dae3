// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/faces/check.h>
#include <vsa_pcl/meshing/faces/faces.h>

#include <array>

namespace vsa_pcl {

/// A mesh as the solid, surface and building meshers make it. Its faces may have holes.
struct Model {
  Vertices vertices;
  std::vector<Boundary> boundaries;
  std::vector<Face> faces;
};

/// Makes the faces from the boundaries. Returns vertices near the places where a
/// boundary encloses no valid face.
Indices
fillFaces(Model& model);

/// Two triangles that intersect in more than their shared vertices and edges.
struct SelfIntersection {
  std::array<Index, 2> faces;
  std::array<Indices, 2> triangles;
};

/// Returns the self-intersections that involve a face with an index of at least
/// `first`. In each, the face with the higher index comes second.
std::vector<SelfIntersection>
findSelfIntersections(const Model& model, Index first = 0);

/// Makes the faces from the boundaries. Returns vertices near the places where the
/// model violates the guarantee.
Indices
fillAndValidate(Model& model, Guarantee guarantee);

} // namespace vsa_pcl
