// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/disjoint_sets.h>
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/partition/pieces.h>

namespace vsa_pcl {

Indices
findPieces(const Graph& graph, const Labels& labels)
{
  DisjointSets sets(graph.size());
  // Each part joins its own points first, which no other part touches.
  std::vector<Edges> across(partCount(graph.size()));
  forEachPart(graph.size(), [&](std::size_t part, Index first, Index last) {
    for (Index i = first; i < last; ++i) {
      const Label label = labels[i];
      if (label == unassigned)
        continue;
      // Mostly, its earlier neighbours are under one member already. That is told with
      // no branch, since no processor can guess which neighbours these are.
      Index lowest = i;
      Index highest = 0;
      for (const Index j : graph[i]) {
        const Index joins = -static_cast<Index>((j < i) & (labels[j] == label));
        const Index above = sets.parentOf(std::min(std::max(j, first), i));
        lowest = std::min(lowest, (j < first ? j : above) | ~joins);
        highest = std::max(highest, above & joins);
      }
      if (lowest >= highest && lowest >= first) {
        sets.unite(i, lowest);
        continue;
      }
      for (const Index j : graph[i])
        if (j < i && labels[j] == label) {
          if (j < first)
            across[part].emplace_back(i, j);
          else
            sets.unite(i, j);
        }
    }
  });
  for (const Edges& edges : across)
    for (const auto& [i, j] : edges)
      sets.unite(i, j);
  return std::move(sets).roots();
}

namespace {

template <typename Energy>
Indices
relabelPieces(Partition<Energy>& partition, Index min_size, bool only_largest)
{
  const Labels& labels = partition.labels();
  const Indices pieces = findPieces(partition.graph(), labels);
  Indices sizes(pieces.size());
  Indices roots;
  for (Index i = 0; i < pieces.size(); ++i) {
    sizes[pieces[i]] += partition.sizeOf(i);
    if (pieces[i] == i && labels[i] != unassigned)
      roots.push_back(i);
  }
  Indices largest(partition.labelCount(), no_index);
  for (const Index i : roots)
    if (Index& best = largest[labels[i]]; best == no_index || sizes[i] > sizes[best])
      best = i;
  for (Index& piece : largest)
    piece = piece != no_index && sizes[piece] >= min_size ? piece : no_index;

  const Indices apart =
      collect<Index>(pieces.size(), least_parallel_items, [&](Index i, Indices& some) {
        if (labels[i] != unassigned && pieces[i] != largest[labels[i]])
          some.push_back(i);
      });
  Indices freed;
  for (const Index i : apart) {
    const Label label = labels[i];
    const Index piece = pieces[i];
    if (sizes[piece] < min_size || only_largest) {
      partition.assign(i, unassigned);
      freed.push_back(i);
    }
    else
      partition.assign(i,
                       piece == i ? partition.addRegion(partition.region(label).proxy)
                                  : labels[piece]);
  }
  partition.updateProxies();
  return freed;
}

} // namespace

template <typename Energy>
Indices
separatePieces(Partition<Energy>& partition, Index min_size)
{
  return relabelPieces(partition, min_size, false);
}

template <typename Energy>
Indices
keepLargestPieces(Partition<Energy>& partition, Index min_size)
{
  return relabelPieces(partition, min_size, true);
}

template Indices
keepLargestPieces(Partition<PlaneEnergy>&, Index);
template Indices
separatePieces(Partition<NormalEnergy>&, Index);
template Indices
separatePieces(Partition<PlaneEnergy>&, Index);

} // namespace vsa_pcl
