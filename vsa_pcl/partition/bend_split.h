// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/partition/partition.h>

namespace vsa_pcl {

/// Splits each region of up to `max_size` where it bends. Straight cuts in several
/// directions are compared on a sample, and the best is tried. A split is kept if,
/// after switches have moved the borders, both halves have `min_size` points and the
/// cost falls by more than the region penalty. The paper's split, across the principal
/// axis, would leave both halves of a long curved strip as curved as before.
void
splitAtBends(Partition<PlaneEnergy>& partition,
             Index min_size,
             double max_size = unlimited);

} // namespace vsa_pcl
