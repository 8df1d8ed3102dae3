// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/plane.h>

namespace vsa_pcl {

/// The principal axes of a set of points, thinnest first.
struct PrincipalAxes {
  Eigen::Vector3d variances;
  Eigen::Matrix3d directions; ///< One unit vector per column
};

/// Weighted sums of points, from which their centroid and their least-squares plane
/// follow. Add points that are near the origin, or the covariance cancels.
struct Moments {
  double weight = 0;
  Eigen::Vector3d first = Eigen::Vector3d::Zero();
  Eigen::Matrix3d second = Eigen::Matrix3d::Zero();

  void
  add(const Eigen::Vector3d& point, double point_weight = 1)
  {
    weight += point_weight;
    first += point_weight * point;
    second.noalias() += point_weight * point * point.transpose();
  }

  Moments&
  operator+=(const Moments& other)
  {
    weight += other.weight;
    first += other.first;
    second += other.second;
    return *this;
  }

  Eigen::Vector3d
  centroid() const
  {
    return first / weight;
  }

  Eigen::Matrix3d
  covariance() const
  {
    return second / weight - centroid() * centroid().transpose();
  }

  PrincipalAxes
  principalAxes() const;

  /// Whether the points span a plane: they are not all on one line.
  bool
  spansPlane() const;

  /// The sums of the points (p - origin) / unit.
  Moments
  about(const Eigen::Vector3d& origin, double unit) const;

  /// The least-squares plane, facing either way.
  Plane
  plane() const
  {
    return {centroid(), principalAxes().directions.col(0)};
  }

  /// The mean squared distance of the points from a plane.
  double
  meanSquaredHeight(const Plane& other) const
  {
    return other.normal.dot(covariance() * other.normal) +
           std::pow(other.height(centroid()), 2);
  }
};

/// The axes of a symmetric matrix, with no variance below zero.
PrincipalAxes
principalAxes(const Eigen::Matrix3d& covariance);

} // namespace vsa_pcl
