// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/geometry/moments.h>
#include <vsa_pcl/partition/bend_split.h>
#include <vsa_pcl/partition/switch.h>

#include <array>

namespace vsa_pcl {
namespace {

/// A straight cut that saves this share of the price may save the rest as the border
/// moves.
constexpr double hoped_cut = 0.6;
/// Some cut saves this share of the error on any sample, by chance.
constexpr double chance_share = 0.03;

/// Cuts are compared on about so many of a region's points.
constexpr std::size_t sample_size = 192;
/// So many directions, evenly spread over the region's plane, are tried.
constexpr int directions = 6;
/// Along each, the cut may fall between any two of so many slices.
constexpr int slices = 6;

/// The points p with direction . p > position.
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
  // Measured in the region's own widths, so that a long strip is also cut lengthwise.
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

/// The best cut of a region, if it is worth a trial.
std::optional<Cut>
promisingCut(const Partition<PlaneEnergy>& partition,
             Label label,
             const Indices& members,
             Index min_size)
{
  const double error = partition.region(label).error;
  const double least_saving =
      std::max(hoped_cut * partition.prices.region, chance_share * error);
  if (partition.region(label).size < 2 * min_size || error < least_saving)
    return std::nullopt;
  const Cut cut = bestCut(partition.energy(), members);
  return cut.saving > least_saving ? std::optional(cut) : std::nullopt;
}

bool
tryToSplit(Partition<PlaneEnergy>& partition,
           Label label,
           const Cut& cut,
           Index min_size)
{
  const double price = partition.prices.region;
  const Indices members = partition.members(label);
  partition.beginTrial();
  const Label added = partition.addRegion(partition.region(label).proxy);
  for (const Index point : members)
    if (cut.direction.dot(partition.energy().cloud().points[point]) > cut.position)
      partition.assign(point, added);
  partition.updateProxies();
  relaxTrial(partition, members, -price);
  const bool pays = std::min(partition.region(label).size,
                             partition.region(added).size) >= min_size &&
                    partition.trialChange().cost + price < 0;
  partition.endTrial(pays);
  return pays;
}

} // namespace

void
splitAtBends(Partition<PlaneEnergy>& partition, Index min_size)
{
  const auto findCut = [&](Label label, const Indices& members) {
    return promisingCut(partition, label, members, min_size);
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
