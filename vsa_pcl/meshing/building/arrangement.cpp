// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/building/arrangement.h>

namespace vsa_pcl::building {
namespace {

/// The creases of three roofs meet in one point, but for rounding.
int
sideOf(const Line& line, const Eigen::Vector2d& place)
{
  constexpr double rounding = 1e-9;
  const double offset = line.offset(place);
  return offset > rounding ? 1 : offset < -rounding ? -1 : 0;
}

Eigen::Vector2d
crossingOf(const Line& line, const Eigen::Vector2d& from, const Eigen::Vector2d& to)
{
  return from + line.offset(from) / (line.offset(from) - line.offset(to)) * (to - from);
}

} // namespace

Arrangement::Arrangement(const Roofscape& scape,
                         const std::array<PlanLine, 4>& box,
                         double margin)
: cells{{4, {}}, {0, {}}}
, lines(box.begin(), box.end())
, scape_(&scape)
{
  for (PlanLine& side : lines)
    side.line.through += margin * side.line.outward();
  sides.resize(8);
  for (Index k = 0; k < 4; ++k) {
    vertices.push_back(lines[k].line.foot(lines[(k + 3) % 4].line.through));
    sides[k] = {k, (k + 1) % 4, 4 + k, 1, k};
    sides[4 + k] = {(k + 1) % 4, 4 + (k + 3) % 4, k, beyond, k};
  }
  for (Index i = 0; i < scape.points.size(); ++i)
    if (std::all_of(lines.begin(), lines.end(), [&](const PlanLine& side) {
          return side.line.offset(scape.points[i].at.head<2>()) < 0;
        }))
      cells[1].points.push_back(i);
}

void
Arrangement::cut(const PlanLine& line, double extension)
{
  lines.push_back(line);
  for (Index cell = beyond + 1, count = cells.size(); cell < count; ++cell) {
    std::array<bool, 3> has{}; // Vertices to its left, on it and to its right
    double first = std::numeric_limits<double>::infinity();
    double last = -first;
    Indices crossed;
    forEachSide(cell, [&](Index side) {
      const int own = sideOf(line.line, start(side));
      has[own + 1] = true;
      if (own * sideOf(line.line, end(side)) < 0)
        crossed.push_back(side);
      else if (own != 0)
        return;
      const double position = line.positionOf(
          own == 0 ? start(side) : crossingOf(line.line, start(side), end(side)));
      first = std::min(first, position);
      last = std::max(last, position);
    });
    if (!has[0] || !has[2] || first > line.to + extension ||
        last < line.from - extension)
      continue;
    for (const Index side : crossed)
      splitSide(side, crossingOf(line.line, start(side), end(side)));
    splitCell(cell, lines.size() - 1);
  }
}

void
Arrangement::splitSide(Index side, const Eigen::Vector2d& place)
{
  const Index twin = sides[side].twin;
  const auto first = static_cast<Index>(sides.size());
  for (const Index old : {side, twin}) {
    sides.push_back(sides[old]);
    sides.back().from = vertices.size();
    sides[old].next = sides.size() - 1;
  }
  sides[side].twin = first + 1;
  sides[twin].twin = first;
  vertices.push_back(place);
}

/// The line passes through two of its vertices. What is to its right becomes a new
/// cell.
void
Arrangement::splitCell(Index cell, Index line)
{
  const Line& knife = lines[line].line;
  // The sides that end on the line, before the border goes left and before it goes
  // right.
  std::array<Index, 2> arrivals{};
  forEachSide(cell, [&](Index side) {
    if (const int then = sideOf(knife, end(sides[side].next));
        sideOf(knife, end(side)) == 0 && then != 0)
      arrivals[then > 0 ? 1 : 0] = side;
  });
  const std::array<Index, 2> departures{sides[arrivals[0]].next,
                                        sides[arrivals[1]].next};
  const auto first = static_cast<Index>(sides.size());
  for (Index k = 0; k < 2; ++k) {
    sides.push_back(
        {sides[departures[k]].from, departures[1 - k], first + 1 - k, cell, line});
    sides[arrivals[k]].next = first + k;
  }

  Indices& points = cells[cell].points;
  const auto right = std::stable_partition(points.begin(), points.end(), [&](Index i) {
    return knife.offset(scape_->points[i].at.head<2>()) < 0;
  });
  Cell other{first, {right, points.end()}};
  points.erase(right, points.end());
  cells[cell].side = first + 1;
  cells.push_back(std::move(other));
  forEachSide(cells.size() - 1,
              [&](Index side) { sides[side].cell = cells.size() - 1; });
}

} // namespace vsa_pcl::building
