// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/disjoint_sets.h>
#include <vsa_pcl/meshing/surface/joins.h>

#include <map>

namespace vsa_pcl::surface {
namespace {

/// In tolerances.
constexpr double shortest_join = 0.5;

double
lengthOf(const Join& join)
{
  return join.span[1] - join.span[0];
}

} // namespace

void
CornerTable::add(Index primitive, const Frame& frame, const Outline& outline)
{
  const auto first = static_cast<Index>(corners.size());
  const auto count = static_cast<Index>(outline.size());
  for (Index s = 0; s < count; ++s)
    corners.push_back({frame.lift(outline[s].start),
                       primitive,
                       first + (s + 1) % count,
                       first + (s + count - 1) % count,
                       outline[s].neighbour,
                       outline[s].reach});
}

std::vector<Join>
findJoins(const CornerTable& table, const Scene& scene)
{
  const std::vector<CornerTable::Corner>& corners = table.corners;
  std::multimap<std::pair<Index, Index>, Index> sides;
  for (Index c = 0; c < corners.size(); ++c)
    if (corners[c].neighbour != no_index)
      sides.insert({{corners[c].primitive, corners[c].neighbour}, c});

  std::vector<Join> joins;
  for (const auto& [primitives, one] : sides) {
    if (primitives.first > primitives.second)
      continue;
    const Eigen::Vector3d along =
        (corners[corners[one].next].at - corners[one].at).normalized();
    const auto position = [&](Index corner) { return along.dot(corners[corner].at); };
    for (auto [entry, end] = sides.equal_range({primitives.second, primitives.first});
         entry != end;
         ++entry) {
      const double from = position(entry->second);
      const double to = position(corners[entry->second].next);
      const Join join{{one, entry->second},
                      along,
                      {std::max(position(one), std::min(from, to)),
                       std::min(position(corners[one].next), std::max(from, to))},
                      to < from};
      if (lengthOf(join) > shortest_join * scene.tolerance)
        joins.push_back(join);
    }
  }
  std::stable_sort(joins.begin(), joins.end(), [](const Join& a, const Join& b) {
    return lengthOf(a) > lengthOf(b);
  });
  return joins;
}

std::vector<bool>
findTurned(std::vector<Join>& joins, const CornerTable& table, const Scene& scene)
{
  // Member 2r is primitive r as it is, and 2r + 1 the same turned over.
  DisjointSets alike(2 * scene.primitives.size());
  std::vector<Join> kept;
  for (const Join& join : joins) {
    const Index a = 2 * table.corners[join.sides[0]].primitive;
    const Index b = 2 * table.corners[join.sides[1]].primitive + (join.agrees ? 0 : 1);
    if (alike.find(a) == alike.find(b ^ 1U))
      continue;
    alike.unite(a, b);
    alike.unite(a ^ 1U, b ^ 1U);
    kept.push_back(join);
  }
  joins = std::move(kept);

  std::vector<double> areas(2 * scene.primitives.size());
  for (Index r = 0; r < scene.primitives.size(); ++r)
    areas[alike.find(2 * r)] += scene.primitives[r].footprint.area;
  std::vector<bool> turned;
  for (Index r = 0; r < scene.primitives.size(); ++r) {
    const Index own = alike.find(2 * r);
    const Index other = alike.find(2 * r + 1);
    turned.push_back(std::pair(areas[own], other) < std::pair(areas[other], own));
  }
  return turned;
}

} // namespace vsa_pcl::surface
