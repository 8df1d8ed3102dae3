// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/primitive.h>

namespace vsa_pcl {

/// The parameters of a curved surface, as a drawing gives them. Those that its kind
/// lacks are zero. See pcl::vsa::Primitive.
struct Dimensions {
  using Vector = Eigen::Matrix<double, 9, 1>;
  /// Where each starts in a Vector.
  enum Position {
    centre_at = 0,
    axis_at = 3,
    radius_at = 6,
    half_angle_at,
    minor_radius_at
  };

  Vector
  toVector() const
  {
    Vector all;
    all << centre, axis, radius, half_angle, minor_radius;
    return all;
  }

  static Dimensions
  fromVector(const Vector& all)
  {
    return {all.segment<3>(centre_at),
            all.segment<3>(axis_at),
            all[radius_at],
            all[half_angle_at],
            all[minor_radius_at]};
  }

  Eigen::Vector3d centre = Eigen::Vector3d::Zero();
  Eigen::Vector3d axis = Eigen::Vector3d::Zero(); ///< A cone widens along it
  double radius = 0;
  double half_angle = 0; ///< In degrees
  double minor_radius = 0;
};

/// The standard errors of Dimensions. Those of the centre and the axis are the RMS of
/// a distance and of an angle in degrees.
struct DimensionErrors {
  double centre = 0;
  double axis = 0;
  double radius = 0;
  double half_angle = 0;
  double minor_radius = 0;
};

/// What is known of a curved region, in the input's coordinates.
struct CurvedShape : Dimensions {
  static constexpr double degree = static_cast<double>(EIGEN_PI) / 180;

  Kind
  kind() const
  {
    return surface.kind;
  }

  bool
  hasAxis() const
  {
    return kind() != Kind::sphere;
  }

  /// Whether its front faces its axis or its centre, as in a bore. A torus has the
  /// centre of its tube for that.
  bool
  isConcave() const
  {
    return kind() == Kind::sphere || kind() == Kind::torus
               ? surface.meridian_curvature < 0
               : surface.parallel_curvature.y() > 0;
  }

  DimensionErrors
  errors() const
  {
    const Vector variances = covariance.diagonal();
    return {std::sqrt(variances.segment<3>(centre_at).sum()),
            std::sqrt(variances.segment<3>(axis_at).sum()) / degree,
            std::sqrt(variances[radius_at]),
            std::sqrt(variances[half_angle_at]),
            std::sqrt(variances[minor_radius_at])};
  }

  Primitive surface; ///< It faces the side that was seen
  /// Of toVector(), as the points alone give it.
  Eigen::Matrix<double, 9, 9> covariance = Eigen::Matrix<double, 9, 9>::Zero();
  double redundancy = 1;   ///< How many of its points count as one in that
  double length = 0;       ///< The extent of its points along the axis
  double arc = 0;          ///< The angle that they span about the axis, in degrees
  bool is_regular = false; ///< regularize() has been through it
};

} // namespace vsa_pcl
