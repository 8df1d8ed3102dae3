// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/geometry/hull.h>

namespace vsa_pcl {
namespace {

/// Returns the convex hull in anticlockwise order, by Andrew's monotone chain.
Points2
convexHull(Points2 points)
{
  if (points.empty())
    return {};
  std::sort(points.begin(), points.end(), [](const auto& a, const auto& b) {
    return std::pair(a.x(), a.y()) < std::pair(b.x(), b.y());
  });
  Points2 hull;
  for (int half = 0; half < 2; ++half) {
    const std::size_t start = hull.size();
    for (const Eigen::Vector2d& point : points) {
      while (hull.size() >= start + 2 &&
             cross(hull.back() - hull.rbegin()[1], point - hull.back()) <= 0)
        hull.pop_back();
      hull.push_back(point);
    }
    hull.pop_back();
    std::reverse(points.begin(), points.end());
  }
  return hull;
}

} // namespace

Points2
findConvexHull(const Points2& points)
{
  // The hulls of parts are found in parallel.
  constexpr std::size_t part_size = 16384;
  const auto addPart = [&](std::size_t part, Buffer<Eigen::Vector2d>& some) {
    const Points2 hull = convexHull(
        {points.begin() + part * part_size, points.begin() + (part + 1) * part_size});
    some.insert(some.end(), hull.begin(), hull.end());
  };
  const auto corners = collect<Eigen::Vector2d>(points.size() / part_size, 1, addPart);
  Points2 rest(points.end() - points.size() % part_size, points.end());
  rest.insert(rest.end(), corners.begin(), corners.end());
  return convexHull(std::move(rest));
}

double
depthInHull(const Points2& hull, const Eigen::Vector2d& point)
{
  double distance = std::numeric_limits<double>::infinity();
  bool is_inside = hull.size() >= 3;
  for (std::size_t v = 0; v < hull.size(); ++v) {
    const Eigen::Vector2d& next = hull[(v + 1) % hull.size()];
    distance = std::min(distance, distanceFromSegment(point, hull[v], next));
    is_inside = is_inside && cross(next - hull[v], point - hull[v]) >= 0;
  }
  return is_inside ? distance : -distance;
}

} // namespace vsa_pcl
