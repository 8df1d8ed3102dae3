// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/segmentation/primitives/fitting.h>

namespace vsa_pcl::primitives {

/// The least-squares height field of degree two over the plane of some samples. It
/// follows a shallow patch of any smooth surface.
class Quadric {
public:
  /// Samples that span no plane give a flat one.
  explicit Quadric(const Samples& samples);

  double
  signedDistance(const Eigen::Vector3d& point) const;

  /// The torus with the same principal curvatures at the samples' centroid. Its
  /// parallel is the direction that bends more.
  Primitive
  osculatingTorus() const;

private:
  using Terms = Eigen::Matrix<double, 6, 1>;

  /// The height, and then the two coordinates in the plane.
  Eigen::Vector3d
  localOf(const Eigen::Vector3d& point) const
  {
    return axes_.transpose() * (point - centroid_) / unit_;
  }

  Eigen::Vector3d centroid_;
  Eigen::Matrix3d axes_;
  double unit_ = 1;
  Terms coefficients_ = Terms::Zero();
};

} // namespace vsa_pcl::primitives
