// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <Eigen/Core>

namespace vsa_pcl {

/// An oriented plane: the paper's proxy (C, N). It is stored as a point within its
/// region and a normal, so it keeps its precision far from the origin.
template <typename Scalar>
struct BasicPlane {
  using Vector = Eigen::Matrix<Scalar, 3, 1>;

  /// Returns the signed distance of a point, which is positive on the front side.
  Scalar
  signedDistance(const Vector& point) const
  {
    return normal.dot(point - centre);
  }

  Vector
  project(const Vector& point) const
  {
    return point - signedDistance(point) * normal;
  }

  /// Returns d in the plane equation n . p + d = 0.
  Scalar
  offset() const
  {
    return -normal.dot(centre);
  }

  template <typename Other>
  BasicPlane<Other>
  cast() const
  {
    return {centre.template cast<Other>(), normal.template cast<Other>()};
  }

  Vector centre = Vector::Zero();
  Vector normal = Vector::UnitZ(); ///< A unit vector toward the front side
};

using Plane = BasicPlane<double>;

} // namespace vsa_pcl
