// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/outline/scene.h>

namespace vsa_pcl {

/// A region that lies on a curved primitive, in a scene's coordinates.
struct RoundRegion {
  PlanarPatch prototype; ///< What all its facets have in common
  Primitive surface;
  std::vector<Eigen::Vector3d> points;
  Indices neighbours; ///< The adjacent ones in the same list
};

/// Returns a patch for each regular facet that the regions' points cover. The facets
/// are within half a tolerance of their surface, and those of adjacent regions about
/// one axis line up. No gap wider than `max_gap` is covered.
std::vector<PlanarPatch>
makeFacets(const std::vector<RoundRegion>& regions, double max_gap);

} // namespace vsa_pcl
