// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/geometry/plane.h>

#include <Eigen/Geometry>

#include <algorithm>
#include <vector>

namespace vsa_pcl {

using Points2 = std::vector<Eigen::Vector2d>;

inline double
cross(const Eigen::Vector2d& a, const Eigen::Vector2d& b)
{
  return a.x() * b.y() - a.y() * b.x();
}

inline double
distanceFromSegment(const Eigen::Vector2d& point,
                    const Eigen::Vector2d& from,
                    const Eigen::Vector2d& to)
{
  const Eigen::Vector2d direction = to - from;
  const double t =
      direction.isZero(0) ? 0 : (point - from).dot(direction) / direction.squaredNorm();
  return (point - from - std::clamp(t, 0.0, 1.0) * direction).norm();
}

/// Returns the signed area of the polygon with the vertices `position(item)`. It is
/// positive if the polygon runs anticlockwise.
template <typename Item, typename Position>
double
areaOf(const std::vector<Item>& ring, const Position& position)
{
  double twice = 0;
  for (std::size_t i = 2; i < ring.size(); ++i)
    twice += cross(position(ring[i - 1]) - position(ring[0]),
                   position(ring[i]) - position(ring[0]));
  return twice / 2;
}

inline double
areaOf(const Points2& ring)
{
  return areaOf(ring, [](const Eigen::Vector2d& point) { return point; });
}

/// A plane with an orthonormal basis (u, v), such that (u, v, normal) is right-handed.
struct PlaneBasis : Plane {
  PlaneBasis() = default;

  PlaneBasis(Eigen::Vector3d point, const Eigen::Vector3d& unit_normal)
  : Plane{std::move(point), unit_normal}
  , u(normal.unitOrthogonal())
  , v(normal.cross(u))
  {}

  PlaneBasis(const Plane& plane) : PlaneBasis(plane.centre, plane.normal) {}

  /// Projects a point onto the plane, and returns its 2D coordinates.
  Eigen::Vector2d
  flatten(const Eigen::Vector3d& point) const
  {
    return {u.dot(point - centre), v.dot(point - centre)};
  }

  /// Returns the 3D point that has these 2D coordinates.
  Eigen::Vector3d
  lift(const Eigen::Vector2d& point) const
  {
    return centre + point.x() * u + point.y() * v;
  }

  Eigen::Vector3d u = Eigen::Vector3d::UnitX();
  Eigen::Vector3d v = Eigen::Vector3d::UnitY();
};

} // namespace vsa_pcl
