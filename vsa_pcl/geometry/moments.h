// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/plane.h>

namespace vsa_pcl {

/// The principal component analysis of a set of points, by ascending variance.
struct PrincipalAxes {
  Eigen::Vector3d variances;
  Eigen::Matrix3d directions; ///< One unit vector per column
};

/// The weighted moments of a point set up to second order, which give its centroid,
/// covariance and least-squares plane. The points should be near the origin, or the
/// covariance suffers from catastrophic cancellation.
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

  /// Adds a group of points, given by its centroid, total weight and covariance.
  void
  add(const Eigen::Vector3d& point,
      double point_weight,
      const Eigen::Matrix3d& point_covariance)
  {
    add(point, point_weight);
    second += point_weight * point_covariance;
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
    const Eigen::Vector3d mean = centroid();
    return second * (1 / weight) - mean * mean.transpose();
  }

  PrincipalAxes
  principalAxes() const;

  /// Returns whether the points span a plane, that is, whether they are not collinear.
  bool
  spansPlane() const;

  /// Returns the moments of the points after a rotation about the origin.
  Moments
  rotated(const Eigen::Matrix3d& rotation) const
  {
    return {weight, rotation * first, rotation * second * rotation.transpose()};
  }

  /// Returns the moments of the transformed points (p - origin) / unit.
  Moments
  about(const Eigen::Vector3d& origin, double unit) const;

  /// Returns the least-squares plane. The sign of its normal is arbitrary.
  Plane
  plane() const
  {
    return {centroid(), principalAxes().directions.col(0)};
  }

  /// Returns the mean squared distance of the points from a plane.
  double
  meanSquaredDistance(const Plane& other) const
  {
    return other.normal.dot(covariance() * other.normal) +
           std::pow(other.signedDistance(centroid()), 2);
  }
};

/// Accumulates Moments several times faster over a long run of points, because a local
/// variable of this type stays in registers.
class RunningSums {
public:
  void
  add(double x, double y, double z, double weight = 1)
  {
    const double wx = weight * x;
    const double wy = weight * y;
    const double wz = weight * z;
    weight_ += weight;
    x_ += wx;
    y_ += wy;
    z_ += wz;
    xx_ += wx * x;
    yy_ += wy * y;
    zz_ += wz * z;
    xy_ += wx * y;
    yz_ += wy * z;
    zx_ += wz * x;
  }

  Moments
  moments() const
  {
    Moments sums{weight_, {x_, y_, z_}};
    sums.second << xx_, xy_, zx_, xy_, yy_, yz_, zx_, yz_, zz_;
    return sums;
  }

private:
  double weight_ = 0;
  double x_ = 0, y_ = 0, z_ = 0;
  double xx_ = 0, yy_ = 0, zz_ = 0;
  double xy_ = 0, yz_ = 0, zx_ = 0;
};

/// The sums over a few points, about the first of them, which keeps them exact enough
/// in floats.
class SmallSums {
public:
  explicit SmallSums(const Eigen::Vector3f& first) : origin_(first) {}

  void
  add(const Eigen::Vector3f& point)
  {
    const Eigen::Vector3f offset = point - origin_;
    const Eigen::Array4f turned(offset.y(), offset.z(), offset.x(), 0);
    const Eigen::Array4f own(offset.x(), offset.y(), offset.z(), 1);
    first_ += own;
    squares_ += own * own;
    products_ += own * turned;
  }

  Eigen::Vector3f
  centroid() const
  {
    return origin_ + first_.head<3>().matrix() / first_[3];
  }

  Eigen::Matrix3f
  covariance() const
  {
    const Eigen::Vector3f mean = first_.head<3>() / first_[3];
    Eigen::Matrix3f second;
    second << squares_[0], products_[0], products_[2], products_[0], squares_[1],
        products_[1], products_[2], products_[1], squares_[2];
    return second / first_[3] - mean * mean.transpose();
  }

private:
  Eigen::Vector3f origin_;
  Eigen::Array4f first_{0, 0, 0, 1}; ///< And the count
  Eigen::Array4f squares_ = Eigen::Array4f::Zero();
  Eigen::Array4f products_ = Eigen::Array4f::Zero(); ///< xy, yz, zx
};

/// Returns the eigendecomposition of a symmetric matrix, with negative eigenvalues
/// clamped to zero.
PrincipalAxes
principalAxes(const Eigen::Matrix3d& covariance);

} // namespace vsa_pcl
