// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/faces/model.h>

#include <optional>

namespace vsa_pcl {

struct CollapseLimits {
  double length;               ///< No vertex moves further
  std::vector<double> offsets; ///< How far each plane may move at a vertex
};

/// Removes the edges that have shrunk to a point or run there and back, and the
/// vertices in the middle of a crease.
void
removeDegenerateEdges(Model& model);

/// Where more than three planes nearly meet, makes them meet, and so removes short
/// edges and slivers. Collapses that would break the solid are left out. The result has
/// its faces; there is none only if the model was no sound solid to begin with.
std::optional<Model>
collapseShortEdges(const Model& model, const CollapseLimits& limits);

} // namespace vsa_pcl
