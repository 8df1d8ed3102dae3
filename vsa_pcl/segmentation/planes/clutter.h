// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/partition/partition.h>

namespace vsa_pcl {

/// Empties the regions that are no surface: a slice through foliage, or points on one
/// line. Returns their points.
Indices
dropClutter(Partition<PlaneEnergy>& partition, bool is_tolerance_chosen);

} // namespace vsa_pcl
