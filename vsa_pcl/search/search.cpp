// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/errors.h>
#include <vsa_pcl/search/batch_search.h>
#include <vsa_pcl/search/search.h>

#include <cmath>

namespace vsa_pcl {

void
validate(const Neighbourhood& neighbourhood)
{
  require(static_cast<int>(neighbourhood.count) > 0,
          "The number of neighbours is not positive.");
  require(neighbourhood.radius >= 0 && std::isfinite(neighbourhood.radius),
          "The search radius is negative or not finite.");
}

Lists
searchNeighbours(const BoxTree& tree,
                 const Indices& rows,
                 const Neighbourhood& neighbourhood)
{
  const Points& points = tree.points();
  if (points.empty())
    return {};
  if (neighbourhood.search)
    return neighbourhood.search(rows, neighbourhood.count, neighbourhood.radius);
  if (neighbourhood.radius == 0)
    return findNearest(tree, allIndices(points.size()), neighbourhood.count);
  const auto squared_radius =
      static_cast<float>(neighbourhood.radius * neighbourhood.radius);
  Lists lists;
  std::vector<BoxTree::Hit> hits;
  for (Index query = 0; query < points.size(); ++query) {
    tree.search(points[query], no_index, squared_radius, hits);
    for (const auto& [distance, point] : hits)
      if (point != query)
        lists.items.push_back(point);
    lists.closeList();
  }
  return lists;
}

} // namespace vsa_pcl
