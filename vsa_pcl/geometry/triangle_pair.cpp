// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/geometry/triangle_pair.h>

#include <algorithm>

namespace vsa_pcl {
namespace {

using exact::orient2d;
using exact::orient3d;
using exact::Point2;
using exact::Point3;
using Triangle = std::array<Point3, 3>;

bool
haveOneSign(int a, int b, int c)
{
  return std::min({a, b, c}) >= 0 || std::max({a, b, c}) <= 0;
}

/// A projection along a coordinate axis under which the triangle is not degenerate.
struct AxisProjection {
  explicit AxisProjection(const Triangle& t)
  {
    while (axis < 2 && orient2d((*this)(t[0]), (*this)(t[1]), (*this)(t[2])) == 0)
      ++axis;
  }

  Point2
  operator()(const Point3& p) const
  {
    return {p[(axis + 1) % 3], p[(axis + 2) % 3]};
  }

  std::size_t axis = 0;
};

/// Returns whether the segments ab and cd have a point in common.
bool
doSegmentsIntersect(const Point2& a, const Point2& b, const Point2& c, const Point2& d)
{
  const int c_side = orient2d(a, b, c);
  const int d_side = orient2d(a, b, d);
  if (c_side == 0 && d_side == 0)
    return std::max(a, b) >= std::min(c, d) && std::max(c, d) >= std::min(a, b);
  return c_side != d_side && orient2d(c, d, a) != orient2d(c, d, b);
}

bool
intersectsInPlane(const Point3& from, const Point3& to, const Triangle& t)
{
  const AxisProjection project(t);
  const Point2 p = project(from);
  const Point2 q = project(to);
  const Point2 a = project(t[0]);
  const Point2 b = project(t[1]);
  const Point2 c = project(t[2]);
  return haveOneSign(orient2d(a, b, p), orient2d(b, c, p), orient2d(c, a, p)) ||
         doSegmentsIntersect(p, q, a, b) || doSegmentsIntersect(p, q, b, c) ||
         doSegmentsIntersect(p, q, c, a);
}

/// Returns whether the segment pq has a point in the triangle.
bool
intersectsTriangle(const Point3& p, const Point3& q, const Triangle& t)
{
  const int p_side = orient3d(t[0], t[1], t[2], p);
  if (p_side == orient3d(t[0], t[1], t[2], q))
    return p_side == 0 && intersectsInPlane(p, q, t);
  return haveOneSign(orient3d(p, q, t[0], t[1]),
                     orient3d(p, q, t[1], t[2]),
                     orient3d(p, q, t[2], t[0]));
}

} // namespace

bool
doIntersect(const std::vector<Point3>& points,
            const Indices& first,
            const Indices& second)
{
  // Reorder both triangles so that the shared vertices come first.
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

  // Triangles that share an edge intersect only if they are coplanar and overlap.
  if (shared >= 2) {
    const AxisProjection project(s);
    return orient3d(s[0], s[1], s[2], t[2]) == 0 &&
           orient2d(project(s[0]), project(s[1]), project(s[2])) ==
               orient2d(project(s[0]), project(s[1]), project(t[2]));
  }
  for (std::size_t k = 0; k < (shared == 0 ? 3 : 1); ++k)
    if (intersectsTriangle(s[(k + 1) % 3], s[(k + 2) % 3], t) ||
        intersectsTriangle(t[(k + 1) % 3], t[(k + 2) % 3], s))
      return true;
  return false;
}

} // namespace vsa_pcl
