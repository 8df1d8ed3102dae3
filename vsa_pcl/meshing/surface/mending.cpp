// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/surface/mending.h>

namespace vsa_pcl::surface {

Mender::Mender(const CornerTable& table,
               const std::vector<Join>& joins,
               const Stitching& stitching,
               bool is_patient)
: stitching_(stitching)
, is_patient_(is_patient)
, primitives_at_(stitching.model.vertices.size())
, joins_of_(stitching.model.boundaries.size())
{
  for (Index p = 0; p < stitching.model.boundaries.size(); ++p)
    for (const auto& [from, to] : stitching.model.boundaries[p].edges)
      primitives_at_[from].push_back(p);
  for (Index j = 0; j < joins.size(); ++j)
    for (const Index side : joins[j].sides)
      joins_of_[table.corners[side].primitive].push_back(j);
}

bool
Mender::blameNearest(Index vertex, const Indices& joins)
{
  const Vertices& vertices = stitching_.model.vertices;
  const auto distance = [&](Index join, std::size_t end) {
    const auto [one, other] = stitching_.ends[join][end];
    return std::min((vertices[one] - vertices[vertex]).squaredNorm(),
                    (vertices[other] - vertices[vertex]).squaredNorm());
  };
  double least = std::numeric_limits<double>::infinity();
  for (const Index join : joins)
    least = std::min({least, distance(join, 0), distance(join, 1)});
  for (const Index join : joins)
    for (std::size_t end = 0; end < 2; ++end)
      if (!is_patient_ || !(distance(join, end) > least))
        blamed_.emplace(join, end);
  return !joins.empty();
}

void
Mender::blameVertex(Index vertex)
{
  Indices joins;
  for (const Index primitive : primitives_at_[vertex])
    joins.insert(joins.end(), joins_of_[primitive].begin(), joins_of_[primitive].end());
  if (!blameNearest(vertex, joins))
    hopeless_.insert(primitives_at_[vertex].begin(), primitives_at_[vertex].end());
}

void
Mender::blame(const Crossing& crossing, const Indices& strips)
{
  const Model& model = stitching_.model;
  if (model.faces[crossing.faces[1]].boundary == no_index) {
    // The end that is nearest to the other triangle.
    std::pair<double, Index> nearest{std::numeric_limits<double>::infinity(),
                                     crossing.triangles[1][0]};
    for (const Index own : crossing.triangles[1])
      for (const Index other : crossing.triangles[0])
        nearest = std::min(nearest,
                           {(model.vertices[own] - model.vertices[other]).norm(), own});
    blameNearest(nearest.second,
                 {strips[crossing.faces[1] + strips.size() - model.faces.size()]});
    return;
  }
  std::pair<double, Index> furthest{-1, crossing.triangles[1][0]};
  for (std::size_t k = 0; k < 2; ++k)
    if (!joins_of_[model.faces[crossing.faces[k]].boundary].empty())
      for (const Index vertex : crossing.triangles[k])
        furthest = std::max(furthest, {stitching_.moves[vertex], vertex});
  blameVertex(furthest.second);
}

void
Mender::mend(std::vector<Join>& joins, std::set<Index>& dropped) const
{
  std::vector<bool> gone(joins.size());
  for (const auto& [number, end] : blamed_) {
    constexpr int most_faults = 2;
    constexpr double retreat = 0.25; // Of its length
    Join& join = joins[number];
    if (!join.mayMerge(end))
      join.span[end] += retreat * (join.span[1 - end] - join.span[end]);
    gone[number] = gone[number] || ++join.faults[end] > most_faults || !is_patient_;
  }
  std::size_t kept = 0;
  for (std::size_t join = 0; join < gone.size(); ++join)
    if (!gone[join])
      joins[kept++] = joins[join];
  joins.erase(joins.begin() + kept, joins.end());
  dropped.insert(hopeless_.begin(), hopeless_.end());
}

} // namespace vsa_pcl::surface
