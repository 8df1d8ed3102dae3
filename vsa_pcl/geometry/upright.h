// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <Eigen/Geometry>

namespace vsa_pcl {

/// The shortest rotation that takes the unit vector `up` to z, or for -z the half turn
/// about y. It is exact if `up` lies on an axis.
inline Eigen::Matrix3d
turnUpright(const Eigen::Vector3d& up)
{
  const double sine = up.head<2>().norm();
  const Eigen::Vector2d lean =
      sine > 0 ? Eigen::Vector2d(up.head<2>() / sine) : Eigen::Vector2d::UnitX();
  Eigen::Matrix3d rotation;
  rotation << Eigen::Matrix2d::Identity() - (1 - up.z()) * lean * lean.transpose(),
      -up.head<2>(), up.transpose();
  return rotation;
}

} // namespace vsa_pcl
