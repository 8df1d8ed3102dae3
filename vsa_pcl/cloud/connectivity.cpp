// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/cloud/batch_search.h>
#include <vsa_pcl/cloud/connectivity.h>
#include <vsa_pcl/cloud/search.h>
#include <vsa_pcl/disjoint_sets.h>
#include <vsa_pcl/parallel.h>

namespace vsa_pcl {
namespace {

/// Points in a row in Morton order that are known to be connected.
struct Runs {
  Indices of_point;
  Indices firsts; ///< And the number of points, to end the last
};

Runs
findRuns(const Labels& labels, const std::function<bool(Index)>& is_next_door)
{
  Runs runs{Indices(labels.size()), {}};
  forEachPart(labels.size(), [&](std::size_t /*part*/, Index first, Index last) {
    for (Index i = first; i < last; ++i)
      runs.of_point[i] = i == 0 || labels[i] != labels[i - 1] || !is_next_door(i);
  });
  runs.firsts.resize(
      std::accumulate(runs.of_point.begin(), runs.of_point.end(), std::size_t{1}));
  Index count = 0;
  for (Index i = 0; i < labels.size(); ++i) {
    runs.firsts[count] = i; // Written over unless a run starts here
    count += runs.of_point[i];
    runs.of_point[i] = count - 1;
  }
  runs.firsts.back() = static_cast<Index>(labels.size());
  return runs;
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
    const Lists found = findNearest(tree, some, count);
    for (Index q = 0; q < some.size(); ++q) {
      Index piece = sets.find(runs.of_point[some[q]]);
      for (const Index near : found[q])
        if (!sets.isUnder(runs.of_point[near], piece) &&
            labels[near] == labels[some[q]])
          piece = sets.unite(piece, runs.of_point[near]);
    }
  }
}

/// The labelled points outside the largest piece of their label.
Indices
findStragglers(const Labels& labels, const Runs& runs, DisjointSets& sets)
{
  const Index count = runs.firsts.size() - 1;
  Indices sizes(count);
  std::vector<std::pair<Index, Index>> largest;
  for (Index run = 0; run < count; ++run)
    if (const Label label = labels[runs.firsts[run]]; label != unassigned) {
      const Index piece = sets.find(run);
      largest.resize(std::max<std::size_t>(largest.size(), label + 1));
      largest[label] =
          std::max(largest[label],
                   {sizes[piece] += runs.firsts[run + 1] - runs.firsts[run], piece});
    }
  Indices stragglers;
  for (Index run = 0; run < count; ++run)
    if (const Label label = labels[runs.firsts[run]];
        label != unassigned && sets.find(run) != largest[label].second)
      for (Index i = runs.firsts[run]; i < runs.firsts[run + 1]; ++i)
        stragglers.push_back(i);
  return stragglers;
}

} // namespace

Indices
findPiecesInCloud(const BoxTree& tree,
                  const Labels& labels,
                  const std::function<bool(Index)>& is_next_door)
{
  Runs runs = findRuns(labels, is_next_door);
  DisjointSets sets(runs.firsts.size() - 1);
  Indices firsts;
  std::copy_if(runs.firsts.begin(),
               runs.firsts.end() - 1,
               std::back_inserter(firsts),
               [&](Index i) { return labels[i] != unassigned; });
  const std::size_t usual = Neighbourhood().count;
  joinNeighbours(tree, labels, runs, firsts, usual, sets);
  for (const std::size_t count : {usual, far_neighbours})
    joinNeighbours(tree, labels, runs, findStragglers(labels, runs, sets), count, sets);

  for (Index& run : runs.of_point)
    run = runs.firsts[sets.find(run)];
  return std::move(runs.of_point);
}

} // namespace vsa_pcl
