// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/disjoint_sets.h>
#include <vsa_pcl/meshing/building/shafts.h>

#include <map>

namespace vsa_pcl::building {
namespace {

struct Hole {
  /// That of a rectangle with its area and its rim.
  double
  width() const
  {
    return rim / 4 - std::sqrt(std::max(0.0, rim * rim / 16 - area));
  }

  Indices cells;
  double area = 0;
  double rim = 0;                                         ///< Its length
  double eaves = std::numeric_limits<double>::infinity(); ///< The lowest on it
};

/// The parts of the outside that roofs surround.
std::map<Index, Hole>
findHoles(const Roofscape& scape, const Arrangement& plan, const Roofing& roofing)
{
  const auto is_open = [&](Index cell) { return roofing[cell] == Roofscape::outside; };
  DisjointSets sets(plan.cells.size());
  for (Index side = 0; side < plan.sides.size(); ++side)
    if (is_open(plan.sides[side].cell) && is_open(plan.across(side)))
      sets.unite(plan.sides[side].cell, plan.across(side));
  std::map<Index, Hole> holes;
  for (Index cell = 0; cell < plan.cells.size(); ++cell) {
    if (!is_open(cell) || sets.find(cell) == sets.find(Arrangement::beyond))
      continue;
    Hole& hole = holes[sets.find(cell)];
    hole.cells.push_back(cell);
    plan.forEachSide(cell, [&](Index side) {
      hole.area += cross(plan.start(side), plan.end(side)) / 2;
      if (const Index other = plan.across(side); !is_open(other)) {
        hole.rim += (plan.end(side) - plan.start(side)).norm();
        hole.eaves = std::min(hole.eaves,
                              scape.roofs[roofing[other]].heightAt(plan.start(side)));
      }
    });
  }
  return holes;
}

} // namespace

Indices
findShafts(const Roofscape& scape, const Arrangement& plan, const Roofing& roofing)
{
  constexpr double deepest_yard = 1.5; // In widths
  const double ground = scape.levelOf(Roofscape::outside);
  double seen_ground = 0;
  for (const Roofscape::Point& point : scape.points)
    seen_ground += point.kind == Roofscape::on_ground ? point.area : 0;
  Indices cells;
  for (const auto& [first, hole] : findHoles(scape, plan, roofing)) {
    const double depth = hole.eaves - ground;
    // Where the ground was scanned, a yard would show it.
    bool is_yard = seen_ground < hole.area && depth < deepest_yard * hole.width();
    for (const Index cell : hole.cells)
      for (const Index i : plan.cells[cell].points)
        is_yard = is_yard || scape.points[i].at.z() < ground + depth / 2;
    if (!is_yard)
      cells.insert(cells.end(), hole.cells.begin(), hole.cells.end());
  }
  return cells;
}

} // namespace vsa_pcl::building
