// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/segmentation/regions.h>

namespace vsa_pcl::primitives {

/// The two sides of sheet metal may be closer than the spacing of the points, and the
/// planar stage then takes them for one noisy face. This splits each region whose
/// points lie in two interleaved layers that are clearly apart. It returns nothing if
/// there is none.
std::optional<Regions>
splitThinWalls(const Scan& scan, const Regions& regions);

} // namespace vsa_pcl::primitives
