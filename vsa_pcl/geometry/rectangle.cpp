// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/geometry/hull.h>
#include <vsa_pcl/geometry/rectangle.h>

namespace vsa_pcl {
std::array<Eigen::Vector2d, 4>
findSmallestRectangle(const Points2& points)
{
  // One edge of the minimum-area rectangle is collinear with an edge of the hull.
  const Points2 hull = findConvexHull(points);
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
