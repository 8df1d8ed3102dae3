// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/search/batch_search.h>
#include <vsa_pcl/search/connectivity.h>
#include <vsa_pcl/segmentation/planes/bridges.h>

#include <set>

namespace vsa_pcl {
namespace {

/// How far apart two regions may be, in edges of the graph, with a few unassigned
/// points between them.
constexpr float widest_gap = 5;
/// So many points of each region, the nearest to the other's box, look further.
constexpr std::size_t lookouts = 12;

struct Extent {
  Label label;
  Eigen::AlignedBox3f box;
  Eigen::AlignedBox3f reach; ///< The box with the widest gap around it
};

std::vector<Extent>
extentsOf(Partition<PlaneEnergy>& partition)
{
  constexpr std::size_t edge_samples = 8;
  const Points& points = partition.energy().cloud().points;
  std::vector<Extent> extents;
  for (Label label = 0; label < partition.labelCount(); ++label) {
    const Indices& members = partition.members(label);
    if (members.empty())
      continue;
    Eigen::AlignedBox3f box;
    for (const Index i : members)
      box.extend(points[i]);
    float length = 0;
    float edges = 0;
    for (std::size_t m = 0; m < members.size(); m += 1 + members.size() / edge_samples)
      for (const Index near : partition.graph()[members[m]]) {
        length += (points[near] - points[members[m]]).norm();
        ++edges;
      }
    const Eigen::Vector3f gap =
        Eigen::Vector3f::Constant(widest_gap * length / std::max(edges, 1.0F));
    extents.push_back({label, box, {box.min() - gap, box.max() + gap}});
  }
  return extents;
}

bool
belongTogether(const Partition<PlaneEnergy>& partition, Label a, Label b)
{
  PlaneEnergy::Sums sums = partition.region(a).sums;
  return partition.energy().error(sums += partition.region(b).sums) <
         partition.region(a).error + partition.region(b).error +
             partition.penalties.region;
}

/// The points of the smaller region that are nearest to the larger. A box says little
/// about a long slanting or bent region, so the two take turns to name their nearest
/// point.
void
addLookouts(Partition<PlaneEnergy>& partition,
            const Extent& small,
            const Extent& large,
            Indices& queries)
{
  const Points& points = partition.energy().cloud().points;
  const auto nearestTo = [&](const Eigen::Vector3f& target,
                             const Extent& region,
                             const Extent& other,
                             std::size_t count) {
    std::vector<BoxTree::Hit> hits;
    for (const Index i : partition.members(region.label))
      if (other.reach.contains(points[i]))
        hits.emplace_back((points[i] - target).squaredNorm(), i);
    std::partial_sort(
        hits.begin(), hits.begin() + std::min(count, hits.size()), hits.end());
    hits.resize(std::min(count, hits.size()));
    return hits;
  };
  Eigen::Vector3f target = partition.region(small.label).proxy.centre;
  for (const auto& [region, other] : {std::pair(&large, &small), {&small, &large}}) {
    const std::vector<BoxTree::Hit> hits = nearestTo(target, *region, *other, lookouts);
    if (hits.empty())
      return;
    target = points[hits[0].second];
    for (const BoxTree::Hit& hit : hits)
      queries.push_back(hit.second);
  }
}

} // namespace

Edges
findBridges(Partition<PlaneEnergy>& partition, const BoxTree& tree)
{
  std::vector<Extent> extents = extentsOf(partition);
  std::stable_sort(
      extents.begin(), extents.end(), [](const Extent& a, const Extent& b) {
        return a.box.min().x() < b.box.min().x();
      });
  std::set<std::pair<Label, Label>> partners;
  Indices queries;
  for (auto a = extents.begin(); a != extents.end(); ++a)
    for (auto b = a + 1; b != extents.end() && b->box.min().x() <= a->reach.max().x();
         ++b)
      if (a->reach.intersects(b->box) &&
          belongTogether(partition, a->label, b->label)) {
        partners.insert(std::minmax(a->label, b->label));
        const bool a_smaller =
            partition.region(a->label).size < partition.region(b->label).size;
        addLookouts(partition, a_smaller ? *a : *b, a_smaller ? *b : *a, queries);
      }
  std::sort(queries.begin(), queries.end());
  queries.erase(std::unique(queries.begin(), queries.end()), queries.end());

  const Labels& labels = partition.labels();
  const Lists found = findNearest(tree, queries, far_neighbours);
  Edges edges;
  for (Index q = 0; q < queries.size(); ++q) {
    const Index point = queries[q];
    const IndexRange near = partition.graph()[point];
    for (const Index other : found[q])
      if (labels[other] != labels[point] &&
          (labels[other] == unassigned ||
           partners.count(std::minmax(labels[point], labels[other])) > 0) &&
          partition.costIn(other, labels[point]) < partition.penalties.unassigned / 2 &&
          std::find(near.begin(), near.end(), other) == near.end())
        edges.emplace_back(std::minmax(point, other));
  }
  std::sort(edges.begin(), edges.end());
  edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
  return edges;
}

} // namespace vsa_pcl
