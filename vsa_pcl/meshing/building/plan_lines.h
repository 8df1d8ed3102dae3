// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/building/roof_scene.h>
#include <vsa_pcl/meshing/outline/contour.h>

namespace vsa_pcl::building {

/// A line in the ground plan along which a wall may stand, or two roofs may meet.
struct PlanLine {
  Line line;
  double from = 0; ///< The interval along the line that the points support
  double to = 0;
  double wall_cost = 1;  ///< The factor on the cost of a wall on this line
  bool is_given = false; ///< It is an edge of the footprint

  double
  length() const
  {
    return to - from;
  }

  double
  positionOf(const Eigen::Vector2d& point) const
  {
    return line.along.dot(point - line.through);
  }

  Eigen::Vector2d
  at(double position) const
  {
    return line.through + position * line.along;
  }
};

struct PlanLines {
  /// The bounding box of the roofs and the footprint in the dominant direction,
  /// anticlockwise.
  std::array<PlanLine, 4> box;
  std::vector<PlanLine> lines; ///< Longest first
};

/// Finds the lines of the arrangement: the creases between roofs, the scanned walls,
/// and the simplified borders of the footprint and of each roof. Lines are aligned with
/// the dominant direction where they can be, and near duplicates are dropped.
PlanLines
findPlanLines(const RoofScene& scene, double simplicity);

} // namespace vsa_pcl::building
