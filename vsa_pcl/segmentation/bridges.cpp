// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/segmentation/bridges.h>

#include <map>

namespace vsa_pcl {
namespace {

/// Reaches about twice as far as the usual eight.
constexpr unsigned far_neighbours = 28;
/// A region is narrow if more than this share of its points lie on its border.
constexpr double narrow = 0.35;
/// Within a region, so many long edges for each point keep it whole when its borders
/// move.
constexpr int most_inner_edges = 3;

/// Whether two regions would be merged if they were neighbours.
bool
belongTogether(const Partition<PlaneEnergy>& partition, Label a, Label b)
{
  PlaneEnergy::Sums sums = partition.region(a).sums;
  return partition.energy().error(sums += partition.region(b).sums) <
         partition.region(a).error + partition.region(b).error +
             partition.prices.region;
}

} // namespace

Bridges::Bridges(const Points& points, Graph& graph)
: graph_(graph)
, has_looked_(points.size())
{
  search_.setPoints(points, {});
}

Indices
Bridges::pointsInNarrows(const Partition<PlaneEnergy>& partition) const
{
  const Labels& labels = partition.labels();
  // One point in a few tells the share well enough.
  constexpr Index step = 3;
  std::vector<double> excess(partition.labelCount());
  for (Index i = 0; i < labels.size(); i += step)
    if (labels[i] != unassigned)
      excess[labels[i]] += (partition.isOnBorder(i) ? 1 : 0) - narrow;
  Indices points;
  for (Index i = 0; i < labels.size(); ++i)
    if (labels[i] != unassigned && excess[labels[i]] >= 0 && !has_looked_[i] &&
        partition.isOnBorder(i))
      points.push_back(i);
  return points;
}

void
Bridges::add(const Partition<PlaneEnergy>& partition)
{
  const Labels& labels = partition.labels();
  const Indices queries = pointsInNarrows(partition);
  const Lists found = search_.find(queries, {far_neighbours});
  std::map<std::pair<Label, Label>, bool> verdicts;
  const auto together = [&](Label a, Label b) {
    const auto [verdict, is_new] = verdicts.try_emplace(std::minmax(a, b));
    if (is_new)
      verdict->second = belongTogether(partition, a, b);
    return verdict->second;
  };
  const auto fits = [&](Index point, Label label) {
    return partition.costIn(point, label) < partition.prices.unassigned / 2;
  };
  Edges edges;
  for (Index q = 0; q < queries.size(); ++q) {
    const Index point = queries[q];
    const IndexRange near = graph_[point];
    has_looked_[point] = true;
    int inner_edges = 0;
    for (std::size_t rank = found[q].size(); rank-- > 0;) {
      const Index other = found[q][rank];
      const bool inner = labels[other] == labels[point];
      if (std::find(near.begin(), near.end(), other) != near.end())
        continue;
      if (inner ? inner_edges < most_inner_edges
          : labels[other] == unassigned
              ? fits(other, labels[point])
              : fits(point, labels[other]) && together(labels[point], labels[other])) {
        edges.emplace_back(std::minmax(point, other));
        inner_edges += inner;
      }
    }
  }
  std::sort(edges.begin(), edges.end());
  edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
  addEdges(graph_, std::move(edges));
}

} // namespace vsa_pcl
