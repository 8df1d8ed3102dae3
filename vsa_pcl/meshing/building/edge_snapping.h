// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/building/plan_lines.h>

namespace vsa_pcl::building {

/// Walls are more likely, and so cheaper, where they were scanned.
constexpr double scanned_wall_cost = 0.5;

/// Places the edges of roofs, which their simplified borders give only roughly.
class EdgeSnapper {
public:
  explicit EdgeSnapper(const RoofScene& scene);

  /// Moves an edge onto the points of its wall, or else to where the roof ends. With
  /// no_index, it is an edge of all roofs together.
  void
  snap(PlanLine& edge, Index roof) const;

private:
  const RoofScene& scene_;
  std::vector<std::uint8_t> is_on_wall_; ///< For each point
  double point_spacing_;                 ///< The root of the roofs' area for each point
};

} // namespace vsa_pcl::building
