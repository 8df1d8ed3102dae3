// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/segmentation/orientation.h>

namespace vsa_pcl {

/// How a region appears from the scan's viewpoint.
struct Sight {
  /// 1 if all of it shows the front of its plane, and -1 the back. It is near 0 if the
  /// region is hidden or edge-on.
  double facing = 0;
  double hidden = 0; ///< The share of it that other regions hide
};

/// By a few lines of sight from each region that its normals give no front. The labels
/// are those of the entries.
std::vector<Sight>
lookAtRegions(const Scan& scan,
              const Labels& labels,
              const std::vector<UnorientedRegion>& regions);

} // namespace vsa_pcl
