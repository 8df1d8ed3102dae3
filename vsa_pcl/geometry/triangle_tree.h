// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/lists.h>
#include <vsa_pcl/geometry/mesh.h>

// Queries on a set of triangles, through a bounding volume hierarchy (BVH).

namespace vsa_pcl {

/// Returns the pairs of triangles that intersect other than in their shared vertices
/// and edges, or that are so close that rounding could make them intersect. Each pair
/// (a, b) has a < b and b >= `first`.
Edges
findSelfIntersections(const Vertices& vertices,
                      const std::vector<Indices>& triangles,
                      Index first = 0);

/// Returns each point's distance from the nearest triangle, or infinity if there are
/// no triangles.
std::vector<double>
findDistances(const Vertices& vertices,
              const std::vector<Indices>& triangles,
              const Vertices& points);

} // namespace vsa_pcl
