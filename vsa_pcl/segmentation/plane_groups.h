// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/segmentation/regions.h>

namespace vsa_pcl {

/// Groups the regions that are coplanar: they face the same way, and the RMS distance
/// of each one's points from their common plane is within half its tolerance. Returns,
/// for each region, the label of the largest in its group, or `unassigned` if it is
/// curved or spans no plane.
Labels
findPlaneGroups(const std::vector<Region>& regions);

} // namespace vsa_pcl
