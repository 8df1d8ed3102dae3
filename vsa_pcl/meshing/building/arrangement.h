// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/meshing/building/plan_lines.h>

namespace vsa_pcl::building {

/// A 2D arrangement of line segments, which cuts the ground plan into convex cells, as
/// a half-edge structure. Where a line ends on an edge, that edge is split too.
class Arrangement {
public:
  /// A half-edge has its cell on its left.
  struct HalfEdge {
    Index from;
    Index next;
    Index twin;
    Index cell;
    Index line;
  };

  struct Cell {
    Index edge;     ///< Any of its half-edges
    Indices points; ///< Indices into RoofScene::points
  };

  /// The unbounded cell around all others.
  static constexpr Index exterior = 0;

  /// Starts with one cell: the box, enlarged by the margin.
  Arrangement(const RoofScene& scene,
              const std::array<PlanLine, 4>& box,
              double margin);

  /// Splits each cell that the line's segment enters when it is extended by `extension`
  /// at both ends. The cut runs through the whole cell.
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

  /// Calls `visit(edge)` for the half-edges of a cell, anticlockwise.
  template <typename Visit>
  void
  forEachEdge(Index cell, const Visit& visit) const
  {
    Index edge = cells[cell].edge;
    do
      visit(edge);
    while ((edge = edges[edge].next) != cells[cell].edge);
  }

  /// Calls `visit(edge)` for all half-edges that start where `first` does, clockwise.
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
  /// A node of the binary space partition that the cuts form.
  struct Node {
    Index cell;            ///< If it is a leaf
    Index line = no_index; ///< If it is none
    Index children =
        no_index; ///< The node to the line's left. The next is to its right
  };

  Indices
  findCellsAlong(const Eigen::Vector2d& from, const Eigen::Vector2d& to) const;

  void
  splitEdge(Index edge, const Eigen::Vector2d& place);

  void
  splitCell(Index cell, Index line);

  const RoofScene* scene_;
  std::vector<Node> nodes_;
  Indices leaves_; ///< The node of each cell
};

} // namespace vsa_pcl::building
