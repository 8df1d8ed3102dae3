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

/// The evidence that a region needs, or zero if it is too large to lack it.
double
neededBy(const Partition<PlaneEnergy>& partition,
         Label label,
         const Indices& members,
         double least_evidence)
{
  std::size_t inside = 0;
  std::size_t edges = 0;
  for (const Index i : members) {
    const Index inner = partition.energy().cloud().innerEdges(i);
    inside += inner;
    edges += inner + partition.graph()[i].size();
    for (const Index j : partition.graph()[i])
      inside += partition.labels()[j] == label;
  }
  const double size = partition.region(label).size;
  const double needed =
      std::max(least_evidence, inside < narrow * edges ? clear * clear * size : 0);
  return size > needed ? 0
                       : needed; // It would have been merged if it did not stand out
}

double
evidenceFor(const Partition<PlaneEnergy>& partition,
            Label label,
            const Indices& members)
{
  const Cloud& cloud = partition.energy().cloud();
  std::set<Label> neighbours;
  for (const Index i : members)
    for (const Index j : partition.graph()[i])
      if (const Label other = partition.labels()[j];
          other != label && other != unassigned)
        neighbours.insert(other);
  double evidence = 0;
  for (const Index i : members) {
    double least = furthest * furthest;
    for (const Label other : neighbours) {
      const double height =
          partition.region(other).proxy.signedDistance(cloud.points[i]) /
          partition.energy().scale();
      least = std::min(least, cloud.weight(i) * height * height);
    }
    evidence += cloud.size(i) * least;
  }
  return evidence;
}

} // namespace

void
dropWeakRegions(Partition<PlaneEnergy>& partition, double evidence)
{
  Indices order = allIndices(partition.labelCount());
  std::stable_sort(order.begin(), order.end(), [&](Label a, Label b) {
    return partition.region(a).size < partition.region(b).size;
  });
  const std::vector<double> needed =
      partition.examineRegions([&](Label label, const Indices& members) {
        return neededBy(partition, label, members, evidence);
      });
  for (const Label label : order)
    if (needed[label] > 0 &&
        evidenceFor(partition, label, partition.members(label)) < needed[label])
      for (const Index i : Indices(partition.members(label)))
        partition.assign(i, unassigned);
  partition.updateProxies();
}

} // namespace vsa_pcl
