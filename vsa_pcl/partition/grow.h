// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/partition/partition.h>

namespace vsa_pcl {

/// Seeds new regions where the cost is high. Each floods the points that it fits better
/// than their present region does, or that have none, and stays if it holds `min_size`
/// points and saves more than a region's price.
void
grow(Partition<PlaneEnergy>& partition, Index min_size);

/// The same for a partition with no regions, in parallel. Regions stop at the seams
/// between a few parts of the points, and are left for a merge to join.
void
growInParts(Partition<PlaneEnergy>& partition, Index min_size);

/// As grow(), from unassigned points alone.
void
growInGaps(Partition<PlaneEnergy>& partition, Index min_size);

} // namespace vsa_pcl
