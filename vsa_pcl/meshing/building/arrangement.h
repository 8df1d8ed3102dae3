// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/building/plan_lines.h>

namespace vsa_pcl::building {

/// The plan, cut into convex cells. Where a line ends on a side, that has a vertex too.
class Arrangement {
public:
  /// It has its cell on its left.
  struct Side {
    Index from;
    Index next;
    Index twin;
    Index cell;
    Index line;
  };

  struct Cell {
    Index side;     ///< Any of them
    Indices points; ///< The roofscape's
  };

  /// The cell all around the others.
  static constexpr Index beyond = 0;

  /// One cell within the box, which is moved out by the margin.
  Arrangement(const Roofscape& scape,
              const std::array<PlanLine, 4>& box,
              double margin);

  /// Cuts right through each cell that the line's stretch enters, if that is drawn out
  /// so far at both ends.
  void
  cut(const PlanLine& line, double extension);

  const Eigen::Vector2d&
  start(Index side) const
  {
    return vertices[sides[side].from];
  }

  const Eigen::Vector2d&
  end(Index side) const
  {
    return start(sides[side].next);
  }

  Index
  across(Index side) const
  {
    return sides[sides[side].twin].cell;
  }

  /// Calls `visit(side)` for those of a cell, anticlockwise.
  template <typename Visit>
  void
  forEachSide(Index cell, const Visit& visit) const
  {
    Index side = cells[cell].side;
    do
      visit(side);
    while ((side = sides[side].next) != cells[cell].side);
  }

  /// Calls `visit(side)` for all that start where this one does, clockwise.
  template <typename Visit>
  void
  forEachAround(Index first, const Visit& visit) const
  {
    Index side = first;
    do
      visit(side);
    while ((side = sides[sides[side].twin].next) != first);
  }

  Points2 vertices;
  std::vector<Side> sides;
  std::vector<Cell> cells;
  std::vector<PlanLine> lines;

private:
  void
  splitSide(Index side, const Eigen::Vector2d& place);

  void
  splitCell(Index cell, Index line);

  const Roofscape* scape_;
};

} // namespace vsa_pcl::building
