// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/building/plan_tree.h>
#include <vsa_pcl/meshing/outline/scene.h>
#include <vsa_pcl/meshing/settings.h>

namespace vsa_pcl::building {

/// Whether a patch is steeper than 75 degrees, as no mansard roof is. Up to 85 it may
/// still be a side of a spire, which covers some width of the plan.
inline bool
isWall(const PlanarPatch& patch)
{
  constexpr double roof_cosine = 0.26;
  constexpr double spire_cosine = 0.087;
  constexpr double spire_tolerances = 1.5;
  const Eigen::Vector3d& normal = patch.basis.normal;
  if (const double cosine = std::abs(normal.z());
      cosine >= roof_cosine || cosine < spire_cosine)
    return cosine < spire_cosine;
  const Eigen::Vector3d across(normal.x(), normal.y(), 0);
  return across.dot(patch.moments.covariance() * across) <
         std::pow(spire_tolerances * patch.tolerance, 2);
}

/// An airborne scan, prepared for the reconstruction of its buildings. All coordinates
/// are relative to the scan's origin, in the scan's units.
struct Survey {
  /// Its patches have no coverage.
  Scene scene;
  Vertices points;    ///< The scan's sites, without the terrain
  Labels patches;     ///< For each point, its patch
  double spacing = 0; ///< The median spacing on the roofs, in the xy plane
  /// That of a roof without gaps. It is less if the ground shows a denser scan.
  double full_spacing = 0;
  std::optional<double> ground;
  Vertices ground_points;
  PlanTree ground_tree;
  bool has_terrain = false; ///< Whether findTerrain() took sites out of `points`
  Index terrain_points = 0; ///< Those of them that are not of the ground's class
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
