// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/instruction_set.h>
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/base/radix_sort.h>
#include <vsa_pcl/search/graph.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace vsa_pcl {
namespace {

/// A point's *reach* is the distance to its k-th nearest neighbour. An edge spans a gap
/// if it is longer than this multiple of the reach of its target. A smaller factor
/// would fragment the vertices of a CAD mesh, whose spacing changes abruptly.
constexpr float gap_in_reaches = 10;
/// The number of a site's rows that are connected to its neighbours. It is enough for
/// the faces around a vertex.
constexpr std::size_t linked_rows = 8;
constexpr std::size_t points_per_block = 2048;

/// Removes the edges that span a gap. An outlier or a tiny cluster has its k nearest
/// neighbours on some distant surface.
void
dropEdgesAcrossGaps(const Points& points, Lists& neighbours)
{
  Buffer<float> reaches(points.size()); // The squared reach of each point
  forEachIndex(points.size(), [&](Index i) {
    if (const IndexRange near = neighbours[i]; !near.empty())
      reaches[i] = (points[near[near.size() - 1]] - points[i]).squaredNorm();
  });
  const auto findGaps = [&](Index i, Buffer<std::size_t>& positions) {
    for (std::size_t n = neighbours.starts[i]; n < neighbours.starts[i + 1]; ++n) {
      const Index j = neighbours.items[n];
      if (const float limit = gap_in_reaches * gap_in_reaches * reaches[j];
          reaches[i] > limit && (points[j] - points[i]).squaredNorm() > limit)
        positions.push_back(n);
    }
  };
  removeFromLists(neighbours,
                  collect<std::size_t>(points.size(), points_per_block, findGaps));
}

/// Like contains(), with no branch on the length of a usual list.
inline bool
listContains(const Lists& lists, Index list, Index item)
{
  constexpr std::int32_t width = 16;
  const IndexRange range = lists[list];
  if (range.size() > width || lists.starts[list] + width > lists.items.size())
    return contains(range, item);
  const auto size = static_cast<std::int32_t>(range.size());
  std::int32_t matches = 0;
#pragma omp simd reduction(| : matches)
  for (std::int32_t n = 0; n < width; ++n)
    matches |= -static_cast<std::int32_t>(range.first[n] == item) &
               -static_cast<std::int32_t>(n < size);
  return matches != 0;
}

/// Returns the reverse edges that the lists lack, as pairs (point, new neighbour) with
/// the new neighbours ascending. Each block of points gets three groups: the new
/// neighbours in earlier blocks, in the same block and in later blocks.
std::vector<std::array<Edges, 3>>
findMissingReverseEdges(const Lists& neighbours)
{
  const std::size_t count = neighbours.size();
  std::vector<std::array<Edges, 3>> blocks(count / points_per_block + 1);
  std::vector<Edges> outward(blocks.size());
  forEachJob(blocks.size(), [&](std::size_t block) {
    const std::size_t first = block * points_per_block;
    const std::size_t last = std::min(count, first + points_per_block);
    Edges inner;
    Edges found;
    inner.reserve(last - first);
    withWideVectors([&] {
      for (Index i = first; i < last; ++i) {
        // The filter is branchless, since it is unpredictable which edges are one-way.
        found.resize(std::max(found.size(), neighbours[i].size()));
        std::size_t size = 0;
        for (const Index j : neighbours[i]) {
          found[size] = {j, i};
          size += !listContains(neighbours, j, i);
        }
        for (std::size_t n = 0; n < size; ++n)
          (found[n].first / points_per_block == block ? inner : outward[block])
              .push_back(found[n]);
      }
    });
    blocks[block][1] = std::move(inner);
  });
  for (const Edges& edges : outward)
    for (const auto& [j, i] : edges)
      blocks[j / points_per_block][i < j ? 0 : 2].emplace_back(j, i);
  return blocks;
}

} // namespace

bool
isSymmetric(const Graph& graph)
{
  for (Index i = 0; i < graph.size(); ++i)
    for (const Index j : graph[i])
      if (j == i || std::count(graph[j].begin(), graph[j].end(), i) != 1)
        return false;
  return true;
}

void
addNewEdges(Graph& graph, Edges edges)
{
  Buffer<std::uint64_t> keys;
  for (const auto& [a, b] : edges)
    if (!contains(graph[a], b)) {
      keys.push_back(std::uint64_t{a} << 32U | b);
      keys.push_back(std::uint64_t{b} << 32U | a);
    }
  const int bits = 1 + std::ilogb(std::max<Index>(graph.size(), 1));
  radixSort(keys, 0, bits);
  radixSort(keys, 32, bits);
  keys.erase(std::unique(keys.begin(), keys.end()), keys.end());
  edges.clear();
  for (const std::uint64_t key : keys)
    edges.emplace_back(key >> 32U, static_cast<Index>(key));
  addToLists(graph, std::move(edges));
}

Graph
symmetric(const Lists& neighbours)
{
  const std::size_t count = neighbours.size();
  const auto blocks = findMissingReverseEdges(neighbours);
  std::vector<std::size_t> added{0}; // The number of edges added before each block
  for (const auto& [before, inner, after] : blocks)
    added.push_back(added.back() + before.size() + inner.size() + after.size());
  const std::size_t edge_ends = neighbours.items.size() + added.back();
  constexpr std::size_t spare_divisor = 32; // Spare capacity for addNewEdges()
  Graph graph{Buffer<std::size_t>(count + 1),
              uninitialized<Index>(edge_ends + edge_ends / spare_divisor)};
  graph.items.resize(edge_ends);
  forEachJob(blocks.size(), [&](std::size_t block) {
    const std::size_t first = block * points_per_block;
    const std::size_t last = std::min(count, first + points_per_block);
    // Each element of `ends` first counts the new edges of its list, and then serves as
    // the position at which they are written.
    std::size_t* ends = graph.starts.data() + 1;
    for (const Edges& edges : blocks[block])
      for (const auto& [j, i] : edges)
        ++ends[j];
    std::size_t position = neighbours.starts[first] + added[block];
    for (Index i = first; i < last; ++i) {
      for (const Index j : neighbours[i])
        graph.items[position++] = j;
      position += std::exchange(ends[i], position);
    }
    for (const Edges& edges : blocks[block])
      for (const auto& [j, i] : edges)
        graph.items[ends[j]++] = i;
  });
  return graph;
}

Graph
buildGraph(const BoxTree& tree, const Indices& rows, const Neighbourhood& neighbourhood)
{
  Lists neighbours = searchNeighbours(tree, rows, neighbourhood);
  if (neighbourhood.radius == 0)
    dropEdgesAcrossGaps(tree.points(), neighbours);
  return symmetric(neighbours);
}

Graph
graphOfRows(Graph site_graph, const Lists& site_rows)
{
  if (site_rows.items.size() == site_rows.size())
    return site_graph;
  Lists neighbours;
  for (Index site = 0; site < site_graph.size(); ++site)
    for (std::size_t copy = 0; copy < site_rows[site].size(); ++copy) {
      if (copy > 0)
        neighbours.items.push_back(site_rows.starts[site] + copy - 1);
      if (copy < linked_rows)
        for (const Index other : site_graph[site])
          neighbours.items.push_back(site_rows.starts[other] +
                                     std::min(copy, site_rows[other].size() - 1));
      neighbours.closeList();
    }
  return symmetric(neighbours);
}

} // namespace vsa_pcl
