// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/partition/partition.h>

namespace vsa_pcl {

/// Splits each region where it bends, if the two halves, once their borders have
/// settled, hold `min_size` points each and save more than a region's price. The
/// paper's cut across the longest side would leave both halves of a long curved strip
/// as curved as before.
void
splitAtBends(Partition<PlaneEnergy>& partition, Index min_size);

} // namespace vsa_pcl
