// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/building/plan_tree.h>
#include <vsa_pcl/meshing/outline/scene.h>
#include <vsa_pcl/meshing/settings.h>

namespace vsa_pcl::building {

/// A steeper primitive is a wall. Mansards reach about 72 degrees.
inline bool
isUpright(const Primitive& primitive)
{
  constexpr double least_cosine = 0.26;
  return std::abs(primitive.frame.normal.z()) < least_cosine;
}

/// A scan, for the buildings in it. All is about the scan's origin, in its units.
struct Town {
  /// Its primitives have no footprints.
  Scene scene;
  Vertices points;    ///< The sites
  Labels primitives;  ///< Of each point
  double spacing = 0; ///< Usual on roofs, as seen from above
  std::optional<double> ground;
  Vertices ground_points;
  PlanTree ground_tree;
};

Town
describeTown(const Scan& scan, const Regions& regions, const MeshSettings& settings);

/// The town's points, in groups that stand apart as seen from above. Each is one
/// building, or a few that nearly touch. The largest come first.
std::vector<Indices>
findLots(const Town& town);

} // namespace vsa_pcl::building
