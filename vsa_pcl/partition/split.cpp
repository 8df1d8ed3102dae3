// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/geometry/moments.h>
#include <vsa_pcl/partition/components.h>
#include <vsa_pcl/partition/split.h>

namespace vsa_pcl {
namespace {

/// Returns the members whose value lies beyond the weighted mean, along the principal
/// axis of the values.
template <typename Energy>
Indices
farHalf(const Energy& energy, const Indices& members, const Points& values)
{
  const auto offset = [&](Index i) -> Eigen::Vector3d {
    return (values[i] - values[members.front()]).template cast<double>();
  };
  Moments moments;
  for (const Index i : members)
    moments.add(offset(i), energy.weight(i));
  if (!(moments.weight > 0))
    return {};
  const Eigen::Vector3d centre = moments.centroid();
  const Eigen::Vector3d axis = moments.principalAxes().directions.col(2);
  Indices half;
  for (const Index i : members)
    if (axis.dot(offset(i) - centre) > 0)
      half.push_back(i);
  return half;
}

} // namespace

template <typename Energy>
Label
split(Partition<Energy>& partition, Label label)
{
  const Energy& energy = partition.energy();
  const Indices& members = partition.members(label);
  Indices half = farHalf(energy, members, energy.cloud().points);
  // This happens if all the weight is concentrated at one position.
  if (half.empty() || half.size() == members.size())
    half.assign(members.begin() + members.size() / 2, members.end());

  const Label added = partition.addRegion(partition.region(label).proxy);
  for (const Index i : half)
    partition.assign(i, added);
  partition.updateProxies();
  return added;
}

template <typename Energy>
void
splitUntilWithin(Partition<Energy>& partition, double max_error)
{
  separateComponents(partition);
  const Label before = partition.labelCount();
  for (Label label = 0; label < partition.labelCount(); ++label)
    while (partition.region(label).error > max_error &&
           partition.region(label).size > 1)
      split(partition, label);
  // A component's error is at most that of its region, so no further split is needed.
  if (partition.labelCount() > before)
    separateComponents(partition);
}

template Label
split(Partition<NormalEnergy>&, Label);
template Label
split(Partition<PlaneEnergy>&, Label);
template void
splitUntilWithin(Partition<NormalEnergy>&, double);

} // namespace vsa_pcl
