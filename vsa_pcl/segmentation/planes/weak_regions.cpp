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
isWeak(const Partition<PlaneEnergy>& partition,
       Label label,
       const Indices& members,
       double least_evidence)
{
  std::set<Label> neighbours;
  const Cloud& cloud = partition.energy().cloud();
  double inside = 0;
  for (const Index i : members)
    inside += cloud.innerEdges(i);
  double edges = inside;
  for (const Index i : members)
    for (const Index j : partition.graph()[i]) {
      ++edges;
      if (const Label other = partition.labels()[j]; other == label)
        ++inside;
      else if (other != unassigned)
        neighbours.insert(other);
    }
  const double size = partition.region(label).size;
  const double needed =
      std::max(least_evidence, inside < narrow * edges ? clear * clear * size : 0);
  if (size > needed) // It would have been merged if it did not stand out
    return false;
  double evidence = 0;
  for (const Index i : members) {
    double least = furthest * furthest;
    for (const Label other : neighbours) {
      const double height = partition.region(other).proxy.height(cloud.points[i]) /
                            partition.energy().scale();
      least = std::min(least, cloud.weight(i) * height * height);
    }
    evidence += cloud.size(i) * least;
  }
  return evidence < needed;
}

} // namespace

void
dropWeakRegions(Partition<PlaneEnergy>& partition, double evidence)
{
  Indices order = allIndices(partition.labelCount());
  std::stable_sort(order.begin(), order.end(), [&](Label a, Label b) {
    return partition.region(a).size < partition.region(b).size;
  });
  for (const Label label : order)
    if (const Indices members = partition.members(label);
        isWeak(partition, label, members, evidence))
      for (const Index i : members)
        partition.assign(i, unassigned);
  partition.updateProxies();
}

} // namespace vsa_pcl
