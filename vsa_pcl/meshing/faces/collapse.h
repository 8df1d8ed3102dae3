// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/faces/model.h>

#include <optional>

namespace vsa_pcl {

struct CollapseLimits {
  double length;               ///< The maximum displacement of a vertex
  std::vector<double> offsets; ///< For each plane, its maximum displacement at a vertex
};

/// Removes the edges of zero length, the pairs of opposite edges within a boundary, and
/// the vertices of valence two.
void
removeDegenerateEdges(Model& model);

/// Simplifies a solid by edge collapses. Where more than three planes nearly meet in a
/// point, they are moved so that they do, which removes short edges and slivers.
/// Collapses that would make the solid invalid are left out. The result has its faces,
/// and is missing only if the input was not a valid solid.
std::optional<Model>
collapseShortEdges(const Model& model, const CollapseLimits& limits);

} // namespace vsa_pcl
