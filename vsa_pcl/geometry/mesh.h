// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/index.h>

#include <Eigen/Core>

namespace vsa_pcl {

using Vertices = std::vector<Eigen::Vector3d>;

struct Mesh {
  Vertices vertices;
  std::vector<Indices> polygons; ///< Anticlockwise, seen from the front side
  Labels regions;                ///< The region of each polygon
};

/// Returns the polygon's vector area: a normal whose length is the area.
Eigen::Vector3d
areaVector(const Vertices& vertices, const Indices& polygon);

/// Returns the largest distance of a vertex from the polygon's mean plane.
double
nonPlanarity(const Vertices& vertices, const Indices& polygon);

/// Returns whether a simple polygon has no reflex vertex. Collinear vertices
/// are allowed.
bool
isConvex(const Vertices& vertices, const Indices& polygon);

/// Returns whether the mesh is not empty and each edge is traversed exactly once in
/// each direction.
bool
isClosed(const Mesh& mesh);

/// Flips polygons so that adjacent ones are consistently oriented. A closed shell then
/// faces outward, and an open shell keeps the orientation of most of its area.
void
orient(Mesh& mesh);

void
removeUnusedVertices(Mesh& mesh);

} // namespace vsa_pcl
