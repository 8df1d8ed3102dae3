// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/segmentation/planes/weak_regions.h>

#include <set>

namespace vsa_pcl {
namespace {

/// Less of its edges stay within a region that is under two points wide.
constexpr double narrow = 0.62;
/// In tolerances: the RMS distance from its neighbours' planes at which it stands out,
/// and the most that one point counts for.
constexpr double clear = 3;
constexpr double furthest = 5;

bool
isWeak(const Partition<PlaneEnergy>& partition, Label label, const Indices& members)
{
  std::set<Label> neighbours;
  double edges = 0;
  double inside = 0;
  for (const Index i : members)
    for (const Index j : partition.graph()[i]) {
      ++edges;
      if (const Label other = partition.labels()[j]; other == label)
        ++inside;
      else if (other != unassigned)
        neighbours.insert(other);
    }
  if (inside >= narrow * edges)
    return false;

  const Cloud& cloud = partition.energy().cloud();
  double evidence = 0;
  for (const Index i : members) {
    double least = furthest * furthest;
    for (const Label other : neighbours) {
      const double height = partition.region(other).proxy.height(cloud.points[i]) /
                            partition.energy().scale();
      least = std::min(least, cloud.weight(i) * height * height);
    }
    evidence += least;
  }
  return evidence < clear * clear * members.size();
}

} // namespace

void
dropWeakRegions(Partition<PlaneEnergy>& partition)
{
  Indices order = allIndices(partition.labelCount());
  std::stable_sort(order.begin(), order.end(), [&](Label a, Label b) {
    return partition.region(a).size < partition.region(b).size;
  });
  for (const Label label : order)
    if (const Indices members = partition.members(label);
        isWeak(partition, label, members))
      for (const Index i : members)
        partition.assign(i, unassigned);
  partition.updateProxies();
}

} // namespace vsa_pcl
