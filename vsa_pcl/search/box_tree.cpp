// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/search/box_tree.h>

namespace vsa_pcl {
namespace {

constexpr Index leaf_size = 16;

/// Where to cut a run of leaves so that the two boxes are smallest, which is at a jump
/// of the Morton curve. Each side keeps a quarter, which bounds the depth.
Index
bestCut(const std::vector<Eigen::AlignedBox3f>& leaves,
        Index first,
        Index last,
        std::vector<float>& costs)
{
  const Index margin = (last - first + 3) / 4;
  Eigen::AlignedBox3f box;
  for (Index cut = first + 1; cut <= last - margin; ++cut)
    costs[cut] = box.extend(leaves[cut - 1]).sizes().sum() * (cut - first);
  box.setEmpty();
  for (Index cut = last - 1; cut >= first + margin; --cut)
    costs[cut] += box.extend(leaves[cut]).sizes().sum() * (last - cut);
  return std::min_element(costs.begin() + first + margin,
                          costs.begin() + last - margin + 1) -
         costs.begin();
}

} // namespace

BoxTree::BoxTree(Points points) : points_(std::move(points))
{
  std::vector<Eigen::AlignedBox3f> leaves((points_.size() + leaf_size - 1) / leaf_size);
  for (std::size_t i = 0; i < points_.size(); ++i)
    leaves[i / leaf_size].extend(points_[i]);
  std::vector<float> costs(leaves.size());
  nodes_.reserve(2 * leaves.size());
  if (!leaves.empty())
    addSubtree(leaves, 0, static_cast<Index>(leaves.size()), costs);
}

void
BoxTree::addSubtree(const std::vector<Eigen::AlignedBox3f>& leaves,
                    Index first,
                    Index last,
                    std::vector<float>& costs)
{
  const std::size_t node = nodes_.size();
  nodes_.push_back(
      {leaves[first],
       first * leaf_size,
       static_cast<Index>(std::min(std::size_t{last} * leaf_size, points_.size())),
       0});
  if (last - first == 1)
    return;
  const Index cut = bestCut(leaves, first, last, costs);
  addSubtree(leaves, first, cut, costs);
  nodes_[node].second = static_cast<Index>(nodes_.size());
  addSubtree(leaves, cut, last, costs);
  nodes_[node].box = nodes_[node + 1].box.merged(nodes_[nodes_[node].second].box);
}

void
BoxTree::search(const Eigen::Vector3f& query,
                std::size_t count,
                float squared_radius,
                std::vector<Hit>& hits) const
{
  hits.clear();
  if (count == 0)
    return;
  visitNear(query, squared_radius, [&](const Hit& hit) {
    hits.push_back(hit);
    if (hits.size() == count)
      std::make_heap(hits.begin(), hits.end());
    if (hits.size() > count) {
      std::push_heap(hits.begin(), hits.end());
      std::pop_heap(hits.begin(), hits.end());
      hits.pop_back();
    }
    return hits.size() == count ? hits.front().first : squared_radius;
  });
  std::sort(hits.begin(), hits.end());
}

} // namespace vsa_pcl
