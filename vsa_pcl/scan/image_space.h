// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/plane.h>
#include <vsa_pcl/scan/camera.h>

namespace vsa_pcl {

/// A depth camera's own coordinates: the pixel, and a *nearness* k / depth. Planes stay
/// planes there, the points are evenly spaced, and noise that grows with the square of
/// the depth is the same everywhere.
class ImageSpace {
public:
  /// The relief is how depths are scaled against widths, at the usual depth.
  ImageSpace(const Camera& camera, double usual_depth, double relief);

  Eigen::Vector3f
  map(const Eigen::Vector3f& site) const
  {
    const float x = site.x() - eye_.x();
    const float y = site.y() - eye_.y();
    const float z = site.z() - eye_.z();
    const auto row = [&](int n) {
      return projection_(n, 0) * x + projection_(n, 1) * y + projection_(n, 2) * z;
    };
    const float inverse = 1 / row(2);
    return {row(0) * inverse, row(1) * inverse, k_ * inverse};
  }

  double
  relief() const
  {
    return relief_;
  }

  /// The plane's centre must lie in front of the camera.
  Plane
  map(const Plane& plane) const;

  Eigen::Vector3d
  unmap(const Eigen::Vector3d& point) const;

  /// The Jacobian of unmap() at a point.
  Eigen::Matrix3d
  unmapDerivative(const Eigen::Vector3d& point) const;

  /// The depth at a nearness of 1.
  double
  depthScale() const
  {
    return k_;
  }

  /// The plane in the scan's space.
  Plane
  unmap(const Plane& plane) const;

  /// A point's distance from the plane in the scan's space, over that in this one.
  double
  stretch(const Plane& plane, double nearness) const;

  /// The area in the scan's space that a pixel covers at the plane's centre.
  double
  pixelArea(const Plane& plane) const;

  /// Of any length.
  Eigen::Vector3d
  unmapNormal(const Plane& plane) const;

private:
  Camera camera_;
  Eigen::Matrix3d inverse_; ///< Of the projection
  Eigen::Matrix3f projection_;
  Eigen::Vector3f eye_;
  double relief_;
  float k_;
};

} // namespace vsa_pcl
