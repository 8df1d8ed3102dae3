// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/partition/partition.h>

namespace vsa_pcl {

/// Removes regions by distributing their points among the adjacent regions. A removal
/// is kept if, after switches have moved the borders, the cost rises by less than the
/// region penalty, no region's error exceeds `penalties.max_error`, and fewer than
/// `penalties.unassigned_limit` points stay unassigned. This succeeds where merge fails
/// because no single neighbour could take the whole region. Regions of up to `max_size`
/// are tried in the order of their estimated cost, while more than `min_regions` are
/// left.
template <typename Energy>
void
dissolve(Partition<Energy>& partition,
         Index min_regions = 0,
         double max_size = unlimited);

} // namespace vsa_pcl
