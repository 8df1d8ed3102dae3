// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/faces/check.h>
#include <vsa_pcl/meshing/faces/faces.h>

#include <array>

namespace vsa_pcl {

/// A mesh as the solid and the surface mesher make it: its faces may have holes.
struct Model {
  Vertices vertices;
  std::vector<Boundary> boundaries;
  std::vector<Face> faces;
};

/// Makes the faces from the boundaries. Returns vertices at the places where those
/// enclose none.
Indices
fillFaces(Model& model);

/// Two triangles that have more in common than they share.
struct SelfIntersection {
  std::array<Index, 2> faces;
  std::array<Indices, 2> triangles;
};

/// Those in which a face from `first` on takes part. The later face comes second.
std::vector<SelfIntersection>
findSelfIntersections(const Model& model, Index first = 0);

/// Makes the faces from the boundaries. Returns vertices at the places where the model
/// breaks the promise.
Indices
fillAndValidate(Model& model, Guarantee guarantee);

} // namespace vsa_pcl
