// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/building/plan_lines.h>

namespace vsa_pcl::building {

/// The plan, cut into convex cells. Where a line ends on a side, that has a vertex too.
class Arrangement {
public:
  /// It has its cell on its left.
  struct HalfEdge {
    Index from;
    Index next;
    Index twin;
    Index cell;
    Index line;
  };

  struct Cell {
    Index edge;     ///< Any of them
    Indices points; ///< The roofscape's
  };

  /// The cell all around the others.
  static constexpr Index exterior = 0;

  /// One cell within the box, which is moved out by the margin.
  Arrangement(const RoofScene& scene,
              const std::array<PlanLine, 4>& box,
              double margin);

  /// Cuts right through each cell that the line's stretch enters, if that is drawn out
  /// so far at both ends.
  void
  cut(const PlanLine& line, double extension);

  const Eigen::Vector2d&
  start(Index edge) const
  {
    return vertices[edges[edge].from];
  }

  const Eigen::Vector2d&
  end(Index edge) const
  {
    return start(edges[edge].next);
  }

  Index
  across(Index edge) const
  {
    return edges[edges[edge].twin].cell;
  }

  /// Calls `visit(side)` for those of a cell, anticlockwise.
  template <typename Visit>
  void
  forEachEdge(Index cell, const Visit& visit) const
  {
    Index edge = cells[cell].edge;
    do
      visit(edge);
    while ((edge = edges[edge].next) != cells[cell].edge);
  }

  /// Calls `visit(side)` for all that start where this one does, clockwise.
  template <typename Visit>
  void
  forEachAround(Index first, const Visit& visit) const
  {
    Index edge = first;
    do
      visit(edge);
    while ((edge = edges[edges[edge].twin].next) != first);
  }

  Points2 vertices;
  std::vector<HalfEdge> edges;
  std::vector<Cell> cells;
  std::vector<PlanLine> lines;

private:
  void
  splitEdge(Index edge, const Eigen::Vector2d& place);

  void
  splitCell(Index cell, Index line);

  const RoofScene* scene_;
};

} // namespace vsa_pcl::building
