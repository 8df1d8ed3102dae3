// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/lists.h>
#include <vsa_pcl/geometry/mesh.h>

// Searches among triangles, through a tree of their boxes.

namespace vsa_pcl {

/// The pairs of triangles that have more in common than their shared vertices and
/// sides, or share none and are too near for rounding to keep them apart. The second of
/// each pair is the later, and is no earlier than `first`.
Edges
findCrossings(const Vertices& vertices,
              const std::vector<Indices>& triangles,
              Index first = 0);

/// For each point, its distance from the nearest triangle. There must be one.
std::vector<double>
findDistances(const Vertices& vertices,
              const std::vector<Indices>& triangles,
              const Vertices& points);

} // namespace vsa_pcl
