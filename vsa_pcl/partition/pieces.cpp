// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/disjoint_sets.h>
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/partition/pieces.h>

#include <array>

namespace vsa_pcl {

Indices
findPieces(const Graph& graph, const Labels& labels)
{
  DisjointSets sets(graph.size());
  // Each part joins its own points first, which no other part touches.
  std::array<Edges, part_count> across;
  forEachPart(graph.size(), [&](std::size_t part, Index first, Index last) {
    Indices earlier;
    for (Index i = first; i < last; ++i) {
      // Picked with no branch, since no processor can guess which neighbours these are.
      earlier.resize(std::max(earlier.size(), graph[i].size()));
      std::size_t count = 0;
      for (const Index j : graph[i]) {
        earlier[count] = j;
        count += (j < i) & (labels[j] == labels[i]);
      }
      Index piece = i;
      for (std::size_t n = 0; n < count; ++n)
        if (earlier[n] < first)
          across[part].emplace_back(i, earlier[n]);
        else if (!sets.isUnder(earlier[n], piece))
          piece = sets.unite(piece, earlier[n]);
    }
  });
  for (const Edges& edges : across)
    for (const auto& [i, j] : edges)
      sets.unite(i, j);
  Indices pieces(graph.size());
  for (Index i = 0; i < graph.size(); ++i)
    pieces[i] = sets.find(i);
  return pieces;
}

namespace {

template <typename Energy>
Indices
relabelPieces(Partition<Energy>& partition, Index min_size, bool only_largest)
{
  const Labels& labels = partition.labels();
  const Indices pieces = findPieces(partition.graph(), labels);
  Indices sizes(pieces.size());
  for (Index i = 0; i < pieces.size(); ++i)
    sizes[pieces[i]] += partition.sizeOf(i);
  Indices largest(partition.labelCount(), no_index);
  for (Index i = 0; i < pieces.size(); ++i)
    if (pieces[i] == i && labels[i] != unassigned)
      if (Index& best = largest[labels[i]]; best == no_index || sizes[i] > sizes[best])
        best = i;

  Indices freed;
  for (Index i = 0; i < pieces.size(); ++i) {
    const Label label = labels[i];
    const Index piece = pieces[i];
    if (label == unassigned)
      continue;
    if (sizes[piece] < min_size || (only_largest && piece != largest[label])) {
      partition.assign(i, unassigned);
      freed.push_back(i);
    }
    else if (piece != largest[label])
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
