// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/geometry/triangle_pair.h>

#include <algorithm>

namespace vsa_pcl {
namespace {

using exact::Point2;
using exact::Point3;
using exact::side;
using exact::turn;
using Triangle = std::array<Point3, 3>;

bool
haveOneSign(int a, int b, int c)
{
  return std::min({a, b, c}) >= 0 || std::max({a, b, c}) <= 0;
}

/// Looks along an axis from which a triangle has an area.
struct View {
  explicit View(const Triangle& t)
  {
    while (axis < 2 && turn((*this)(t[0]), (*this)(t[1]), (*this)(t[2])) == 0)
      ++axis;
  }

  Point2
  operator()(const Point3& p) const
  {
    return {p[(axis + 1) % 3], p[(axis + 2) % 3]};
  }

  std::size_t axis = 0;
};

/// Whether two segments have a point in common.
bool
doMeet(const Point2& a, const Point2& b, const Point2& c, const Point2& d)
{
  const int c_side = turn(a, b, c);
  const int d_side = turn(a, b, d);
  if (c_side == 0 && d_side == 0)
    return std::max(a, b) >= std::min(c, d) && std::max(c, d) >= std::min(a, b);
  return c_side != d_side && turn(c, d, a) != turn(c, d, b);
}

bool
meetsInPlane(const Point3& from, const Point3& to, const Triangle& t)
{
  const View view(t);
  const Point2 p = view(from);
  const Point2 q = view(to);
  const Point2 a = view(t[0]);
  const Point2 b = view(t[1]);
  const Point2 c = view(t[2]);
  return haveOneSign(turn(a, b, p), turn(b, c, p), turn(c, a, p)) ||
         doMeet(p, q, a, b) || doMeet(p, q, b, c) || doMeet(p, q, c, a);
}

/// Whether the segment has a point in the triangle.
bool
meets(const Point3& p, const Point3& q, const Triangle& t)
{
  const int p_side = side(t[0], t[1], t[2], p);
  if (p_side == side(t[0], t[1], t[2], q))
    return p_side == 0 && meetsInPlane(p, q, t);
  return haveOneSign(
      side(p, q, t[0], t[1]), side(p, q, t[1], t[2]), side(p, q, t[2], t[0]));
}

} // namespace

bool
doCross(const std::vector<Point3>& points, const Indices& first, const Indices& second)
{
  // The shared corners go first.
  std::array<Index, 3> one{first[0], first[1], first[2]};
  std::array<Index, 3> other{second[0], second[1], second[2]};
  std::size_t shared = 0;
  for (std::size_t i = 0; i < 3; ++i)
    if (const auto twin = std::find(other.begin() + shared, other.end(), one[i]);
        twin != other.end()) {
      std::swap(*twin, other[shared]);
      std::swap(one[i], one[shared++]);
    }
  const Triangle s{points[one[0]], points[one[1]], points[one[2]]};
  const Triangle t{points[other[0]], points[other[1]], points[other[2]]};

  if (shared >= 2) { // They can only be folded flat
    const View view(s);
    return side(s[0], s[1], s[2], t[2]) == 0 &&
           turn(view(s[0]), view(s[1]), view(s[2])) ==
               turn(view(s[0]), view(s[1]), view(t[2]));
  }
  for (std::size_t k = 0; k < (shared == 0 ? 3 : 1); ++k)
    if (meets(s[(k + 1) % 3], s[(k + 2) % 3], t) ||
        meets(t[(k + 1) % 3], t[(k + 2) % 3], s))
      return true;
  return false;
}

} // namespace vsa_pcl
