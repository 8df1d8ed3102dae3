// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/segmentation/regions.h>

namespace vsa_pcl {

/// Regularizes the planes. Planes that are parallel, orthogonal or coplanar within
/// their own noise are made exactly so, and coplanar regions get the same
/// `regular_plane`. A point that ends up beyond its region's tolerance becomes
/// unassigned, unless the regions have no limit.
void
makeRegular(const Scan& scan, Regions& regions);

} // namespace vsa_pcl
