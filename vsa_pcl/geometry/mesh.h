// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/index.h>

#include <Eigen/Core>

namespace vsa_pcl {

using Vertices = std::vector<Eigen::Vector3d>;

struct Mesh {
  Vertices vertices;
  std::vector<Indices> polygons; ///< Anticlockwise, seen from the front
  Labels regions;                ///< Of each polygon
};

/// Normal to the polygon, and as long as its area.
Eigen::Vector3d
areaVector(const Vertices& vertices, const Indices& polygon);

/// The largest distance of a corner from the polygon's mean plane.
double
nonPlanarity(const Vertices& vertices, const Indices& polygon);

/// Whether a simple polygon turns the same way at every corner, or goes straight on.
bool
isConvex(const Vertices& vertices, const Indices& polygon);

/// Whether there are polygons, and each edge is run through exactly once in each
/// direction.
bool
isClosed(const Mesh& mesh);

/// Turns polygons so that neighbours agree. A closed shell then faces outward, and an
/// open one the way that most of its area did.
void
orient(Mesh& mesh);

void
removeUnusedVertices(Mesh& mesh);

} // namespace vsa_pcl
