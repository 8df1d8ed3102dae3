// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/partition/partition.h>

namespace vsa_pcl {

/// Empties the regions that are narrow and hardly stand out from their neighbours'
/// planes, such as the rounded edge between two faces. Any region must save so much
/// `evidence` over them.
void
dropWeakRegions(Partition<PlaneEnergy>& partition, double evidence = 0);

} // namespace vsa_pcl
