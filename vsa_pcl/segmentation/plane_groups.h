// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/segmentation/regions.h>

namespace vsa_pcl {

/// Whether some points may be given a plane in place of their own: their RMS distance
/// from it is within 0.4 of their tolerance, or hardly more than from their own.
bool
fitsPlane(const Eigen::Vector3d& centroid,
          const Eigen::Matrix3d& covariance,
          double tolerance,
          const Plane& plane);

/// Groups the regions that are coplanar: they face the same way, and each fits their
/// common plane. Returns,
/// for each region, the label of the largest in its group, or `unassigned` if it is
/// curved or spans no plane.
Labels
findPlaneGroups(const std::vector<Region>& regions);

} // namespace vsa_pcl
