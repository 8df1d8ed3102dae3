// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/segmentation/orientation.h>

namespace vsa_pcl {

/// The visibility of a region from the scan's viewpoint.
struct RegionVisibility {
  /// 1 if the whole region is seen from the front side of its plane, and -1 if it is
  /// seen from the back. It is near 0 if the region is occluded or seen edge-on.
  double facing = 0;
  /// The fraction of the region that is behind other regions, or exactly edge-on.
  double occluded = 0;
};

/// Estimates visibility by casting a few rays from each region that its given normals
/// do not orient. `labels` refers to the scan's entries.
std::vector<RegionVisibility>
estimateVisibility(const Scan& scan,
                   const Labels& labels,
                   const std::vector<UnorientedRegion>& regions);

} // namespace vsa_pcl
