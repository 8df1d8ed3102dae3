// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/faces/model.h>
#include <vsa_pcl/meshing/surface/joins.h>

namespace vsa_pcl::surface {

struct Stitching {
  /// With a boundary for each primitive, and no face yet. Its first vertices are the
  /// table's corners.
  Model model;
  std::vector<std::array<Index, 2>> edges; ///< Of each join
};

/// Gives each join one edge in both its boundaries. Corners that are near an end of the
/// edge become one vertex; a side that goes on beyond it gets a new one.
Stitching
stitch(const CornerTable& table, const std::vector<Join>& joins, const Scene& scene);

} // namespace vsa_pcl::surface
