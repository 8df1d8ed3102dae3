// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/outline/contour.h>
#include <vsa_pcl/meshing/outline/scene.h>

namespace vsa_pcl::surface {

/// The outlines of all primitives, as one list of corners. Each starts a side.
struct CornerTable {
  struct Corner {
    Eigen::Vector3d at;
    Index primitive;
    Index next;
    Index previous;
    Index neighbour; ///< If its side lies on a crease
    double reach;
  };

  void
  add(Index primitive, const Frame& frame, const Outline& outline);

  std::vector<Corner> corners;
};

/// Two sides that overlap on their crease, and can share an edge there.
struct Join {
  std::array<Index, 2> sides;
  Eigen::Vector3d along;      ///< The way that the first side runs
  std::array<double, 2> span; ///< The overlap, as positions in that direction
  /// Whether the edge may move the sides' corners to its start, and to its end.
  std::array<bool, 2> may_merge{true, true};
};

/// The longest come first. Sides that run the same way have none: their primitives
/// face opposite ways, and keep their fronts.
std::vector<Join>
findJoins(const CornerTable& table, const Scene& scene);

} // namespace vsa_pcl::surface
