// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/partition/partition.h>

namespace vsa_pcl {

/// The paper's merge (Section 4.3). Joins neighbouring regions, cheapest first, while a
/// merge costs no more than a region's price, the union stays within `max_error`, and
/// more than `least_regions` are left. A merge earns the border back. Renumbers the
/// regions.
template <typename Energy>
void
merge(Partition<Energy>& partition, Index least_regions = 0);

} // namespace vsa_pcl
