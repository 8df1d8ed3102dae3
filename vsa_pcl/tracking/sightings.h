// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/segmentation/regions.h>
#include <vsa_pcl/tracking/extent.h>

namespace vsa_pcl::tracking {

/// One region of one scan, in the tracker's frame.
struct Sighting {
  Extent extent;
  double range; ///< From the sensor, and at most the scan's extent
};

/// Samples each region, which must have points. The scan's `number` varies the sample,
/// so that the scans of a sensor that stands still fill in each other's gaps.
std::vector<Sighting>
listSightings(const Scan& scan,
              const Regions& regions,
              const std::optional<Eigen::Isometry3d>& pose,
              std::size_t number);

} // namespace vsa_pcl::tracking
