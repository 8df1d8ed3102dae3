// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/mesh.h>
#include <vsa_pcl/meshing/settings.h>
#include <vsa_pcl/segmentation/regions.h>

// What it takes to share the buildings of a large survey out among tiles.

namespace vsa_pcl::building {

struct FoundClasses {
  /// For each row, the class of a building, of the ground, or 1 for neither.
  std::vector<std::uint8_t> codes;
  bool has_terrain = false; ///< The ground was recognised, and not only assumed
};

/// Classifies one tile whose buildings have no class. A building's points are those
/// above the terrain that are near a roof or a wall, so a wood has few.
FoundClasses
classifyRows(const Scan& scan, const Regions& regions, const MeshSettings& settings);

/// For each point, a number that it shares with those whose cells of a grid touch. The
/// grid is fixed in x and y, so any window of a survey gives the same groups.
Indices
connectCells(const Vertices& points, double cell);

} // namespace vsa_pcl::building
