// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <Eigen/Core>

namespace vsa_pcl {

/// A plane with a front: the paper's proxy (C, N). It is held by a point amid its
/// region, so it keeps its precision far from the origin.
template <typename Scalar>
struct BasicPlane {
  using Vector = Eigen::Matrix<Scalar, 3, 1>;

  /// The signed distance of a point: positive in front.
  Scalar
  height(const Vector& point) const
  {
    return normal.dot(point - centre);
  }

  Vector
  project(const Vector& point) const
  {
    return point - height(point) * normal;
  }

  /// The d of n . p + d = 0.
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
  Vector normal = Vector::UnitZ(); ///< Of unit length, to the front
};

using Plane = BasicPlane<double>;

} // namespace vsa_pcl
