// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/disjoint_sets.h>
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/partition/components.h>

namespace vsa_pcl {

Indices
findComponents(const Graph& graph, const Labels& labels)
{
  DisjointSets sets(graph.size());
  // Each part first unites its own points, which no other part touches.
  std::vector<Edges> across(partCount(graph.size()));
  forEachPart(graph.size(), [&](std::size_t part, Index first, Index last) {
    Indices earlier;
    for (Index i = first; i < last; ++i) {
      const Label label = labels[i];
      if (label == unassigned)
        continue;
      // The filter is branchless, since the branches would be unpredictable.
      const IndexRange neighbours = graph[i];
      earlier.resize(std::max(earlier.size(), neighbours.size()));
      std::size_t count = 0;
      for (const Index j : neighbours) {
        earlier[count] = j;
        count += (j < i) & (labels[j] == label);
      }
      Index root = i;
      for (std::size_t n = 0; n < count; ++n)
        if (const Index j = earlier[n]; j < first)
          across[part].emplace_back(i, j);
        else if (!sets.hasParent(j, root))
          root = sets.unite(root, j);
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
relabelComponents(Partition<Energy>& partition, Index min_size, bool only_largest)
{
  const Labels& labels = partition.labels();
  const Indices components = findComponents(partition.graph(), labels);
  Buffer<double> sizes(components.size());
  Indices roots;
  for (Index i = 0; i < components.size(); ++i) {
    sizes[components[i]] += partition.sizeOf(i);
    if (components[i] == i && labels[i] != unassigned)
      roots.push_back(i);
  }
  Indices largest(partition.labelCount(), no_index);
  for (const Index i : roots)
    if (Index& best = largest[labels[i]]; best == no_index || sizes[i] > sizes[best])
      best = i;
  for (Index& component : largest)
    component =
        component != no_index && sizes[component] >= min_size ? component : no_index;

  const Indices detached = collect<Index>(
      components.size(), min_parallel_items, [&](Index i, Indices& some) {
        if (labels[i] != unassigned && components[i] != largest[labels[i]])
          some.push_back(i);
      });
  Indices freed;
  for (const Index i : detached) {
    const Label label = labels[i];
    const Index component = components[i];
    if (sizes[component] < min_size || only_largest) {
      partition.assign(i, unassigned);
      freed.push_back(i);
    }
    else
      partition.assign(i,
                       component == i
                           ? partition.addRegion(partition.region(label).proxy)
                           : labels[component]);
  }
  partition.updateProxies();
  return freed;
}

} // namespace

template <typename Energy>
Indices
separateComponents(Partition<Energy>& partition, Index min_size)
{
  return relabelComponents(partition, min_size, false);
}

template <typename Energy>
Indices
keepLargestComponents(Partition<Energy>& partition, Index min_size)
{
  return relabelComponents(partition, min_size, true);
}

template Indices
keepLargestComponents(Partition<PlaneEnergy>&, Index);
template Indices
separateComponents(Partition<NormalEnergy>&, Index);
template Indices
separateComponents(Partition<PlaneEnergy>&, Index);

} // namespace vsa_pcl
