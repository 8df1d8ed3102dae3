// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/disjoint_sets.h>
#include <vsa_pcl/segmentation/pieces.h>

namespace vsa_pcl {

Indices
findPieces(const Graph& graph, const Labels& labels)
{
  DisjointSets sets(graph.size());
  for (Index i = 0; i < graph.size(); ++i)
    for (const Index j : graph[i])
      if (j < i && labels[j] == labels[i])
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
  for (const Index piece : pieces)
    ++sizes[piece];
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
