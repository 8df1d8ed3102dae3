// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/outline/grain.h>

namespace vsa_pcl {

Eigen::Vector2d
findGrain(const std::vector<Outline>& outlines)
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
    const Eigen::Vector2d grain = sides[c].normalized();
    double length = 0;
    for (const Eigen::Vector2d& side : sides)
      if (std::abs(cross(alongGrain(grain, side), side)) < largest_sine * side.norm())
        length += side.norm();
    if (length > least_share * whole)
      return grain;
  }
  return Eigen::Vector2d::Zero();
}

Eigen::Vector2d
alongGrain(const Eigen::Vector2d& grain, const Eigen::Vector2d& direction)
{
  const Eigen::Vector2d axis =
      std::abs(grain.dot(direction)) > std::abs(cross(grain, direction))
          ? grain
          : Eigen::Vector2d(-grain.y(), grain.x());
  return axis.dot(direction) < 0 ? -axis : axis;
}

} // namespace vsa_pcl
