// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/disjoint_sets.h>
#include <vsa_pcl/base/radix_sort.h>
#include <vsa_pcl/geometry/upright.h>
#include <vsa_pcl/partition/borders.h>
#include <vsa_pcl/scan/rings.h>
#include <vsa_pcl/search/batch_search.h>
#include <vsa_pcl/segmentation/planes/bridges.h>

#include <map>
#include <set>

namespace vsa_pcl {
namespace {

constexpr int turn_bits = 16;
constexpr Index turn = 1 << turn_bits; ///< In the units of azimuth
constexpr Index widest_shadow = 20 * turn / 360;

/// Whether two nodes lie in two regions, and each on the plane of the other's.
inline bool
mayBridge(const Partition<PlaneEnergy>& partition, Index a, Index b)
{
  constexpr double least_cosine = 0.95;
  const Label first = partition.labels()[a];
  const Label second = partition.labels()[b];
  return first != second && first != unassigned && second != unassigned &&
         PlaneEnergy::cosine(partition.region(first).proxy,
                             partition.region(second).proxy) > least_cosine &&
         partition.costIn(a, second) < partition.costIn(a, unassigned) &&
         partition.costIn(b, first) < partition.costIn(b, unassigned);
}

bool
mergePays(const Partition<PlaneEnergy>& partition, Label a, Label b)
{
  PlaneEnergy::Sums sums = partition.region(a).sums;
  return partition.energy().error(sums += partition.region(b).sums) <
         partition.region(a).error + partition.region(b).error +
             partition.penalties.region;
}

/// For each leaf, one node of each region in it.
Lists
sampleLeaves(const Labels& labels, const Refinement& fine)
{
  return collectLists(fine.firsts.size() - 1, [&](Index leaf, Indices& some) {
    const std::size_t first = some.size();
    Label last = unassigned;
    for (Index node = fine.firsts[leaf]; node < fine.firsts[leaf + 1]; ++node)
      if (const Label label = labels[node];
          label != std::exchange(last, label) && label != unassigned &&
          std::none_of(some.begin() + first, some.end(), [&](Index known) {
            return labels[known] == label;
          }))
        some.push_back(node);
  });
}

/// The pairs of nodes in nearby leaves for which mayBridge() holds, ascending. Each
/// region searches breadth first around itself.
Edges
findCoplanarPairs(const Partition<PlaneEnergy>& partition,
                  const Hierarchy& hierarchy,
                  const Refinement& fine)
{
  constexpr int most_edges = 3; // Between the two leaves
  constexpr std::size_t jobs = 8;
  const Lists samples = sampleLeaves(partition.labels(), fine);
  std::vector<Edges> starts(
      partition.labelCount()); // A leaf, and the node it is reached from
  for (const Index node : samples.items)
    starts[partition.labels()[node]].emplace_back(fine.leaves[node], node);
  Edges pairs = collect<Edge>(jobs, 1, [&](std::size_t job, Edges& some) {
    Marks seen(samples.size());
    for (std::size_t label = job; label < starts.size(); label += jobs) {
      Edges queue = std::move(starts[label]);
      seen.clear();
      for (const auto& [leaf, origin] : queue)
        seen.insert(leaf);
      std::size_t next = 0;
      for (int edges = 0; edges < most_edges; ++edges)
        for (const std::size_t end = queue.size(); next < end; ++next)
          for (const Index near : hierarchy.links.graph[queue[next].first])
            if (seen.insert(near))
              queue.emplace_back(near, queue[next].second);
      for (const auto& [leaf, origin] : queue)
        for (const Index node : samples[leaf])
          if (mayBridge(partition, node, origin))
            some.emplace_back(node, origin);
    }
  });
  std::sort(pairs.begin(), pairs.end());
  return pairs;
}

/// The sites by elevation and then by azimuth, which are the keys' high halves. Each
/// ring goes on for a little beyond a whole turn.
Buffer<std::uint64_t>
sortIntoRings(const Points& sites, const Viewpoint& lidar)
{
  const Eigen::Matrix3f upright = turnUpright(lidar.axis).cast<float>();
  auto keys = collect<std::uint64_t>(
      sites.size(), min_parallel_items, [&](Index site, auto& some) {
        const Eigen::Vector3f ray =
            upright * (sites[site] - lidar.position.cast<float>());
        const std::uint64_t ring = elevationBin(ray.normalized().z());
        const double turns = std::atan2(ray.y(), ray.x()) / (2 * EIGEN_PI) + 0.5;
        for (auto azimuth = static_cast<Index>(turns * turn);
             azimuth < turn + widest_shadow;
             azimuth += turn)
          some.push_back((2 * turn * ring + azimuth) << 32U | site);
      });
  radixSort(keys, 32, 1 + turn_bits + elevation_bits);
  return keys;
}

/// The connected pieces of scan lines that have no region, as their nodes.
std::map<Index, Indices>
findLooseLines(const Partition<PlaneEnergy>& partition,
               const Hierarchy& hierarchy,
               const Refinement& fine)
{
  const Labels& labels = partition.labels();
  Indices loose;
  for (Index leaf = 0; leaf < hierarchy.leaves.size(); ++leaf)
    if (hierarchy.links.patterns[leaf] != Pattern::even)
      for (Index node = fine.firsts[leaf]; node < fine.firsts[leaf + 1]; ++node)
        if (labels[node] == unassigned)
          loose.push_back(node);
  DisjointSets sets(loose.empty() ? 0 : labels.size());
  for (const Index node : loose)
    for (const Index near : fine.graph[node])
      if (labels[near] == unassigned)
        sets.unite(node, near);
  std::map<Index, Indices> lines;
  for (const Index node : loose)
    lines[sets.find(node)].push_back(node);
  return lines;
}

} // namespace

Edges
bridgeLooseLines(Partition<PlaneEnergy>& partition,
                 const Hierarchy& hierarchy,
                 const Refinement& fine)
{
  constexpr Index least_points = 10;
  constexpr double least_share = 0.75;
  constexpr float reach_in_steps = 300;
  const Labels& labels = partition.labels();
  const Points& points = fine.cloud.points;
  const std::map<Index, Indices> lines = findLooseLines(partition, hierarchy, fine);
  if (lines.empty())
    return {};
  std::vector<Indices> neighbours(partition.labelCount());
  for (const Border& border : findBorders(fine.graph, labels, partition.labelCount())) {
    neighbours[border.low].push_back(border.high);
    neighbours[border.high].push_back(border.low);
  }
  Edges bridges;
  for (const auto& [root, line] : lines) {
    std::set<Label> touched;
    Eigen::AlignedBox3f box;
    Index count = 0;
    for (const Index node : line) {
      count += fine.cloud.cells[node].count;
      box.extend(points[node]);
      for (const Index near : fine.graph[node])
        touched.insert(labels[near]);
    }
    if (count < least_points)
      continue;
    touched.erase(unassigned);
    std::set<Label> candidates;
    for (const Label label : touched)
      candidates.insert(neighbours[label].begin(), neighbours[label].end());
    const Index middle = line[line.size() / 2];
    const float reach = reach_in_steps * box.diagonal().norm() / count;
    BoxTree::Hit best{reach * reach, no_index};
    for (const Label label : candidates) {
      const auto fits = [&](Index node) {
        return partition.costIn(node, label) < partition.costIn(node, unassigned);
      };
      if (fits(middle) &&
          std::count_if(line.begin(), line.end(), fits) > least_share * line.size())
        for (const Index node : partition.members(label))
          // One on a border may yet change sides.
          if (const float squared = (points[node] - points[middle]).squaredNorm();
              squared < best.first && !partition.isOnBorder(node))
            best = {squared, node};
    }
    if (best.second != no_index)
      bridges.emplace_back(middle, best.second);
  }
  return bridges;
}

Edges
findBridges(const Partition<PlaneEnergy>& partition,
            const BoxTree& tree,
            const Hierarchy& hierarchy,
            const Refinement& fine)
{
  constexpr std::size_t far_neighbours = 28;
  // Beside a gap in a wide face, all of those lie on its plane, and reach too far.
  constexpr int most_on_plane = 14;
  // Among scan lines, gaps are the rule, and the nearest points tell nothing.
  constexpr float among_lines = 15; // In steps
  const Labels& labels = partition.labels();
  Edges bridges;
  Indices tips;
  std::map<std::pair<Label, Label>, bool> would_merge;
  Index last_tip = no_index;
  for (const auto& [own, other] : findCoplanarPairs(partition, hierarchy, fine)) {
    const Index number = fine.leaves[own];
    const Leaf& leaf = hierarchy.leaves[number];
    if (hierarchy.spans_stripes && hierarchy.links.patterns[number] != Pattern::even &&
        leaf.isLine() &&
        (fine.cloud.points[own] - fine.cloud.points[other]).norm() <
            among_lines * leaf.step)
      bridges.emplace_back(std::minmax(own, other));
    const auto [pays, is_new] =
        would_merge.emplace(std::minmax(labels[own], labels[other]), false);
    if (is_new)
      pays->second = mergePays(partition, labels[own], labels[other]);
    if (pays->second && std::exchange(last_tip, own) != own)
      for (Index site = leaf.first; site < leaf.end(); ++site)
        if (labels[fine.nodes[site]] == labels[own])
          tips.push_back(site);
  }
  const Lists nearest = findNearest(tree, tips, far_neighbours);
  for (Index n = 0; n < tips.size(); ++n) {
    const Index own = fine.nodes[tips[n]];
    int on_plane = 0;
    for (const Index site : nearest[n]) {
      const bool is_bridge = mayBridge(partition, own, fine.nodes[site]);
      on_plane += is_bridge || labels[fine.nodes[site]] == labels[own] ? 1 : 0;
      if (is_bridge && on_plane <= most_on_plane)
        bridges.emplace_back(std::minmax(own, fine.nodes[site]));
    }
  }
  return bridges;
}

Edges
bridgeShadows(const Partition<PlaneEnergy>& partition,
              const Points& sites,
              const Indices& nodes,
              const Viewpoint& lidar)
{
  constexpr Index widest_step = turn / 360; // A longer one has rays that hit nothing
  const Buffer<std::uint64_t> keys = sortIntoRings(sites, lidar);
  const auto nodeAt = [&](Index n) { return nodes[static_cast<Index>(keys[n])]; };
  const auto angleAt = [&](Index n) { return static_cast<Index>(keys[n] >> 32U); };
  Labels labels = uninitialized<Label>(keys.size());
  forEachIndex(keys.size(),
               [&](Index n) { labels[n] = partition.labels()[nodeAt(n)]; });
  struct Vote {
    Edge bridge;
    int balance;
  };
  const auto lookAcross = [&](Index first, Buffer<Vote>& some) {
    const Label label = labels[first];
    if (label == unassigned)
      return;
    Index end = first + 1;
    const auto isWithin = [&] {
      return end < keys.size() && angleAt(end) - angleAt(first) < widest_shadow &&
             labels[end] != label;
    };
    while (isWithin() && (labels[end] == unassigned ||
                          !mayBridge(partition, nodeAt(first), nodeAt(end))))
      ++end;
    if (!isWithin())
      return;
    const PlaneEnergy::Proxy& plane = partition.region(label).proxy;
    const float front = plane.signedDistance(lidar.position.cast<float>());
    bool is_hidden = angleAt(end) - angleAt(end - 1) < widest_step;
    for (Index n = first + 1; n < end && is_hidden; ++n)
      is_hidden =
          angleAt(n) - angleAt(n - 1) < widest_step &&
          (plane.signedDistance(sites[static_cast<Index>(keys[n])]) * front > 0 ||
           partition.costIn(nodeAt(n), label) <
               partition.costIn(nodeAt(n), unassigned));
    some.push_back({std::minmax({nodeAt(first), nodeAt(end)}), is_hidden ? 1 : -1});
  };
  std::map<std::pair<Label, Label>, Vote> pairs;
  for (const auto& [bridge, balance] :
       collect<Vote>(keys.size(), min_parallel_items, lookAcross)) {
    Vote& sum = pairs[std::minmax(partition.labels()[bridge.first],
                                  partition.labels()[bridge.second])];
    sum = {bridge, sum.balance + balance};
  }
  Edges bridges;
  for (const auto& [pair, votes] : pairs)
    if (votes.balance > 0)
      bridges.push_back(votes.bridge);
  return bridges;
}

} // namespace vsa_pcl
