// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/building/survey.h>

namespace vsa_pcl::building {

enum class Terrain : std::uint8_t {
  above, ///< The point may be a building's
  low,   ///< It is too close to the ground for that, or is vegetation
  ground
};

/// Finds the ground in a survey whose classes don't tell it, and returns what each
/// point is. All are `above` if no low surface surrounds higher ones, as in a cloud of
/// buildings alone.
std::vector<Terrain>
findTerrain(const Survey& survey);

/// If there is ground, marks the points above it that are far from any plane as `low`.
void
markVegetation(std::vector<Terrain>& terrain, const Survey& survey);

/// The same as findTerrain() for a part of a survey that is known to have ground,
/// though perhaps no building.
std::vector<Terrain>
assumeTerrain(const Survey& survey);

} // namespace vsa_pcl::building
