// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/outline/main_direction.h>

namespace vsa_pcl {

Eigen::Vector2d
findMainDirection(const std::vector<Outline>& outlines)
{
  constexpr std::size_t candidates = 16; // The longest sides
  constexpr double largest_sine = 0.15;
  constexpr double least_share = 0.5;
  Points2 sides;
  double whole = 0;
  for (const Outline& outline : outlines)
    for (std::size_t s = 0; s < outline.size(); ++s)
      whole += sides.emplace_back(endOf(outline, s) - outline[s].start).norm();
  std::stable_sort(sides.begin(), sides.end(), [](const auto& a, const auto& b) {
    return a.squaredNorm() > b.squaredNorm();
  });

  for (std::size_t c = 0; c < std::min(candidates, sides.size()); ++c) {
    const Eigen::Vector2d main_direction = sides[c].normalized();
    double length = 0;
    for (const Eigen::Vector2d& side : sides)
      if (std::abs(cross(alongMainDirection(main_direction, side), side)) <
          largest_sine * side.norm())
        length += side.norm();
    if (length > least_share * whole)
      return main_direction;
  }
  return Eigen::Vector2d::Zero();
}

Eigen::Vector2d
alongMainDirection(const Eigen::Vector2d& main_direction,
                   const Eigen::Vector2d& direction)
{
  const Eigen::Vector2d axis =
      std::abs(main_direction.dot(direction)) >
              std::abs(cross(main_direction, direction))
          ? main_direction
          : Eigen::Vector2d(-main_direction.y(), main_direction.x());
  return axis.dot(direction) < 0 ? -axis : axis;
}

} // namespace vsa_pcl
