// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/faces/check.h>
#include <vsa_pcl/meshing/faces/faces.h>

namespace vsa_pcl {

/// A mesh as the solid and the surface mesher make it: its faces may have holes.
struct Model {
  Vertices vertices;
  std::vector<Boundary> boundaries;
  std::vector<Face> faces;
};

/// Makes the faces from the boundaries. Returns vertices at the places where the model
/// breaks the promise.
Indices
fillBoundaries(Model& model, Promise promise);

} // namespace vsa_pcl
