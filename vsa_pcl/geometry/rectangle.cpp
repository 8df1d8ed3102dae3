// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/geometry/rectangle.h>

namespace vsa_pcl {
namespace {

/// Returns the convex hull in anticlockwise order, by Andrew's monotone chain.
Points2
convexHull(Points2 points)
{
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

/// The same, from the hulls of parts, which are sorted in parallel.
Points2
convexHullInParts(const Points2& points)
{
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

} // namespace

std::array<Eigen::Vector2d, 4>
findSmallestRectangle(const Points2& points)
{
  // One edge of the minimum-area rectangle is collinear with an edge of the hull.
  const Points2 hull = convexHullInParts(points);
  std::array<Eigen::Vector2d, 4> best;
  best.fill(Eigen::Vector2d::Zero());
  double min_area = std::numeric_limits<double>::infinity();
  for (std::size_t s = 0; s < hull.size(); ++s) {
    Eigen::Matrix2d axes;
    axes.col(0) = (hull[(s + 1) % hull.size()] - hull[s]).normalized();
    axes.col(1) = axes.col(0).unitOrthogonal();
    Eigen::AlignedBox2d box;
    for (const Eigen::Vector2d& point : hull)
      box.extend(axes.transpose() * point);
    if (box.volume() >= min_area)
      continue;
    min_area = box.volume();
    best = {axes * box.min(),
            axes * box.corner(box.BottomRight),
            axes * box.max(),
            axes * box.corner(box.TopLeft)};
    if (box.sizes().x() < box.sizes().y())
      std::rotate(best.begin(), best.begin() + 1, best.end());
  }
  return best;
}

} // namespace vsa_pcl
