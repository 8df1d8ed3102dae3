// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/disjoint_sets.h>
#include <vsa_pcl/meshing/building/roof_gaps.h>

#include <map>

namespace vsa_pcl::building {
namespace {

struct Hole {
  /// Returns the width of a rectangle with the same area and perimeter.
  double
  width() const
  {
    return perimeter / 4 - std::sqrt(std::max(0.0, perimeter * perimeter / 16 - area));
  }

  Indices cells;
  double area = 0;
  double perimeter = 0;
  /// The lowest roof height on its boundary.
  double eaves = std::numeric_limits<double>::infinity();
};

/// Returns the connected components of `outside` cells that roofs surround.
std::map<Index, Hole>
findHoles(const RoofScene& scene, const Arrangement& plan, const RoofLabels& labels)
{
  const auto is_open = [&](Index cell) { return labels[cell] == RoofScene::outside; };
  DisjointSets sets(plan.cells.size());
  for (Index edge = 0; edge < plan.edges.size(); ++edge)
    if (is_open(plan.edges[edge].cell) && is_open(plan.across(edge)))
      sets.unite(plan.edges[edge].cell, plan.across(edge));
  std::map<Index, Hole> holes;
  for (Index cell = 0; cell < plan.cells.size(); ++cell) {
    if (!is_open(cell) || sets.find(cell) == sets.find(Arrangement::exterior))
      continue;
    Hole& hole = holes[sets.find(cell)];
    hole.cells.push_back(cell);
    plan.forEachEdge(cell, [&](Index edge) {
      hole.area += cross(plan.start(edge), plan.end(edge)) / 2;
      if (const Index other = plan.across(edge); !is_open(other)) {
        hole.perimeter += (plan.end(edge) - plan.start(edge)).norm();
        hole.eaves =
            std::min(hole.eaves, scene.roofs[labels[other]].heightAt(plan.start(edge)));
      }
    });
  }
  return holes;
}

} // namespace

Indices
findRoofGapCells(const RoofScene& scene,
                 const Arrangement& plan,
                 const RoofLabels& labels)
{
  constexpr double max_courtyard_depth = 1.5; // In widths of the hole
  const double ground = scene.elevationOf(RoofScene::outside);
  double seen_ground = 0;
  for (const RoofScene::Point& point : scene.points)
    seen_ground += point.kind == RoofScene::on_ground ? point.area : 0;
  Indices cells;
  for (const auto& [first, hole] : findHoles(scene, plan, labels)) {
    const double depth = hole.eaves - ground;
    // If the ground was scanned, a courtyard would have ground points too.
    bool is_courtyard =
        seen_ground < hole.area && depth < max_courtyard_depth * hole.width();
    for (const Index cell : hole.cells)
      for (const Index i : plan.cells[cell].points)
        is_courtyard = is_courtyard || scene.points[i].at.z() < ground + depth / 2;
    if (!is_courtyard)
      cells.insert(cells.end(), hole.cells.begin(), hole.cells.end());
  }
  return cells;
}

} // namespace vsa_pcl::building
