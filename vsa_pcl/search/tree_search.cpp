// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/search/batch_search.h>
#include <vsa_pcl/search/tree_search.h>

namespace vsa_pcl {

void
TreeSearch::setPoints(const Points& points, const Indices& /*rows*/)
{
  tree_.emplace(points);
}

Lists
TreeSearch::find(const Indices& queries, const Neighbourhood& neighbourhood) const
{
  if (neighbourhood.radius == 0)
    return findNearest(*tree_, queries, neighbourhood.count);

  const auto squared_radius =
      static_cast<float>(neighbourhood.radius * neighbourhood.radius);
  Lists lists;
  std::vector<BoxTree::Hit> hits;
  for (const Index query : queries) {
    tree_->search(tree_->points()[query], no_index, squared_radius, hits);
    for (const auto& [distance, point] : hits)
      if (point != query)
        lists.items.push_back(point);
    lists.closeList();
  }
  return lists;
}

} // namespace vsa_pcl
