// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/plane.h>

#include <Eigen/Geometry>

#include <array>
#include <cmath>

namespace vsa_pcl {

/// As pcl::vsa::PrimitiveType.
enum class Kind { plane, cylinder, sphere, cone, torus };

constexpr std::array<const char*, 5> kind_names{
    "plane", "cylinder", "sphere", "cone", "torus"};

inline const char*
nameOf(Kind kind)
{
  return kind_names.at(static_cast<std::size_t>(kind));
}

using Axis = Eigen::ParametrizedLine<double, 3>;

/// An oriented circle or line in a plane, given by one of its points.
struct Arc {
  /// It is positive on the side of the normal.
  double
  signedDistance(const Eigen::Vector2d& other) const
  {
    const Eigen::Vector2d arm = other - point;
    return (2 * normal.dot(arm) + curvature * arm.squaredNorm()) /
           (1 + (normal + curvature * arm).norm());
  }

  Eigen::Vector2d
  centre() const
  {
    return point - normal / curvature;
  }

  Eigen::Vector2d point;
  Eigen::Vector2d normal;
  double curvature = 0; ///< Positive if it bends away from the normal
};

/// An oriented surface of revolution whose meridian is a line or a circle. All five
/// kinds are of this form.
///
/// It is given by one of its points and the curvatures there, not by a centre and
/// radii. So each kind is a special case of the next richer one, and a wide cylinder or
/// a flat cone is as well conditioned as a plane.
struct Primitive {
  /// A small change: a shift along the normal, a rotation about each of the three axes,
  /// and then the three curvatures.
  using Step = Eigen::Matrix<double, 7, 1>;

  Primitive() = default;

  explicit Primitive(const Plane& plane);

  /// The meridian's coordinates are the distance from the axis and the position along
  /// it. Its point lies in the direction `outward` from the axis.
  Primitive(Kind own_kind,
            const Axis& axis,
            const Eigen::Vector3d& outward,
            const Arc& meridian);

  /// It is positive on the side of the normal.
  double
  signedDistance(const Eigen::Vector3d& point) const
  {
    return kind == Kind::plane ? axes.col(2).dot(point - anchor)
                               : locate(point).distance;
  }

  /// For some points at once: their signed distances' derivatives with respect to a
  /// Step, and last those distances.
  static constexpr int lanes = 8;
  using Lanes = Eigen::Array<double, lanes, 1>;
  std::array<Lanes, 8>
  linearize(const std::array<Lanes, 3>& points) const;

  /// At the nearest point of the surface.
  Eigen::Vector3d
  normalAt(const Eigen::Vector3d& point) const
  {
    return kind == Kind::plane ? axes.col(2).eval() : axes * localNormal(locate(point));
  }

  /// At the nearest point of the surface.
  Plane
  tangentPlane(const Eigen::Vector3d& point) const;

  /// The same surface, with its anchor at the point that is nearest to this one.
  Primitive
  anchoredAt(const Eigen::Vector3d& point) const;

  Primitive
  moved(const Step& step) const;

  Primitive
  flipped() const;

  /// The surface of another kind with the same tangent plane at the anchor, and with
  /// those curvatures that the kind has.
  Primitive
  as(Kind other) const;

  /// The torus whose meridian follows this surface's parallel at the anchor, and the
  /// other way round.
  Primitive
  transposed() const;

  /// Its origin is the centre of the anchor's parallel. A plane has no axis.
  Axis
  axis() const;

  /// In the coordinates of axis(). Its point is the anchor.
  Arc
  meridian() const;

  Kind kind = Kind::plane;
  Eigen::Vector3d anchor = Eigen::Vector3d::Zero();
  /// The directions of the parallel, the meridian and the normal at the anchor.
  Eigen::Matrix3d axes = Eigen::Matrix3d::Identity();
  double meridian_curvature = 0; ///< Positive if it bends away from the normal
  /// The curvature vector of the parallel, along the meridian and the normal.
  Eigen::Vector2d parallel_curvature = Eigen::Vector2d::Zero();

private:
  static constexpr double tiny = 1e-60; ///< Keeps a point on the axis finite

  /// A point in relation to the surface. The ratios are to the radius of the anchor's
  /// parallel.
  struct Location {
    Eigen::Vector3d local;  ///< About the anchor, along the axes
    double cosine_ratio;    ///< Its distance from the axis, in the anchor's direction
    double radius_ratio;    ///< Its distance from the axis
    double sag;             ///< The rotation moves it by this many curvature vectors
    Eigen::Vector2d turned; ///< After a rotation into the anchor's meridian plane
    double tube_ratio;      ///< Its distance from the meridian's centre, in its radii
    double distance;
  };

  Location
  locate(const Eigen::Vector3d& point) const
  {
    Location at;
    at.local = axes.transpose() * (point - anchor);
    const double x = at.local.x();
    const double squared = parallel_curvature.squaredNorm();
    const double w = at.cosine_ratio = 1 - parallel_curvature.dot(at.local.tail<2>());
    at.radius_ratio = std::sqrt(w * w + squared * x * x + tiny);
    // The two forms are equal, and each is free of cancellation on its side.
    at.sag =
        (w > 0 ? x * x : at.radius_ratio - w) / (w > 0 ? at.radius_ratio + w : squared);
    at.turned = at.local.tail<2>() - at.sag * parallel_curvature;
    at.tube_ratio = 1;
    at.distance = at.turned.y();
    if (const double k = meridian_curvature; k != 0) {
      at.tube_ratio =
          std::sqrt((k * at.turned + Eigen::Vector2d::UnitY()).squaredNorm() + tiny);
      at.distance =
          (2 * at.turned.y() + k * at.turned.squaredNorm()) / (1 + at.tube_ratio);
    }
    return at;
  }

  /// In the meridian plane.
  Eigen::Vector2d
  turnedNormal(const Location& at) const;

  /// Along the axes.
  Eigen::Vector3d
  localNormal(const Location& at) const;
};

inline Eigen::Vector2d
Primitive::turnedNormal(const Location& at) const
{
  return meridian_curvature == 0
             ? Eigen::Vector2d(0, 1)
             : (meridian_curvature * at.turned + Eigen::Vector2d::UnitY()) *
                   (1 / at.tube_ratio);
}

inline Eigen::Vector3d
Primitive::localNormal(const Location& at) const
{
  const Eigen::Vector2d turned = turnedNormal(at);
  const double inward = turned.dot(parallel_curvature) / at.radius_ratio;
  const Eigen::Vector2d rest = turned - inward * at.sag * parallel_curvature;
  return {-inward * at.local.x(), rest.x(), rest.y()};
}

inline Plane
Primitive::tangentPlane(const Eigen::Vector3d& point) const
{
  if (kind == Kind::plane)
    return {point - signedDistance(point) * axes.col(2), axes.col(2)};
  const Location at = locate(point);
  const Eigen::Vector3d normal = axes * localNormal(at);
  return {point - at.distance * normal, normal};
}

} // namespace vsa_pcl
