// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/geometry/moments.h>
#include <vsa_pcl/partition/bend_split.h>
#include <vsa_pcl/partition/switch.h>

#include <array>

namespace vsa_pcl {
namespace {

/// A straight cut is tried if it saves this fraction of the region penalty, since
/// moving the border may save the rest.
constexpr double min_cut_saving = 0.6;
/// On any sample, some cut saves this fraction of the error by chance.
constexpr double chance_saving = 0.03;

/// The approximate number of a region's points on which cuts are compared.
constexpr std::size_t sample_size = 192;
/// The number of cut directions, which are evenly spread over the region's plane.
constexpr int directions = 6;
/// The number of slices along each direction. A cut falls between two slices.
constexpr int slices = 6;

/// The half-space of the points p with direction . p > position.
struct Cut {
  Eigen::Vector3f direction;
  float position = 0;
  double saving = 0;
};

Cut
bestCutAlong(const PlaneEnergy& energy,
             const Indices& sample,
             const std::vector<PlaneEnergy::Sums>& point_sums,
             const Eigen::Vector3f& direction)
{
  std::vector<float> positions(sample.size());
  for (std::size_t i = 0; i < sample.size(); ++i)
    positions[i] = direction.dot(energy.cloud().points[sample[i]]);
  const auto [low, high] = std::minmax_element(positions.begin(), positions.end());
  const float width = (*high - *low) / slices;
  Cut best{direction};
  if (!(width > 0))
    return best;

  std::array<PlaneEnergy::Sums, slices> before;
  for (std::size_t i = 0; i < sample.size(); ++i)
    before[std::min(static_cast<int>((positions[i] - *low) / width), slices - 1)] +=
        point_sums[i];
  std::array<PlaneEnergy::Sums, slices> after = before;
  for (int slice = 1; slice < slices; ++slice) {
    before[slice] += before[slice - 1];
    after[slices - 1 - slice] += after[slices - slice];
  }
  const double whole = energy.error(after[0]);
  for (int slice = 1; slice < slices; ++slice)
    if (const double saving =
            whole - energy.error(before[slice - 1]) - energy.error(after[slice]);
        saving > best.saving)
      best = {direction, *low + slice * width, saving};
  return best;
}

Cut
bestCut(const PlaneEnergy& energy, const Indices& members)
{
  Indices sample;
  std::vector<PlaneEnergy::Sums> point_sums;
  Moments moments;
  for (std::size_t m = 0; m < members.size(); m += 1 + members.size() / sample_size) {
    sample.push_back(members[m]);
    energy.add(point_sums.emplace_back(), members[m]);
    moments.add(energy.cloud().points[members[m]].cast<double>());
  }
  // The directions are scaled by the region's standard deviations, so that lengthwise
  // cuts of a long strip are tried too.
  const PrincipalAxes axes = moments.principalAxes();
  const Eigen::Vector3d along = axes.directions.col(2) * std::sqrt(axes.variances[1]);
  const Eigen::Vector3d across = axes.directions.col(1) * std::sqrt(axes.variances[2]);
  Cut best{Eigen::Vector3f::Zero()};
  for (int d = 0; d < directions; ++d) {
    const double angle = EIGEN_PI * d / directions;
    const Eigen::Vector3d direction =
        std::cos(angle) * along + std::sin(angle) * across;
    if (const Cut cut = bestCutAlong(
            energy, sample, point_sums, direction.normalized().cast<float>());
        cut.saving > best.saving)
      best = cut;
  }
  best.saving *= static_cast<double>(members.size()) / sample.size();
  return best;
}

/// Returns the best cut of a region, if it saves enough to justify a trial.
std::optional<Cut>
promisingCut(const Partition<PlaneEnergy>& partition,
             Label label,
             const Indices& members,
             Index min_size)
{
  const double error = partition.region(label).error;
  const double min_saving =
      std::max(min_cut_saving * partition.penalties.region, chance_saving * error);
  if (partition.region(label).size < 2 * min_size || error < min_saving)
    return std::nullopt;
  const Cut cut = bestCut(partition.energy(), members);
  return cut.saving > min_saving ? std::optional(cut) : std::nullopt;
}

bool
tryToSplit(Partition<PlaneEnergy>& partition,
           Label label,
           const Cut& cut,
           Index min_size)
{
  const double penalty = partition.penalties.region;
  const Indices members = partition.members(label);
  partition.beginTrial();
  const Label added = partition.addRegion(partition.region(label).proxy);
  for (const Index point : members)
    if (cut.direction.dot(partition.energy().cloud().points[point]) > cut.position)
      partition.assign(point, added);
  partition.updateProxies();
  relaxTrial(partition, members, -penalty);
  const bool is_accepted = std::min(partition.region(label).size,
                                    partition.region(added).size) >= min_size &&
                           partition.trialChange().cost + penalty < 0;
  partition.endTrial(is_accepted);
  return is_accepted;
}

} // namespace

void
splitAtBends(Partition<PlaneEnergy>& partition, Index min_size, double max_size)
{
  const auto findCut = [&](Label label, const Indices& members) {
    return partition.region(label).size > max_size
               ? std::nullopt
               : promisingCut(partition, label, members, min_size);
  };
  std::vector<std::optional<Cut>> cuts = partition.examineRegions(findCut);
  for (Label label = 0; label < partition.labelCount(); ++label)
    while (cuts[label] && tryToSplit(partition, label, *cuts[label], min_size)) {
      const Label added = partition.labelCount() - 1;
      cuts[label] = findCut(label, partition.members(label));
      cuts.push_back(findCut(added, partition.members(added)));
    }
}

} // namespace vsa_pcl
