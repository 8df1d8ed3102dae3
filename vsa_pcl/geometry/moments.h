// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/plane.h>

#include <array>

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
  /// Leaves the sums undefined.
  SmallSums() = default;

  /// No points yet, about a position near them.
  explicit SmallSums(const Eigen::Vector3f& origin) : origin_(origin), sums_{} {}

  void
  add(const Eigen::Vector3f& point)
  {
    const float x = point.x() - origin_.x();
    const float y = point.y() - origin_.y();
    const float z = point.z() - origin_.z();
    const Terms terms{1, x, y, z, x * x, y * y, z * z, x * y, y * z, z * x};
    for (std::size_t n = 0; n < terms.size(); ++n)
      sums_[n] += terms[n];
  }

  /// Adds so many points with this centroid and covariance.
  void
  add(float count, const Eigen::Vector3f& centroid, const Eigen::Matrix3f& c)
  {
    const float x = centroid.x() - origin_.x();
    const float y = centroid.y() - origin_.y();
    const float z = centroid.z() - origin_.z();
    const Terms terms{1,
                      x,
                      y,
                      z,
                      x * x + c(0, 0),
                      y * y + c(1, 1),
                      z * z + c(2, 2),
                      x * y + c(1, 0),
                      y * z + c(2, 1),
                      z * x + c(2, 0)};
    for (std::size_t n = 0; n < terms.size(); ++n)
      sums_[n] += count * terms[n];
  }

  void
  add(const SmallSums& other)
  {
    const float x = other.origin_.x() - origin_.x();
    const float y = other.origin_.y() - origin_.y();
    const float z = other.origin_.z() - origin_.z();
    const Terms& s = other.sums_;
    const float sx = s[1] + s[0] * x;
    const float sy = s[2] + s[0] * y;
    const float sz = s[3] + s[0] * z;
    const Terms terms{s[0],
                      sx,
                      sy,
                      sz,
                      s[4] + x * (sx + s[1]),
                      s[5] + y * (sy + s[2]),
                      s[6] + z * (sz + s[3]),
                      s[7] + x * sy + y * s[1],
                      s[8] + y * sz + z * s[2],
                      s[9] + z * sx + x * s[3]};
    for (std::size_t n = 0; n < terms.size(); ++n)
      sums_[n] += terms[n];
  }

  Eigen::Vector3f
  centroid() const
  {
    return origin_ + Eigen::Vector3f(sums_[1], sums_[2], sums_[3]) / sums_[0];
  }

  Eigen::Matrix3f
  covariance() const
  {
    const float inverse = 1 / sums_[0];
    Eigen::Matrix3f matrix;
    for (int axis = 0; axis < 3; ++axis) {
      const int next = (axis + 1) % 3;
      const float mean = inverse * sums_[1 + axis];
      matrix(axis, axis) = inverse * (sums_[4 + axis] - mean * sums_[1 + axis]);
      matrix(axis, next) = matrix(next, axis) =
          inverse * (sums_[7 + axis] - mean * sums_[1 + next]);
    }
    return matrix;
  }

private:
  using Terms = std::array<float, 10>; ///< 1, x, y, z, xx, yy, zz, xy, yz, zx

  Eigen::Vector3f origin_;
  Terms sums_;
};

/// Returns the eigendecomposition of a symmetric matrix, with negative eigenvalues
/// clamped to zero.
PrincipalAxes
principalAxes(const Eigen::Matrix3d& covariance);

} // namespace vsa_pcl
