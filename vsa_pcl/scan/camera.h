// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/scan/view.h>

namespace vsa_pcl {

/// A pinhole.
struct Camera {
  Eigen::Vector3d eye;
  /// Takes a point, about the eye, to its depth times (x, y, 1). The image begins at
  /// (0, 0), and its pixels are of size 1.
  Eigen::Matrix3d projection;
  Grid size; ///< Of the image

  Eigen::Vector3d
  see(const Eigen::Vector3f& point) const
  {
    return projection * (point.cast<double>() - eye);
  }
};

/// Many drivers give this for a pixel that saw nothing.
inline bool
isMiss(const Eigen::Vector3f& point)
{
  return point.x() == 0 && point.y() == 0 && point.z() == 0;
}

/// The camera that best takes the points to their places in the grid, if there are
/// enough to tell. It stands at `eye` if it can.
std::optional<Camera>
calibrate(const VectorView& points, const Grid& grid, const Eigen::Vector3d& eye);

} // namespace vsa_pcl
