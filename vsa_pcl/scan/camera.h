// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/scan/scan.h>

namespace vsa_pcl {

/// A pinhole, about the scan's origin.
struct Camera {
  Eigen::Vector3d eye;
  Eigen::Matrix3d axes; ///< Its rows. The third looks ahead

  /// The point in the camera's frame.
  Eigen::Vector3d
  see(const Eigen::Vector3f& site) const
  {
    return axes * (site.cast<double>() - eye);
  }
};

/// The camera of which the sites are the pixels, if there is one. It stands at the
/// viewpoint, where it needs no grid, or where the rays of the grid meet.
std::optional<Camera>
findCamera(const Scan& scan);

} // namespace vsa_pcl
