// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/partition/dissolve.h>
#include <vsa_pcl/partition/flood.h>
#include <vsa_pcl/partition/switch.h>

#include <set>
#include <utility>

namespace vsa_pcl {
namespace {

/// A trial is rebalanced if its largest error is below this multiple of `max_error`.
constexpr double max_overshoot = 1.5;
/// Rebalancing stops when a round removes less than this fraction of the excess.
constexpr double min_progress = 0.5;

/// On a curved surface, about this fraction of the initial cost increase remains once
/// the neighbours' proxies and borders have adapted.
constexpr double remaining_fraction = 0.5;
/// The neighbours meet where the region was, so only this fraction of its border goes.
constexpr double saved_border_fraction = 0.5;
constexpr int rebalance_passes = 6;
/// After this many consecutive failed trials, the less promising candidates
/// are skipped.
constexpr int max_failures = 24;
/// The approximate number of a region's points on which the cost is estimated.
constexpr std::size_t estimate_points = 32;
/// The approximate number of a region's points at which its neighbours are sought.
constexpr std::size_t border_points = 256;

/// Returns an optimistic estimate of the cost of dissolving a region, or nothing if a
/// trial is unlikely to succeed.
template <typename Energy>
std::optional<double>
estimateCost(const Partition<Energy>& partition, Label label, const Indices& members)
{
  const Labels& labels = partition.labels();
  const Penalties& penalties = partition.penalties;
  Labels neighbours;
  double border_edges = 0;
  const std::size_t border_step = 1 + members.size() / border_points;
  for (std::size_t m = 0; m < members.size(); m += border_step)
    for (const Index j : partition.graph()[members[m]])
      if (labels[j] != label && labels[j] != unassigned) {
        border_edges += static_cast<double>(border_step) *
                        partition.energy().cloud().edgeWeight(members[m], j);
        if (std::find(neighbours.rbegin(), neighbours.rend(), labels[j]) ==
            neighbours.rend())
          neighbours.push_back(labels[j]);
      }

  double increase = 0;
  double sampled = 0;
  const std::size_t step = 1 + members.size() / estimate_points;
  for (std::size_t m = 0; m < members.size(); m += step, ++sampled) {
    double lowest = partition.costIn(members[m], unassigned);
    for (const Label neighbour : neighbours)
      lowest = std::min(lowest, partition.costIn(members[m], neighbour));
    increase += lowest - partition.costIn(members[m], label);
  }
  increase *= remaining_fraction * members.size() / sampled;

  // The error that the neighbours can still absorb, less this region's own.
  double slack = neighbours.empty() ? unlimited : -partition.region(label).error;
  for (const Label neighbour : neighbours)
    slack += penalties.max_error - partition.region(neighbour).error;
  const double cost =
      increase - saved_border_fraction * penalties.border * border_edges;
  if (increase < slack && cost < penalties.region)
    return cost;
  return std::nullopt;
}

/// Lowers the largest error by letting the regions that received `points` pass some of
/// their own points on to their neighbours.
template <typename Energy>
void
rebalance(Partition<Energy>& partition, const Indices& points, double max_error)
{
  std::set<Label> receivers;
  for (const Index i : points)
    receivers.insert(partition.labels()[i]);
  receivers.erase(unassigned);
  Indices active;
  for (const Label label : receivers) {
    const Indices& members = partition.members(label);
    active.insert(active.end(), members.begin(), members.end());
  }
  double error = partition.trialChange().largest_error;
  while (error > max_error) {
    relax(partition, active, rebalance_passes);

    const double before = std::exchange(error, partition.trialChange().largest_error);
    if (before - error < min_progress * (error - max_error))
      return;
  }
}

template <typename Energy>
bool
tryToDissolve(Partition<Energy>& partition, Label label)
{
  checkCancelled();
  const Indices points = partition.members(label);
  // The limit applies to the final state only, not to the intermediate ones.
  const double max_error = std::exchange(partition.penalties.max_error, unlimited);
  partition.beginTrial();
  for (const Index i : points)
    partition.assign(i, unassigned);
  flood(partition, points);
  partition.updateProxies();
  relaxTrial(partition, points, partition.penalties.region);
  if (const double error = partition.trialChange().largest_error;
      error > max_error && error < max_overshoot * max_error)
    rebalance(partition, points, max_error);
  const auto change = partition.trialChange();
  double unassigned_points = 0;
  for (const Index i : points)
    unassigned_points += partition.labels()[i] == unassigned ? partition.sizeOf(i) : 0;
  const bool is_accepted = unassigned_points < partition.penalties.unassigned_limit &&
                           change.cost < partition.penalties.region &&
                           change.largest_error <= max_error;
  partition.endTrial(is_accepted);
  partition.penalties.max_error = max_error;
  return is_accepted;
}

} // namespace

template <typename Energy>
void
dissolve(Partition<Energy>& partition, Index min_regions, double max_size)
{
  const auto estimates =
      partition.examineRegions([&](Label label, const Indices& members) {
        return partition.region(label).size > max_size
                   ? std::nullopt
                   : estimateCost(partition, label, members);
      });
  std::vector<std::pair<double, Label>> candidates;
  for (Label label = 0; label < partition.labelCount(); ++label)
    if (estimates[label])
      candidates.emplace_back(*estimates[label], label);
  std::sort(candidates.begin(), candidates.end());
  int failures = 0;
  for (const auto& [cost, label] : candidates) {
    if (partition.regionCount() <= min_regions || failures == max_failures)
      return;
    if (estimateCost(partition, label, partition.members(label)))
      failures = tryToDissolve(partition, label) ? 0 : failures + 1;
  }
}

template void
dissolve(Partition<NormalEnergy>&, Index, double);
template void
dissolve(Partition<PlaneEnergy>&, Index, double);

} // namespace vsa_pcl
