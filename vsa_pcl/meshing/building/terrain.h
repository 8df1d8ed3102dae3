// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/building/survey.h>

namespace vsa_pcl::building {

enum class Terrain : std::uint8_t {
  above, ///< The point may be a building's
  low,   ///< It is too close to the ground for that, or is vegetation
  ground
};

/// What tells the ground from a roof, beside the shape of the points.
struct TerrainHints {
  TerrainHints(const Scan& scan, const Footprints* cadastre);

  /// For each site, its class of the ASPRS. Only the ground's and the buildings' count.
  std::vector<std::uint16_t> classes;
  const Footprints* footprints; ///< Null for none
};

/// Finds the ground among a survey's points, and returns what each is. All are `above`
/// if nothing shows a ground, as in a cloud of buildings alone.
std::vector<Terrain>
findTerrain(const Survey& survey, const TerrainHints& hints);

/// If there is ground, marks the points above it that are far from any plane as `low`.
/// Footprints make that needless.
void
markVegetation(std::vector<Terrain>& terrain,
               const Survey& survey,
               const TerrainHints& hints);

/// The same as findTerrain() for a part of a survey that is known to have ground,
/// though perhaps no building.
std::vector<Terrain>
assumeTerrain(const Survey& survey, const TerrainHints& hints);

} // namespace vsa_pcl::building
