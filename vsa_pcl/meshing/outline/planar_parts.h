// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/context.h>
#include <vsa_pcl/segmentation/regions.h>

namespace vsa_pcl {

struct PlanarParts {
  Regions regions; ///< Those that were flat, under their labels, and then the new ones
  Indices parents; ///< The region that each is a part of
};

/// Cuts the regions that bend by more than their tolerance into flat ones, if there are
/// any. `members` has the sites of each region.
std::optional<PlanarParts>
cutCurvedRegions(const Scan& scan,
                 const Regions& regions,
                 const std::vector<Indices>& members,
                 const std::vector<double>& tolerances,
                 const Progress& progress);

} // namespace vsa_pcl
