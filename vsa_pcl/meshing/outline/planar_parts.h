// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/context.h>
#include <vsa_pcl/segmentation/regions.h>

namespace vsa_pcl {

/// Regions after the curved ones have been cut into planar parts.
struct PlanarParts {
  Regions regions; ///< The original regions under their labels, and then the new parts
  Indices parents; ///< For each, the original region that it is a part of
};

/// What becomes of the regions on curved primitives.
enum class Primitives { keep, cut };

/// Segments each region that is curved by more than its tolerance into planar parts.
/// Returns nothing if no region is curved. `members` has the sites of each region.
std::optional<PlanarParts>
cutCurvedRegions(const Scan& scan,
                 const Regions& regions,
                 const std::vector<Indices>& members,
                 const std::vector<double>& tolerances,
                 Primitives primitives,
                 const Progress& progress);

} // namespace vsa_pcl
