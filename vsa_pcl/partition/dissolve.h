// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/partition/partition.h>

namespace vsa_pcl {

/// Removes each region whose points its neighbours can take over, and settle their
/// borders again, for less than a region's price and within `max_error`. This finds
/// what merge cannot, where no single neighbour could take the whole region. The most
/// promising go first, while more than `least_regions` are left.
template <typename Energy>
void
dissolve(Partition<Energy>& partition, Index least_regions = 0);

} // namespace vsa_pcl
