// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/partition/partition.h>

namespace vsa_pcl {

/// Adds regions by region growing, from seeds where the cost is high. A new region
/// takes the connected points that are unassigned or that fit it better than their
/// current region. It is kept if it has `min_size` points and lowers the cost by more
/// than the region penalty.
void
grow(Partition<PlaneEnergy>& partition, Index min_size);

/// Like grow(), but in parallel, for a partition that has no regions yet. The points
/// are divided into a few index ranges. Regions stop at the ends of their range, and a
/// later merge has to join them.
void
growInParts(Partition<PlaneEnergy>& partition, Index min_size);

/// Like grow(), but takes only unassigned points as seeds.
void
growInGaps(Partition<PlaneEnergy>& partition, Index min_size);

} // namespace vsa_pcl
