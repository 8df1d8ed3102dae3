// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/building/arrangement.h>

namespace vsa_pcl::building {
namespace {

/// Returns 1 to the right of the line, -1 to its left and 0 on it. It allows for
/// rounding, since the creases of three roofs meet in one point.
int
sideOf(const Line& line, const Eigen::Vector2d& place)
{
  constexpr double rounding = 1e-9;
  const double offset = line.offset(place);
  return offset > rounding ? 1 : offset < -rounding ? -1 : 0;
}

Eigen::Vector2d
intersectionOf(const Line& line, const Eigen::Vector2d& from, const Eigen::Vector2d& to)
{
  return from + line.offset(from) / (line.offset(from) - line.offset(to)) * (to - from);
}

} // namespace

Arrangement::Arrangement(const RoofScene& scene,
                         const std::array<PlanLine, 4>& box,
                         double margin)
: cells{{4, {}}, {0, {}}}
, lines(box.begin(), box.end())
, scene_(&scene)
, nodes_{{1}}
, leaves_{no_index, 0}
{
  for (PlanLine& edge : lines)
    edge.line.through += margin * edge.line.outward();
  edges.resize(8);
  for (Index k = 0; k < 4; ++k) {
    vertices.push_back(lines[k].line.foot(lines[(k + 3) % 4].line.through));
    edges[k] = {k, (k + 1) % 4, 4 + k, 1, k};
    edges[4 + k] = {(k + 1) % 4, 4 + (k + 3) % 4, k, exterior, k};
  }
  for (Index i = 0; i < scene.points.size(); ++i)
    if (std::all_of(lines.begin(), lines.end(), [&](const PlanLine& edge) {
          return edge.line.offset(scene.points[i].at.head<2>()) < 0;
        }))
      cells[1].points.push_back(i);
}

/// Returns the cells that a segment touches, and maybe some that it nearly does,
/// ascending.
Indices
Arrangement::findCellsAlong(const Eigen::Vector2d& from,
                            const Eigen::Vector2d& to) const
{
  constexpr double margin = 1e-7; // Far more than rounding
  struct Part {
    Index node;
    Eigen::Vector2d from;
    Eigen::Vector2d to;
  };
  Indices found;
  for (std::vector<Part> parts{{0, from, to}}; !parts.empty();) {
    const Part part = parts.back();
    parts.pop_back();
    const Node& node = nodes_[part.node];
    if (node.line == no_index) {
      found.push_back(node.cell);
      continue;
    }
    for (const Index side : {0U, 1U}) {
      const double sign = side == 0 ? -1 : 1;
      const double first = sign * lines[node.line].line.offset(part.from) + margin;
      const double last = sign * lines[node.line].line.offset(part.to) + margin;
      const auto clipped = [&](const Eigen::Vector2d& end,
                               double depth) -> Eigen::Vector2d {
        return depth >= 0 ? end
                          : part.from + first / (first - last) * (part.to - part.from);
      };
      if (first >= 0 || last >= 0)
        parts.push_back(
            {node.children + side, clipped(part.from, first), clipped(part.to, last)});
    }
  }
  std::sort(found.begin(), found.end());
  return found;
}

void
Arrangement::cut(const PlanLine& line, double extension)
{
  lines.push_back(line);
  for (const Index cell :
       findCellsAlong(line.at(line.from - extension), line.at(line.to + extension))) {
    std::array<bool, 3> has{}; // A vertex to the line's left, on it, to its right
    double first = std::numeric_limits<double>::infinity();
    double last = -first;
    Indices crossed;
    forEachEdge(cell, [&](Index edge) {
      const int own = sideOf(line.line, start(edge));
      has[own + 1] = true;
      if (own * sideOf(line.line, end(edge)) < 0)
        crossed.push_back(edge);
      else if (own != 0)
        return;
      const double position = line.positionOf(
          own == 0 ? start(edge) : intersectionOf(line.line, start(edge), end(edge)));
      first = std::min(first, position);
      last = std::max(last, position);
    });
    if (!has[0] || !has[2] || first > line.to + extension ||
        last < line.from - extension)
      continue;
    for (const Index edge : crossed)
      splitEdge(edge, intersectionOf(line.line, start(edge), end(edge)));
    splitCell(cell, lines.size() - 1);
  }
}

void
Arrangement::splitEdge(Index edge, const Eigen::Vector2d& place)
{
  const Index twin = edges[edge].twin;
  const auto first = static_cast<Index>(edges.size());
  for (const Index old : {edge, twin}) {
    edges.push_back(edges[old]);
    edges.back().from = vertices.size();
    edges[old].next = edges.size() - 1;
  }
  edges[edge].twin = first + 1;
  edges[twin].twin = first;
  vertices.push_back(place);
}

/// Splits a cell along a line through two of its vertices. The part to the line's right
/// becomes a new cell.
void
Arrangement::splitCell(Index cell, Index line)
{
  const Line& cutting_line = lines[line].line;
  // The two half-edges that end on the line: before the cell's boundary goes to the
  // line's left, and before it goes to the right.
  std::array<Index, 2> arrivals{};
  forEachEdge(cell, [&](Index edge) {
    if (const int then = sideOf(cutting_line, end(edges[edge].next));
        sideOf(cutting_line, end(edge)) == 0 && then != 0)
      arrivals[then > 0 ? 1 : 0] = edge;
  });
  const std::array<Index, 2> departures{edges[arrivals[0]].next,
                                        edges[arrivals[1]].next};
  const auto first = static_cast<Index>(edges.size());
  for (Index k = 0; k < 2; ++k) {
    edges.push_back(
        {edges[departures[k]].from, departures[1 - k], first + 1 - k, cell, line});
    edges[arrivals[k]].next = first + k;
  }

  Indices& points = cells[cell].points;
  const auto right = std::stable_partition(points.begin(), points.end(), [&](Index i) {
    return cutting_line.offset(scene_->points[i].at.head<2>()) < 0;
  });
  Cell other{first, {right, points.end()}};
  points.erase(right, points.end());
  cells[cell].edge = first + 1;
  const auto children = static_cast<Index>(nodes_.size());
  nodes_[std::exchange(leaves_[cell], children)] = {no_index, line, children};
  leaves_.push_back(children + 1);
  nodes_.insert(nodes_.end(), {{cell}, {static_cast<Index>(cells.size())}});
  cells.push_back(std::move(other));
  forEachEdge(cells.size() - 1,
              [&](Index edge) { edges[edge].cell = cells.size() - 1; });
}

} // namespace vsa_pcl::building
