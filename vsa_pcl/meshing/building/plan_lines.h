// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/building/roof_scene.h>
#include <vsa_pcl/meshing/outline/contour.h>

namespace vsa_pcl::building {

/// A line in the plan along which a wall may stand, or two roofs meet.
struct PlanLine {
  Line line;
  double from = 0; ///< The stretch that the points show, along the line
  double to = 0;
  double wall_cost = 1; ///< Of a wall on it, where an ordinary one costs 1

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
  /// Anticlockwise around the roofs, along and across the main direction.
  std::array<PlanLine, 4> box;
  std::vector<PlanLine> lines; ///< The longest come first
};

PlanLines
findPlanLines(const RoofScene& scene, double simplicity);

} // namespace vsa_pcl::building
