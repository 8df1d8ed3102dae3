// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/segmentation/regions.h>

namespace vsa_pcl {

/// Makes the planes that are parallel, square or coplanar within their own noise
/// exactly so, and numbers them. A point that this takes beyond its region's limit
/// loses its label.
void
makeRegular(const Scan& scan, Regions& regions);

} // namespace vsa_pcl
