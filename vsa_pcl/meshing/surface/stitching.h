// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/faces/model.h>
#include <vsa_pcl/meshing/surface/joins.h>

namespace vsa_pcl::surface {

struct Stitching {
  /// With a sheet for each region, and no face yet. Its first vertices are the
  /// patchwork's corners.
  Model model;
  std::vector<std::array<Index, 2>> edges; ///< Of each join
};

/// Gives each join one edge in both its sheets. Corners that are near an end of the
/// edge become one vertex; a side that goes on beyond it gets a new one.
Stitching
stitch(const Patchwork& patchwork,
       const std::vector<Join>& joins,
       const std::vector<bool>& turned,
       const Survey& survey);

} // namespace vsa_pcl::surface
