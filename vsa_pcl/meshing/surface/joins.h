// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/outline/contour.h>
#include <vsa_pcl/meshing/outline/scene.h>

namespace vsa_pcl::surface {

/// The outlines of all patches as one list of corners. A corner is a vertex of
/// one outline, before any welding. The edge that starts at a corner has the
/// corner's index.
struct CornerTable {
  struct Corner {
    Eigen::Vector3d at;
    Index patch;
    Index next;
    Index previous;
    Index neighbour; ///< The patch across its edge, if that is a crease or a seam
    double snap_radius;
    Index seam;
  };

  CornerTable(const std::vector<std::vector<Outline>>& outlines, const Scene& scene);

  std::vector<Corner> corners;
};

/// A *join* is a pair of outline edges that overlap. On a crease they can become one
/// shared edge, and on a seam they can get a strip between them.
struct Join {
  std::array<Index, 2> edges;
  Eigen::Vector3d along;      ///< The direction of the first edge
  std::array<double, 2> span; ///< The overlap, as positions in that direction
  bool is_seam;
  /// How often its start and its end have caused a defect.
  std::array<int, 2> failures{};
  bool is_removed = false; ///< It has failed too often

  /// Whether the edges' corners may be welded at that end.
  bool
  mayWeld(std::size_t end) const
  {
    return failures[end] == 0;
  }
};

/// Returns the joins on creases and then those on seams, each longest first. Edges that
/// run in the same direction are not joined: their patches have inconsistent
/// orientations, and keep them.
std::vector<Join>
findJoins(const CornerTable& table, const Scene& scene);

} // namespace vsa_pcl::surface
