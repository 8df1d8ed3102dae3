// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/search/search.h>

#include <pcl/search/search.h>

#include <algorithm>

namespace pcl::vsa::detail {

/// The neighbourhood, found by this search in this cloud unless that is null. It is
/// asked from one thread, since PCL does not promise that a search is safe to share.
template <typename PointT>
vsa_pcl::Neighbourhood
withSearch(vsa_pcl::Neighbourhood neighbourhood,
           const shared_ptr<search::Search<PointT>>& search,
           const shared_ptr<const PointCloud<PointT>>& cloud)
{
  if (!search)
    return neighbourhood;
  neighbourhood.search = [search, cloud](const vsa_pcl::Indices& rows,
                                         std::size_t count,
                                         double radius) {
    const vsa_pcl::Indices point_of_row = vsa_pcl::scatter(
        vsa_pcl::allIndices(rows.size()), rows, cloud->size(), vsa_pcl::no_index);
    search->setInputCloud(cloud, pcl::make_shared<Indices>(rows.begin(), rows.end()));
    count = std::min(count, rows.size() - 1);
    vsa_pcl::Lists lists;
    Indices found;
    std::vector<float> distances;
    std::vector<std::pair<float, vsa_pcl::Index>> near;
    for (vsa_pcl::Index query = 0; query < rows.size(); ++query) {
      const PointT& point = (*cloud)[rows[query]];
      const int hits = radius > 0
                           ? search->radiusSearch(point, radius, found, distances)
                           : search->nearestKSearch(
                                 point, static_cast<int>(count + 1), found, distances);
      near.clear();
      for (int hit = 0; hit < hits; ++hit)
        if (const vsa_pcl::Index other = point_of_row.at(found[hit]);
            other != query && other != vsa_pcl::no_index)
          near.emplace_back(distances[hit], other);
      std::sort(near.begin(), near.end());
      for (std::size_t i = 0; i < near.size() && (radius > 0 || i < count); ++i)
        lists.items.push_back(near[i].second);
      lists.closeList();
    }
    return lists;
  };
  return neighbourhood;
}

} // namespace pcl::vsa::detail
