// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/partition/dissolve.h>
#include <vsa_pcl/partition/flood.h>
#include <vsa_pcl/partition/switch.h>

#include <set>
#include <utility>

namespace vsa_pcl {
namespace {

/// A trial that overshoots the largest error by less than this factor may still be
/// saved, as long as each attempt makes up this share of what is left.
constexpr double nearly = 1.5;
constexpr double least_progress = 0.5;

/// On a curved surface, the neighbours win back about half of the first price
/// when their proxies and borders follow.
constexpr double hoped_share = 0.5;
constexpr int passing_sweeps = 6;
/// After so many failed trials in a row, the less promising ones are not worth their
/// time.
constexpr int most_failures = 24;
/// The price is estimated on about so many of the region's points.
constexpr std::size_t estimate_points = 32;
/// And its neighbours are looked for around so many.
constexpr std::size_t border_points = 256;

/// A hopeful price for dissolving a region, or nothing if that is not worth a trial.
template <typename Energy>
std::optional<double>
estimate(const Partition<Energy>& partition, Label label, const Indices& members)
{
  const Labels& labels = partition.labels();
  const Prices& prices = partition.prices;
  Labels neighbours;
  double border_edges = 0;
  const std::size_t border_step = 1 + members.size() / border_points;
  for (std::size_t m = 0; m < members.size(); m += border_step)
    for (const Index j : partition.graph()[members[m]])
      if (labels[j] != label && labels[j] != unassigned) {
        border_edges += static_cast<double>(border_step) *
                        partition.energy().cloud().contact(members[m], j);
        if (std::find(neighbours.rbegin(), neighbours.rend(), labels[j]) ==
            neighbours.rend())
          neighbours.push_back(labels[j]);
      }

  double rise = 0;
  double sampled = 0;
  const std::size_t step = 1 + members.size() / estimate_points;
  for (std::size_t m = 0; m < members.size(); m += step, ++sampled) {
    double lowest = partition.costIn(members[m], unassigned);
    for (const Label neighbour : neighbours)
      lowest = std::min(lowest, partition.costIn(members[m], neighbour));
    rise += lowest - partition.costIn(members[m], label);
  }
  rise *= hoped_share * members.size() / sampled;

  double room = neighbours.empty() ? unlimited : -partition.region(label).error;
  for (const Label neighbour : neighbours)
    room += prices.max_error - partition.region(neighbour).error;
  const double price = rise - hoped_share * prices.border * border_edges;
  if (rise < room && price < prices.region)
    return price;
  return std::nullopt;
}

/// Lets the regions that took the points pass some of their own on to the next ones.
template <typename Energy>
void
passOn(Partition<Energy>& partition, const Indices& points, double max_error)
{
  std::set<Label> takers;
  for (const Index i : points)
    takers.insert(partition.labels()[i]);
  takers.erase(unassigned);
  Indices active;
  for (const Label label : takers) {
    const Indices& members = partition.members(label);
    active.insert(active.end(), members.begin(), members.end());
  }
  double error = partition.trialChange().largest_error;
  while (error > max_error) {
    relax(partition, active, passing_sweeps);

    const double before = std::exchange(error, partition.trialChange().largest_error);
    if (before - error < least_progress * (error - max_error))
      return;
  }
}

template <typename Energy>
bool
tryToDissolve(Partition<Energy>& partition, Label label)
{
  const Indices points = partition.members(label);
  // The limit holds for the outcome, not for the way there.
  const double max_error = std::exchange(partition.prices.max_error, unlimited);
  partition.beginTrial();
  for (const Index i : points)
    partition.assign(i, unassigned);
  flood(partition, points);
  partition.updateProxies();
  relaxTrial(partition, points, partition.prices.region);
  if (const double error = partition.trialChange().largest_error;
      error > max_error && error < nearly * max_error)
    passOn(partition, points, max_error);
  const auto change = partition.trialChange();
  double left_out = 0;
  for (const Index i : points)
    left_out += partition.labels()[i] == unassigned ? partition.sizeOf(i) : 0;
  const bool pays = left_out < partition.prices.needed_by &&
                    change.cost < partition.prices.region &&
                    change.largest_error <= max_error;
  partition.endTrial(pays);
  partition.prices.max_error = max_error;
  return pays;
}

} // namespace

template <typename Energy>
void
dissolve(Partition<Energy>& partition, Index least_regions)
{
  const auto prices =
      partition.examineRegions([&](Label label, const Indices& members) {
        return estimate(partition, label, members);
      });
  std::vector<std::pair<double, Label>> candidates;
  for (Label label = 0; label < partition.labelCount(); ++label)
    if (prices[label])
      candidates.emplace_back(*prices[label], label);
  std::sort(candidates.begin(), candidates.end());
  int failures = 0;
  for (const auto& [price, label] : candidates) {
    if (partition.regionCount() <= least_regions || failures == most_failures)
      return;
    if (estimate(partition, label, partition.members(label)))
      failures = tryToDissolve(partition, label) ? 0 : failures + 1;
  }
}

template void
dissolve(Partition<NormalEnergy>&, Index);
template void
dissolve(Partition<PlaneEnergy>&, Index);

} // namespace vsa_pcl
