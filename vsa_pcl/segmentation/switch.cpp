// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/segmentation/switch.h>

namespace vsa_pcl {
namespace {

/// A smaller gain, for a point of unit weight, may be rounding and could go round in a
/// circle.
constexpr double least_gain = 1e-12;

template <typename Energy>
Label
cheapestLabel(const Partition<Energy>& partition, Index point)
{
  const Labels& labels = partition.labels();
  const IndexRange neighbours = partition.graph()[point];
  const Prices& prices = partition.prices;
  const auto borderCost = [&](Label label) {
    if (label == unassigned || prices.border == 0)
      return 0.0;
    int edges = 0;
    for (const Index neighbour : neighbours)
      edges += (labels[neighbour] != label) & (labels[neighbour] != unassigned);
    return prices.border * edges;
  };

  const Label own = labels[point];
  Label best = own;
  double lowest = partition.costIn(point, own) + borderCost(own) -
                  least_gain * partition.energy().weight(point);
  if (prices.unassigned < lowest) {
    best = unassigned;
    lowest = prices.unassigned;
  }
  Label previous = own;
  for (const Index neighbour : neighbours) {
    const Label label = labels[neighbour];
    if (label == own || label == previous || label == unassigned)
      continue;
    previous = label;
    const double cost = partition.costIn(point, label);
    if (cost >= lowest || partition.region(label).error + cost > prices.max_error)
      continue;
    if (const double total = cost + borderCost(label); total < lowest) {
      best = label;
      lowest = total;
    }
  }
  return best;
}

} // namespace

template <typename Energy>
std::size_t
switchPoints(Partition<Energy>& partition, Indices& active)
{
  const Labels& labels = partition.labels();
  Marks& waiting = partition.freshMarks();
  for (const Index point : active)
    waiting.insert(point);

  std::size_t moves = 0;
  std::size_t kept = 0;
  for (std::size_t next = 0; next < active.size(); ++next) {
    const Index point = active[next];
    const Label own = labels[point];
    waiting.erase(point);
    if (!partition.isOnBorder(point) &&
        partition.costIn(point, own) <= partition.prices.unassigned)
      continue;
    active[kept++] = point;
    const Label best = cheapestLabel(partition, point);
    if (best == own || (own != unassigned && partition.region(own).size == 1))
      continue;
    partition.assign(point, best);
    ++moves;
    for (const Index neighbour : partition.graph()[point])
      if (labels[neighbour] != best && waiting.insert(neighbour))
        active.push_back(neighbour);
  }
  partition.updateProxies();

  active.resize(kept);
  Marks& listed = partition.freshMarks();
  active.erase(std::remove_if(active.begin(),
                              active.end(),
                              [&](Index point) { return !listed.insert(point); }),
               active.end());
  return moves;
}

template std::size_t
switchPoints(Partition<NormalEnergy>&, Indices&);
template std::size_t
switchPoints(Partition<PlaneEnergy>&, Indices&);

} // namespace vsa_pcl
