// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/building/plan_tree.h>
#include <vsa_pcl/meshing/outline/scene.h>
#include <vsa_pcl/meshing/settings.h>

namespace vsa_pcl::building {

/// A steeper primitive is a wall. Mansards reach about 72 degrees.
inline bool
isWall(const PlanarPatch& patch)
{
  constexpr double min_cosine = 0.26;
  return std::abs(patch.basis.normal.z()) < min_cosine;
}

/// A scan, for the buildings in it. All is about the scan's origin, in its units.
struct Survey {
  /// Its primitives have no footprints.
  Scene scene;
  Vertices points;    ///< The sites
  Labels patches;     ///< Of each point
  double spacing = 0; ///< Usual on roofs, as seen from above
  std::optional<double> ground;
  Vertices ground_points;
  PlanTree ground_tree;
};

Survey
describeSurvey(const Scan& scan, const Regions& regions, const MeshSettings& settings);

/// The town's points, in groups that stand apart as seen from above. Each is one
/// building, or a few that nearly touch. The largest come first.
std::vector<Indices>
findComponents(const Survey& survey);

} // namespace vsa_pcl::building
