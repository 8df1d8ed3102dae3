// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/outline/contour.h>
#include <vsa_pcl/meshing/outline/scene.h>

namespace vsa_pcl::surface {

/// The outlines of all primitives, as one list of corners. Each starts a side.
struct CornerTable {
  struct Corner {
    Eigen::Vector3d at;
    Index patch;
    Index next;
    Index previous;
    Index neighbour; ///< If its side lies on a crease
    double snap_radius;
    Index seam;
  };

  CornerTable(const std::vector<std::vector<Outline>>& outlines, const Scene& scene);

  std::vector<Corner> corners;
};

/// Two sides that overlap on their crease, and can share an edge there; or on their
/// seam, and can get a strip between them.
struct Join {
  std::array<Index, 2> edges;
  Eigen::Vector3d along;      ///< The way that the first side runs
  std::array<double, 2> span; ///< The overlap, as positions in that direction
  bool is_seam;
  /// How often its start and its end have been at fault
  std::array<int, 2> failures{};

  /// Whether the edge may move the sides' corners to that end.
  bool
  mayWeld(std::size_t end) const
  {
    return failures[end] == 0;
  }
};

/// The creases come first, and of them the longest. Sides that run the same way have
/// none: their primitives face opposite ways, and keep their fronts.
std::vector<Join>
findJoins(const CornerTable& table, const Scene& scene);

} // namespace vsa_pcl::surface
