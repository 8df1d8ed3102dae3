// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/disjoint_sets.h>
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/base/ranked_set.h>
#include <vsa_pcl/search/batch_search.h>
#include <vsa_pcl/search/connectivity.h>
#include <vsa_pcl/search/search.h>

#include <unordered_map>

namespace vsa_pcl {
namespace {

/// Runs of consecutive points, in Morton order, that are known to be connected.
struct Runs {
  Indices firsts; ///< The first point of each run, followed by the number of points
  RankedSet first_set;

  Index
  of(Index point) const
  {
    return first_set.rank(point + 1) - 1;
  }
};

Runs
findRuns(const Labels& labels,
         const Indices& cores,
         const std::function<bool(Index)>& is_near_previous)
{
  Indices firsts =
      collect<Index>(labels.size(), min_parallel_items, [&](Index i, Indices& some) {
        if (i == 0 || labels[i] != labels[i - 1] ||
            ((cores.empty() || cores[i] == no_index || cores[i] != cores[i - 1]) &&
             !is_near_previous(i)))
          some.push_back(i);
      });
  RankedSet first_set({&firsts}, labels.size());
  firsts.push_back(static_cast<Index>(labels.size()));
  return {std::move(firsts), std::move(first_set)};
}

void
joinNeighbours(const BoxTree& tree,
               const Labels& labels,
               const Runs& runs,
               const Indices& queries,
               std::size_t count,
               DisjointSets& sets)
{
  constexpr std::size_t queries_at_once = 65536; // Bounds the memory
  for (std::size_t first = 0; first < queries.size(); first += queries_at_once) {
    const Indices some(queries.begin() + first,
                       queries.begin() +
                           std::min(first + queries_at_once, queries.size()));
    Lists found = findNearest(tree, some, count);
    // Replace each neighbour with its run. A neighbour with another label is replaced
    // with the query's own run, so that it connects nothing.
    forEachIndex(some.size(), [&](Index q) {
      for (std::size_t item = found.starts[q]; item < found.starts[q + 1]; ++item)
        found.items[item] = runs.of(
            labels[found.items[item]] == labels[some[q]] ? found.items[item] : some[q]);
    });
    for (Index q = 0; q < some.size(); ++q) {
      Index component = sets.find(runs.of(some[q]));
      for (const Index run : found[q])
        if (!sets.hasParent(run, component))
          component = sets.unite(component, run);
    }
  }
}

/// Returns the labelled points outside the largest component of their label.
Indices
findDetachedPoints(const Labels& labels, const Runs& runs, DisjointSets& sets)
{
  const Index count = runs.firsts.size() - 1;
  Indices sizes(count);
  std::vector<std::pair<Index, Index>> largest;
  for (Index run = 0; run < count; ++run)
    if (const Label label = labels[runs.firsts[run]]; label != unassigned) {
      const Index component = sets.find(run);
      largest.resize(std::max<std::size_t>(largest.size(), label + 1));
      largest[label] = std::max(
          largest[label],
          {sizes[component] += runs.firsts[run + 1] - runs.firsts[run], component});
    }
  Indices detached;
  for (Index run = 0; run < count; ++run)
    if (const Label label = labels[runs.firsts[run]];
        label != unassigned && sets.find(run) != largest[label].second)
      for (Index i = runs.firsts[run]; i < runs.firsts[run + 1]; ++i)
        detached.push_back(i);
  return detached;
}

} // namespace

Edges
findDisconnectedPoints(const BoxTree& tree,
                       const Labels& labels,
                       const std::function<bool(Index)>& is_near_previous,
                       const Indices& cores)
{
  const Runs runs = findRuns(labels, cores, is_near_previous);
  DisjointSets sets(runs.firsts.size() - 1);
  Indices firsts;
  std::unordered_map<Index, Index> core_runs;
  for (Index run = 0; run + 1 < runs.firsts.size(); ++run)
    if (const Index i = runs.firsts[run]; !cores.empty() && cores[i] != no_index)
      sets.unite(run, core_runs.try_emplace(cores[i], run).first->second);
    else if (labels[i] != unassigned)
      firsts.push_back(i);
  const std::size_t usual = Neighbourhood::usual_count;
  joinNeighbours(tree, labels, runs, firsts, usual, sets);
  for (const std::size_t count : {usual, far_neighbours})
    joinNeighbours(
        tree, labels, runs, findDetachedPoints(labels, runs, sets), count, sets);

  Edges disconnected;
  for (const Index point : findDetachedPoints(labels, runs, sets))
    disconnected.emplace_back(point, runs.firsts[sets.find(runs.of(point))]);
  return disconnected;
}

} // namespace vsa_pcl
