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
  const Eigen::Vector2d side = to - from;
  const double share =
      side.isZero(0) ? 0 : (point - from).dot(side) / side.squaredNorm();
  return (point - from - std::clamp(share, 0.0, 1.0) * side).norm();
}

/// Of a polygon whose corners are at `place(item)`: positive if it runs anticlockwise.
template <typename Item, typename Place>
double
areaOf(const std::vector<Item>& ring, const Place& place)
{
  double twice = 0;
  for (std::size_t i = 2; i < ring.size(); ++i)
    twice +=
        cross(place(ring[i - 1]) - place(ring[0]), place(ring[i]) - place(ring[0]));
  return twice / 2;
}

inline double
areaOf(const Points2& ring)
{
  return areaOf(ring, [](const Eigen::Vector2d& point) { return point; });
}

/// A plane with an orthonormal basis (u, v). With the normal, it is right-handed.
struct PlaneBasis : Plane {
  PlaneBasis() = default;

  PlaneBasis(Eigen::Vector3d point, const Eigen::Vector3d& unit_normal)
  : Plane{std::move(point), unit_normal}
  , u(normal.unitOrthogonal())
  , v(normal.cross(u))
  {}

  PlaneBasis(const Plane& plane) : PlaneBasis(plane.centre, plane.normal) {}

  Eigen::Vector2d
  flatten(const Eigen::Vector3d& point) const
  {
    return {u.dot(point - centre), v.dot(point - centre)};
  }

  Eigen::Vector3d
  lift(const Eigen::Vector2d& point) const
  {
    return centre + point.x() * u + point.y() * v;
  }

  Eigen::Vector3d u = Eigen::Vector3d::UnitX();
  Eigen::Vector3d v = Eigen::Vector3d::UnitY();
};

} // namespace vsa_pcl
