// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/meshing/surface/joins.h>

#include <map>

namespace vsa_pcl::surface {
namespace {

/// In tolerances.
constexpr double min_join_length = 0.5;

double
lengthOf(const Join& join)
{
  return join.span[1] - join.span[0];
}

} // namespace

CornerTable::CornerTable(const std::vector<std::vector<Outline>>& outlines,
                         const Scene& scene)
{
  for (Index patch = 0; patch < outlines.size(); ++patch)
    for (const Outline& outline : outlines[patch]) {
      const auto first = static_cast<Index>(corners.size());
      const auto count = static_cast<Index>(outline.size());
      for (Index s = 0; s < count; ++s)
        corners.push_back({scene.patches[patch].basis.lift(outline[s].start),
                           patch,
                           first + (s + 1) % count,
                           first + (s + count - 1) % count,
                           outline[s].neighbour,
                           outline[s].snap_radius,
                           outline[s].seam});
    }
}

std::vector<Join>
findJoins(const CornerTable& table, const Scene& scene)
{
  const std::vector<CornerTable::Corner>& corners = table.corners;
  std::multimap<std::array<Index, 3>, Index> edges;
  for (Index c = 0; c < corners.size(); ++c)
    if (corners[c].neighbour != no_index)
      edges.insert({{corners[c].patch, corners[c].neighbour, corners[c].seam}, c});

  std::vector<Join> joins;
  for (const auto& [key, one] : edges) {
    const auto [patch, neighbour, seam] = key;
    if (patch > neighbour)
      continue;
    const Eigen::Vector3d along =
        (corners[corners[one].next].at - corners[one].at).normalized();
    const auto position = [&](Index corner) { return along.dot(corners[corner].at); };
    for (auto [match, end] = edges.equal_range({neighbour, patch, seam}); match != end;
         ++match) {
      const double from = position(match->second);
      const double to = position(corners[match->second].next);
      const Join join{
          {one, match->second},
          along,
          {std::max(position(one), to), std::min(position(corners[one].next), from)},
          seam != no_index};
      if (lengthOf(join) > min_join_length * scene.tolerance)
        joins.push_back(join);
    }
  }
  std::stable_sort(joins.begin(), joins.end(), [](const Join& a, const Join& b) {
    return std::pair(a.is_seam, -lengthOf(a)) < std::pair(b.is_seam, -lengthOf(b));
  });
  return joins;
}

} // namespace vsa_pcl::surface
