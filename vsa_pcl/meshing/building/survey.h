// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/building/plan_tree.h>
#include <vsa_pcl/meshing/outline/scene.h>
#include <vsa_pcl/meshing/settings.h>

namespace vsa_pcl::building {

/// Whether a patch is steeper than 75 degrees. Mansard roofs reach about 72.
inline bool
isWall(const PlanarPatch& patch)
{
  constexpr double min_cosine = 0.26;
  return std::abs(patch.basis.normal.z()) < min_cosine;
}

/// An airborne scan, prepared for the reconstruction of its buildings. All coordinates
/// are relative to the scan's origin, in the scan's units.
struct Survey {
  /// Its patches have no coverage.
  Scene scene;
  Vertices points;    ///< The scan's sites, without the terrain
  Labels patches;     ///< For each point, its patch
  double spacing = 0; ///< The median spacing on the roofs, in the xy plane
  std::optional<double> ground;
  Vertices ground_points;
  PlanTree ground_tree;
  Index terrain_points = 0; ///< The sites that findTerrain() took out of `points`
};

Survey
describeSurvey(const Scan& scan, const Regions& regions, const MeshSettings& settings);

/// The same with the terrain left in, and with no tree of the ground.
Survey
describeWithTerrain(const Scan& scan,
                    const Regions& regions,
                    const MeshSettings& settings);

/// Returns the connected components of the survey's points in the xy plane, largest
/// first. Each *component* is one building, or a few that nearly touch.
std::vector<Indices>
findComponents(const Survey& survey);

} // namespace vsa_pcl::building
