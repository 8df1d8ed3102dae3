// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/outline/contour.h>
#include <vsa_pcl/meshing/outline/scene.h>

namespace vsa_pcl {

/// Gives each facet's contours a crease wherever they follow a side that the facet
/// shares with another of its region. The points could not locate these, since the
/// facets are nearly parallel and may be narrower than the spacing.
void
addFacetCreases(std::vector<std::vector<Contour>>& contours, const Scene& scene);

/// Whether a point projects onto a facet, or beyond a side that has no next facet.
bool
isAtFacet(const PlanarPatch& patch,
          const FacetLayout& facet,
          const Eigen::Vector3d& point);

} // namespace vsa_pcl
