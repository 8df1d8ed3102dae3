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
bool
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
  constexpr int most_edges = 3; // Between the leaves of the two regions
  const Leaves& leaves = hierarchy.leaves;
  const Labels& labels = partition.labels();
  const auto belongTogether = [&](Index a, Index b) {
    const auto& [first, second] =
        std::tie(partition.region(labels[a]), partition.region(labels[b]));
    PlaneEnergy::Sums sums = first.sums;
    return mayBridge(partition, a, b) &&
           partition.energy().error(sums += second.sums) <
               first.error + second.error + partition.penalties.region;
  };
  const auto addIfNewLabel = [&](Indices& nodes, std::size_t first, Index node) {
    const auto isSame = [&](Index known) { return labels[known] == labels[node]; };
    if (labels[node] != unassigned &&
        std::none_of(nodes.begin() + first, nodes.end(), isSame))
      nodes.push_back(node);
  };
  // For each leaf, a node of each region in it, and then of each region around it.
  const Lists samples = collectLists(leaves.size(), [&](Index leaf, Indices& some) {
    const std::size_t first = some.size();
    for (Index node = fine.firsts[leaf]; node < fine.firsts[leaf + 1]; ++node)
      addIfNewLabel(some, first, node);
  });
  Lists around = samples;
  for (int edges = 0; edges < most_edges; ++edges)
    around = collectLists(leaves.size(), [&](Index leaf, Indices& some) {
      const std::size_t first = some.size();
      some.insert(some.end(), around[leaf].begin(), around[leaf].end());
      for (const Index near : hierarchy.links.graph[leaf])
        for (const Index node : around[near])
          addIfNewLabel(some, first, node);
    });
  const Indices tips = collect<Index>(
      leaves.size(), min_parallel_items / 4, [&](Index leaf, Indices& some) {
        for (const Index own : samples[leaf])
          if (std::any_of(around[leaf].begin(), around[leaf].end(), [&](Index other) {
                return belongTogether(own, other);
              }))
            for (Index site = leaves[leaf].first; site < leaves[leaf].end(); ++site)
              if (labels[fine.nodes[site]] == labels[own])
                some.push_back(site);
      });
  const Lists nearest = findNearest(tree, tips, far_neighbours);
  // Among scan lines, gaps are the rule, and the nearest points tell nothing.
  constexpr float among_lines = 15; // In steps
  Edges bridges;
  for (Index leaf = 0; hierarchy.spans_stripes && leaf < leaves.size(); ++leaf)
    if (hierarchy.links.patterns[leaf] != Pattern::even && leaves[leaf].isLine())
      for (const Index own : samples[leaf])
        for (const Index other : around[leaf])
          if (mayBridge(partition, own, other) &&
              (fine.cloud.points[own] - fine.cloud.points[other]).norm() <
                  among_lines * leaves[leaf].step)
            bridges.emplace_back(std::minmax(own, other));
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
  struct Votes {
    Edge bridge;
    int balance = 0;
  };
  std::map<std::pair<Label, Label>, Votes> pairs;
  for (Index first = 0; first + 1 < keys.size(); ++first) {
    const Label label = partition.labels()[nodeAt(first)];
    if (label == unassigned)
      continue;
    const PlaneEnergy::Proxy& plane = partition.region(label).proxy;
    const float front = plane.signedDistance(lidar.position.cast<float>());
    bool is_hidden = true;
    for (Index n = first + 1;
         n < keys.size() && angleAt(n) - angleAt(first) < widest_shadow;
         ++n) {
      const Index node = nodeAt(n);
      const Label other = partition.labels()[node];
      is_hidden = is_hidden && angleAt(n) - angleAt(n - 1) < widest_step;
      if (mayBridge(partition, nodeAt(first), node)) {
        Votes& votes = pairs[std::minmax(label, other)];
        votes = {std::minmax({nodeAt(first), node}),
                 votes.balance + (is_hidden ? 1 : -1)};
        break;
      }
      if (other == label)
        break;
      is_hidden =
          is_hidden &&
          (plane.signedDistance(sites[static_cast<Index>(keys[n])]) * front > 0 ||
           partition.costIn(node, label) < partition.costIn(node, unassigned));
    }
  }
  Edges bridges;
  for (const auto& [labels, votes] : pairs)
    if (votes.balance > 0)
      bridges.push_back(votes.bridge);
  return bridges;
}

} // namespace vsa_pcl
