// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/scan/sites.h>
#include <vsa_pcl/search/morton_order.h>

namespace vsa_pcl {

Lists
Sites::allRows() const
{
  Lists lists{std::vector<std::size_t>(rows.size() + 1), rows};
  std::iota(lists.starts.begin(), lists.starts.end(), 0);
  addToLists(lists, repeats);
  return lists;
}

Sites
findSites(const VectorView& input)
{
  Sites sites;
  sites.rows = mortonOrder(input);
  const std::size_t count = sites.rows.size();
  if (count == 0)
    return sites;
  sites.points.resize(count);
  forEachPart(count, [&](std::size_t /*part*/, std::size_t first, std::size_t last) {
    for (std::size_t i = first; i < last; ++i)
      sites.points[i] = input[sites.rows[i]];
  });

  Index kept = 0;
  for (std::size_t i = 1; i < count; ++i)
    if (sites.points[i] == sites.points[kept])
      sites.repeats.emplace_back(kept, sites.rows[i]);
    else {
      sites.points[++kept] = sites.points[i];
      sites.rows[kept] = sites.rows[i];
    }
  sites.points.resize(kept + std::size_t{1});
  sites.rows.resize(sites.points.size());

  const Eigen::Vector3f origin = sites.points[kept / 2];
  sites.origin = origin.cast<double>();
  for (Eigen::Vector3f& point : sites.points)
    point -= origin;
  return sites;
}

} // namespace vsa_pcl
