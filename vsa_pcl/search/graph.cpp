// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/search/graph.h>

#include <algorithm>

namespace vsa_pcl {
namespace {

/// An edge this many times longer than the reach of the point that it leads to spans a
/// gap. Less would cut the vertices of a CAD mesh, whose spacing jumps, into crumbs.
constexpr float gap_in_reaches = 10;
/// So many rows of a site have its neighbours: enough for the faces around a corner.
constexpr std::size_t linked_rows = 8;

/// Keeps the items for which `holds(list, item)` is true.
template <typename Holds>
void
keepItems(Lists& lists, const Holds& holds)
{
  std::size_t kept = 0;
  std::size_t position = 0;
  for (Index list = 0; list < lists.size(); ++list) {
    for (; position < lists.starts[list + 1]; ++position) {
      const Index item = lists.items[position];
      lists.items[kept] = item;
      kept += holds(list, item);
    }
    lists.starts[list + 1] = kept;
  }
  lists.items.resize(kept);
}

/// A stray point or a tiny piece has its k nearest on some surface far away.
void
dropEdgesAcrossGaps(const Points& points, Lists& neighbours)
{
  std::vector<float> squared_limits(points.size());
  for (Index i = 0; i < points.size(); ++i)
    if (const IndexRange near = neighbours[i]; !near.empty())
      squared_limits[i] = gap_in_reaches * gap_in_reaches *
                          (points[near[near.size() - 1]] - points[i]).squaredNorm();

  keepItems(neighbours, [&](Index i, Index j) {
    return (points[j] - points[i]).squaredNorm() <= squared_limits[j];
  });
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
addEdges(Graph& graph, Edges edges)
{
  for (std::size_t e = edges.size(); e-- > 0;)
    edges.emplace_back(edges[e].second, edges[e].first);
  addToLists(graph, std::move(edges));
}

void
removeEdges(Graph& graph, const Edges& edges)
{
  for (const auto& [a, b] : edges)
    for (const auto& [from, to] : {std::pair(a, b), std::pair(b, a)})
      std::replace(&graph.items[graph.starts[from]],
                   graph.items.data() + graph.starts[from + 1],
                   to,
                   no_index);
  keepItems(graph, [](Index /*from*/, Index to) { return to != no_index; });
}

Graph
symmetric(const Lists& neighbours)
{
  const Index count = neighbours.size();
  std::vector<std::uint8_t> one_way(neighbours.items.size());
  forEachIndex(count, [&](Index i) {
    for (std::size_t item = neighbours.starts[i]; item < neighbours.starts[i + 1];
         ++item) {
      const IndexRange back = neighbours[neighbours.items[item]];
      one_way[item] = std::count(back.begin(), back.end(), i) == 0;
    }
  });

  Indices added(count);
  for (std::size_t item = 0; item < one_way.size(); ++item)
    added[neighbours.items[item]] += one_way[item];
  Graph graph;
  graph.starts.resize(count + std::size_t{1});
  for (Index i = 0; i < count; ++i)
    graph.starts[i + 1] = graph.starts[i] + neighbours[i].size() + added[i];

  graph.items.resize(graph.starts.back());
  for (Index i = 0; i < count; ++i) {
    std::size_t own = graph.starts[i];
    for (std::size_t item = neighbours.starts[i]; item < neighbours.starts[i + 1];
         ++item) {
      const Index j = neighbours.items[item];
      graph.items[own++] = j;
      if (one_way[item] != 0)
        graph.items[graph.starts[j + 1] - added[j]--] = i;
    }
  }
  return graph;
}

Lists
findNeighbours(const BoxTree& tree,
               const Indices& rows,
               const Neighbourhood& neighbourhood)
{
  Lists neighbours = searchNeighbours(tree, rows, neighbourhood);
  if (neighbourhood.radius == 0)
    dropEdgesAcrossGaps(tree.points(), neighbours);
  return neighbours;
}

Graph
buildGraph(const BoxTree& tree, const Indices& rows, const Neighbourhood& neighbourhood)
{
  return symmetric(findNeighbours(tree, rows, neighbourhood));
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
