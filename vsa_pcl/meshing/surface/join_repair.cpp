// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/surface/join_repair.h>

namespace vsa_pcl::surface {

JoinRepair::JoinRepair(const CornerTable& table,
                       const std::vector<Join>& joins,
                       const Stitching& stitching,
                       bool is_selective)
: stitching_(stitching)
, is_selective_(is_selective)
, patches_at_(stitching.model.vertices.size())
, joins_of_(stitching.model.boundaries.size())
, is_defect_(stitching.model.vertices.size())
{
  for (Index p = 0; p < stitching.model.boundaries.size(); ++p)
    for (const auto& [from, to] : stitching.model.boundaries[p].edges)
      patches_at_[from].push_back(p);
  for (Index j = 0; j < joins.size(); ++j)
    for (const Index edge : joins[j].edges)
      joins_of_[table.corners[edge].patch].push_back(j);
}

bool
JoinRepair::markNearestEnd(Index vertex, const Indices& joins)
{
  const Vertices& vertices = stitching_.model.vertices;
  const auto distance = [&](Index join, std::size_t end) {
    const auto [one, other] = stitching_.ends[join][end];
    return std::min((vertices[one] - vertices[vertex]).squaredNorm(),
                    (vertices[other] - vertices[vertex]).squaredNorm());
  };
  double minimum = std::numeric_limits<double>::infinity();
  for (const Index join : joins)
    minimum = std::min({minimum, distance(join, 0), distance(join, 1)});
  for (const Index join : joins)
    for (std::size_t end = 0; end < 2; ++end)
      if (!is_selective_ || !(distance(join, end) > minimum))
        marked_ends_.emplace(join, end);
  return !joins.empty();
}

void
JoinRepair::markVertex(Index vertex)
{
  is_defect_[vertex] = true;
  Indices joins;
  for (const Index patch : patches_at_[vertex])
    joins.insert(joins.end(), joins_of_[patch].begin(), joins_of_[patch].end());
  if (!markNearestEnd(vertex, joins))
    patches_to_drop_.insert(patches_at_[vertex].begin(), patches_at_[vertex].end());
}

void
JoinRepair::markIntersection(const SelfIntersection& intersection,
                             const Indices& strips)
{
  const Model& model = stitching_.model;
  for (const Indices& triangle : intersection.triangles)
    for (const Index vertex : triangle)
      is_defect_[vertex] = true;
  if (model.faces[intersection.faces[1]].boundary == no_index) {
    // Find the strip's vertex that is nearest to the other triangle.
    std::pair<double, Index> nearest{std::numeric_limits<double>::infinity(),
                                     intersection.triangles[1][0]};
    for (const Index own : intersection.triangles[1])
      for (const Index other : intersection.triangles[0])
        nearest = std::min(nearest,
                           {(model.vertices[own] - model.vertices[other]).norm(), own});
    markNearestEnd(
        nearest.second,
        {strips[intersection.faces[1] + strips.size() - model.faces.size()]});
    return;
  }
  std::pair<double, Index> furthest{-1, intersection.triangles[1][0]};
  for (std::size_t k = 0; k < 2; ++k)
    if (!joins_of_[model.faces[intersection.faces[k]].boundary].empty())
      for (const Index vertex : intersection.triangles[k])
        furthest = std::max(furthest, {stitching_.displacements[vertex], vertex});
  markVertex(furthest.second);
}

std::vector<bool>
JoinRepair::findAffectedPatches() const
{
  std::vector<bool> is_near(stitching_.model.vertices.size());
  for (const auto& [join, end] : marked_ends_)
    for (const auto& [one, other] : stitching_.ends[join])
      is_near[one] = is_near[other] = true;
  std::vector<bool> is_affected(joins_of_.size());
  for (Index vertex = 0; vertex < is_near.size(); ++vertex)
    if (is_near[vertex] || is_defect_[vertex])
      for (const Index patch : patches_at_[vertex])
        is_affected[patch] = true;
  // A weld that is undone moves a corner, and with it the edges to other patches.
  std::vector<bool> with_neighbours = is_affected;
  for (const Indices& patches : patches_at_)
    if (std::any_of(
            patches.begin(), patches.end(), [&](Index p) { return is_affected[p]; }))
      for (const Index patch : patches)
        with_neighbours[patch] = true;
  return with_neighbours;
}

void
JoinRepair::apply(std::vector<Join>& joins, std::set<Index>& dropped) const
{
  for (const auto& [number, end] : marked_ends_) {
    constexpr int max_failures = 2;
    constexpr double retreat = 0.25; // A fraction of the join's length
    Join& join = joins[number];
    if (!join.mayWeld(end))
      join.span[end] += retreat * (join.span[1 - end] - join.span[end]);
    join.is_removed =
        join.is_removed || ++join.failures[end] > max_failures || !is_selective_;
  }
  dropped.insert(patches_to_drop_.begin(), patches_to_drop_.end());
}

} // namespace vsa_pcl::surface
