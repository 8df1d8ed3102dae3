// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/partition/flood.h>

#include <queue>
#include <tuple>

namespace vsa_pcl {
namespace {

/// A region's bid for an unassigned point, in the priority queue.
struct Offer {
  double deviation;
  /// Breaks ties first in, first out, so that regions share a flat area evenly.
  Index sequence;
  Index point;
  Label label;

  bool
  operator>(const Offer& other) const
  {
    return std::tie(deviation, sequence) > std::tie(other.deviation, other.sequence);
  }
};

} // namespace

template <typename Energy>
void
flood(Partition<Energy>& partition, const Indices& points)
{
  const Labels& labels = partition.labels();
  const Graph& graph = partition.graph();
  std::priority_queue<Offer, std::vector<Offer>, std::greater<>> offers;
  Index sequence = 0;
  const auto offer = [&](Index point, Label label) {
    const double deviation =
        partition.energy().deviation(point, partition.region(label).proxy);
    if (deviation < partition.penalties.unassigned)
      offers.push({deviation, sequence++, point, label});
  };
  // A region makes its offer for a point only once, when it takes the first of that
  // point's neighbours.
  const auto firstInRegion = [&](Index point, Index neighbour) {
    for (const Index other : graph[point])
      if (other != neighbour && labels[other] == labels[neighbour])
        return false;
    return true;
  };

  for (const Index point : points)
    if (labels[point] == unassigned) {
      Label previous = unassigned;
      for (const Index neighbour : graph[point])
        if (labels[neighbour] != unassigned && labels[neighbour] != previous)
          offer(point, previous = labels[neighbour]);
    }
  for (std::size_t step = 0; !offers.empty(); ++step) {
    checkCancelled(step);
    const Offer best = offers.top();
    offers.pop();
    if (labels[best.point] != unassigned)
      continue;
    partition.assign(best.point, best.label);
    for (const Index neighbour : graph[best.point])
      if (labels[neighbour] == unassigned && firstInRegion(neighbour, best.point))
        offer(neighbour, best.label);
  }
}

template <typename Energy>
void
floodFromSeeds(Partition<Energy>& partition, const Indices& seeds)
{
  const auto startRegion = [&](Index seed) {
    if (partition.labels()[seed] != unassigned)
      return false;
    partition.assign(seed, partition.addRegion(partition.energy().proxyAt(seed)));
    return true;
  };
  const Graph& graph = partition.graph();
  for (const Index seed : seeds)
    startRegion(seed);
  flood(partition, allIndices(graph.size()));
  for (Index point = 0; point < graph.size(); ++point)
    if (startRegion(point))
      flood(partition, {graph[point].begin(), graph[point].end()});
  partition.updateProxies();
}

template <typename Energy>
void
shrinkToSeeds(Partition<Energy>& partition)
{
  const Labels& labels = partition.labels();
  std::vector<std::pair<double, Index>> best(partition.labelCount(),
                                             {unlimited, no_index});
  for (Index point = 0; point < labels.size(); ++point)
    if (const Label label = labels[point]; label != unassigned)
      best[label] = std::min(
          best[label],
          {partition.energy().deviation(point, partition.region(label).proxy), point});
  for (Index point = 0; point < labels.size(); ++point)
    if (labels[point] != unassigned && best[labels[point]].second != point)
      partition.assign(point, unassigned);
}

template void
flood(Partition<NormalEnergy>&, const Indices&);
template void
flood(Partition<PlaneEnergy>&, const Indices&);
template void
floodFromSeeds(Partition<NormalEnergy>&, const Indices&);
template void
shrinkToSeeds(Partition<NormalEnergy>&);

} // namespace vsa_pcl
