// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#ifndef __SIZEOF_INT128__
#include <boost/multiprecision/cpp_int.hpp>
#endif

#include <array>
#include <cstdint>

// Signs of determinants of integers, which never contradict each other as rounded ones
// do.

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

/// For entries below 2^41.
inline Wide
determinant(const Point3& a, const Point3& b, const Point3& c)
{
  return a[0] * (Wide(b[1]) * c[2] - Wide(b[2]) * c[1]) -
         a[1] * (Wide(b[0]) * c[2] - Wide(b[2]) * c[0]) +
         a[2] * (Wide(b[0]) * c[1] - Wide(b[1]) * c[0]);
}

/// Positive if c lies to the left of the line from a to b.
inline int
turn(const Point2& a, const Point2& b, const Point2& c)
{
  return sign(Wide(b[0] - a[0]) * (c[1] - a[1]) - Wide(b[1] - a[1]) * (c[0] - a[0]));
}

/// Positive if a, b and c run anticlockwise as seen from d.
inline int
side(const Point3& a, const Point3& b, const Point3& c, const Point3& d)
{
  const auto from_a = [&](const Point3& p) {
    return Point3{p[0] - a[0], p[1] - a[1], p[2] - a[2]};
  };
  return sign(determinant(from_a(b), from_a(c), from_a(d)));
}

/// Whether d is inside the circle that runs anticlockwise through a, b and c. They are
/// at most 2^30 apart on each axis.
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
