// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#ifndef __SIZEOF_INT128__
#include <boost/multiprecision/cpp_int.hpp>
#endif

#include <array>
#include <cstdint>

// Exact geometric predicates on integer coordinates. Unlike floating-point predicates,
// they never contradict each other.

namespace vsa_pcl::exact {

#ifdef __SIZEOF_INT128__
__extension__ using Wide = __int128;
#else
using Wide = boost::multiprecision::int128_t;
#endif

using Point2 = std::array<std::int64_t, 2>;
using Point3 = std::array<std::int64_t, 3>;

inline int
sign(const Wide& value)
{
  return value > 0 ? 1 : (value < 0 ? -1 : 0);
}

/// Returns the determinant of three rows whose elements are below 2^41 in magnitude.
inline Wide
determinant(const Point3& a, const Point3& b, const Point3& c)
{
  return a[0] * (Wide(b[1]) * c[2] - Wide(b[2]) * c[1]) -
         a[1] * (Wide(b[0]) * c[2] - Wide(b[2]) * c[0]) +
         a[2] * (Wide(b[0]) * c[1] - Wide(b[1]) * c[0]);
}

/// The 2D orientation predicate. Returns 1 if c lies to the left of the line from a to
/// b, -1 if it lies to the right, and 0 if the points are collinear.
inline int
orient2d(const Point2& a, const Point2& b, const Point2& c)
{
  return sign(Wide(b[0] - a[0]) * (c[1] - a[1]) - Wide(b[1] - a[1]) * (c[0] - a[0]));
}

/// The 3D orientation predicate. Returns 1 if a, b and c run anticlockwise as seen from
/// d, -1 if they run clockwise, and 0 if the points are coplanar.
inline int
orient3d(const Point3& a, const Point3& b, const Point3& c, const Point3& d)
{
  const auto from_a = [&](const Point3& p) {
    return Point3{p[0] - a[0], p[1] - a[1], p[2] - a[2]};
  };
  return sign(determinant(from_a(b), from_a(c), from_a(d)));
}

/// The in-circle predicate. Returns whether d is strictly inside the circle that runs
/// anticlockwise through a, b and c. The points must be at most 2^30 apart on
/// each axis.
inline bool
isInCircle(const Point2& a, const Point2& b, const Point2& c, const Point2& d)
{
  const auto term = [&](const Point2& p, const Point2& q, const Point2& r) {
    const std::int64_t x = p[0] - d[0];
    const std::int64_t y = p[1] - d[1];
    return Wide(x * x + y * y) *
           ((q[0] - d[0]) * (r[1] - d[1]) - (q[1] - d[1]) * (r[0] - d[0]));
  };
  return term(a, b, c) + term(b, c, a) + term(c, a, b) > 0;
}

} // namespace vsa_pcl::exact
