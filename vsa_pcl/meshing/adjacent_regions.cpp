// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/adjacent_regions.h>

#include <map>
#include <queue>
#include <tuple>

namespace vsa_pcl {

Labels
findAdjacentRegions(const Mesh& mesh)
{
  Labels regions = mesh.regions;
  const auto for_each_edge = [&](Index p, const auto& visit) {
    const Indices& polygon = mesh.polygons[p];
    for (std::size_t i = 0; i < polygon.size(); ++i)
      visit(polygon[i], polygon[(i + 1) % polygon.size()]);
  };
  std::map<std::pair<Index, Index>, Index> unlabelled_at;
  for (Index p = 0; p < regions.size(); ++p)
    if (regions[p] == unassigned)
      for_each_edge(p, [&](Index from, Index to) { unlabelled_at[{from, to}] = p; });

  // A breadth-first search. An offer has minus its depth, its edge's length, the
  // polygon and the region.
  std::priority_queue<std::tuple<int, double, Index, Label>> offers;
  const auto offer_to_neighbours = [&](Index p, int minus_depth) {
    for_each_edge(p, [&](Index from, Index to) {
      if (const auto twin = unlabelled_at.find({to, from}); twin != unlabelled_at.end())
        offers.emplace(minus_depth,
                       (mesh.vertices[to] - mesh.vertices[from]).norm(),
                       twin->second,
                       regions[p]);
    });
  };
  for (Index p = 0; p < regions.size(); ++p)
    if (regions[p] != unassigned)
      offer_to_neighbours(p, 0);
  while (!offers.empty()) {
    const auto [minus_depth, length, p, region] = offers.top();
    offers.pop();
    if (regions[p] == unassigned) {
      regions[p] = region;
      offer_to_neighbours(p, minus_depth - 1);
    }
  }
  return regions;
}

} // namespace vsa_pcl
