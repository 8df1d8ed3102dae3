// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/search/box_tree.h>

namespace vsa_pcl {
namespace {

constexpr Index leaf_size = BoxTree::leaf_size;
constexpr Index leaves_per_job = 512;

/// Returns the first point of each leaf, followed by the number of points. Within the
/// allowed sizes, a leaf ends at the longest step between consecutive points. That is a
/// jump of the Morton curve, so the leaf's box stays small.
Indices
findLeaves(const Points& points)
{
  constexpr Index min_size = leaf_size / 2;
  constexpr std::size_t points_per_job = std::size_t{leaves_per_job} * leaf_size;
  Indices firsts = collect<Index>(
      (points.size() + points_per_job - 1) / points_per_job,
      1,
      [&](std::size_t job, Indices& some) {
        const std::size_t end = std::min(points.size(), (job + 1) * points_per_job);
        for (some.push_back(job * points_per_job); some.back() + leaf_size < end;) {
          float longest = -1;
          Index cut = 0;
          for (Index i = some.back() + min_size; i <= some.back() + leaf_size; ++i) {
            const float step = (points[i] - points[i - 1]).squaredNorm();
            cut = step >= longest ? i : cut;
            longest = std::max(longest, step);
          }
          some.push_back(cut);
        }
      });
  firsts.push_back(static_cast<Index>(points.size()));
  return firsts;
}

/// Returns where to split a range of leaves so that the two boxes are smallest, as in
/// the surface area heuristic. That is at a jump of the Morton curve. Each child gets
/// at least a quarter of the leaves, which bounds the depth.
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

/// Builds the tree top-down and in parallel. A subtree with n leaves has 2n - 1 nodes,
/// so the position of each node is known in advance.
class Builder {
public:
  Builder(const Points& points, std::vector<BoxTree::Node>& nodes)
  : points_(points)
  , nodes_(nodes)
  , firsts_(findLeaves(points))
  , leaves_(firsts_.size() - 1)
  , costs_(leaves_.size())
  {}

  void
  run()
  {
    forEachIndex(leaves_.size(), leaves_per_job, [&](std::size_t leaf) {
      Eigen::AlignedBox3f box;
      for (Index i = firsts_[leaf]; i < firsts_[leaf + 1]; ++i)
        box.extend(points_[i]);
      leaves_[leaf] = box;
    });
    nodes_.resize(2 * leaves_.size() - 1);
    std::vector<Subtree> all{{0, 0, static_cast<Index>(leaves_.size())}};
    for (std::size_t level = 0; level < all.size();) {
      const std::vector<Subtree> some(all.begin() + level, all.end());
      level = all.size();
      forEachJob(some.size(), [&](std::size_t n) {
        isLarge(some[n]) ? divide(some[n]) : complete(some[n]);
      });
      for (const Subtree& subtree : some)
        if (isLarge(subtree))
          for (const Subtree& child : childrenOf(subtree))
            all.push_back(child);
    }
    for (auto subtree = all.rbegin(); subtree != all.rend(); ++subtree)
      if (isLarge(*subtree))
        enclose(subtree->root);
  }

private:
  struct Subtree {
    Index root;
    Index first; ///< The range of its leaves is [first, last)
    Index last;
  };

  static bool
  isLarge(const Subtree& subtree)
  {
    return subtree.last - subtree.first > leaves_per_job;
  }

  void
  divide(const Subtree& subtree)
  {
    const auto [root, first, last] = subtree;
    const Index second =
        last - first == 1 ? 0
                          : root + 2 * (bestCut(leaves_, first, last, costs_) - first);
    nodes_[root] = {leaves_[first], firsts_[first], firsts_[last], second};
  }

  std::array<Subtree, 2>
  childrenOf(const Subtree& subtree) const
  {
    const auto [root, first, last] = subtree;
    const Index cut = first + (nodes_[root].second - root) / 2;
    return {{{root + 1, first, cut}, {nodes_[root].second, cut, last}}};
  }

  void
  enclose(Index node)
  {
    nodes_[node].box = nodes_[node + 1].box.merged(nodes_[nodes_[node].second].box);
  }

  void
  complete(const Subtree& subtree)
  {
    divide(subtree);
    if (nodes_[subtree.root].second == 0)
      return;
    for (const Subtree& child : childrenOf(subtree))
      complete(child);
    enclose(subtree.root);
  }

  const Points& points_;
  std::vector<BoxTree::Node>& nodes_;
  Indices firsts_;
  std::vector<Eigen::AlignedBox3f> leaves_;
  std::vector<float> costs_;
};

} // namespace

BoxTree::BoxTree(Points points) : points_(std::move(points)) {}

const std::vector<BoxTree::Node>&
BoxTree::nodes() const
{
  std::call_once(nodes_->is_built, [this] {
    if (!points_.empty())
      Builder(points_, nodes_->list).run();
  });
  return nodes_->list;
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
