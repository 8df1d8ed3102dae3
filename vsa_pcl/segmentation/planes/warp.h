// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/partition/partition.h>
#include <vsa_pcl/scan/scale.h>

namespace vsa_pcl {

/// Real walls and floors, and the scanners that see them, warp by more than their
/// noise, which no small neighbourhood shows. A tolerance chosen from the noise then
/// cuts them into near-parallel pieces that are all rougher than the noise.
///
/// If much of the cloud lies in such pieces, returns the tolerance at which they would
/// be whole faces, and otherwise 0. The pieces of a true step or shallow crease are
/// smooth, and don't count.
double
toleranceForWarp(const Partition<PlaneEnergy>& partition, const Scale& scale);

} // namespace vsa_pcl
