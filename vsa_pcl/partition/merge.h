// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/partition/partition.h>

namespace vsa_pcl {

/// The paper's merge (Section 4.3). Greedily joins adjacent regions, cheapest pair
/// first, while a merge costs no more than the region penalty, the union's error stays
/// within `max_error`, and more than `min_regions` are left. The cost of a merge is the
/// increase in error minus the penalty of the border that disappears. The regions
/// are renumbered.
template <typename Energy>
void
merge(Partition<Energy>& partition, Index min_regions = 0);

} // namespace vsa_pcl
