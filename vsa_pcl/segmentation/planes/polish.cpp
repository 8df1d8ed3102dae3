// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/partition/components.h>
#include <vsa_pcl/partition/flood.h>
#include <vsa_pcl/partition/merge.h>
#include <vsa_pcl/partition/split.h>
#include <vsa_pcl/partition/switch.h>
#include <vsa_pcl/segmentation/planes/creases.h>
#include <vsa_pcl/segmentation/planes/polish.h>

#include <queue>
#include <utility>

namespace vsa_pcl {
namespace {

/// Just enough to keep the plane of a narrow strip from rolling.
constexpr double normal_weight = 0.01;
/// The borders are smooth already, and may now follow the distances more closely.
constexpr double border_share = 0.75;
constexpr int polishing_sweeps = 2;

/// Keeps a point that is just within the tolerance in floats within it in doubles too.
constexpr double rounding_margin = 0.002;
constexpr int most_count_attempts = 8;

/// Moving the borders may have torn a narrow face, or brought two pieces of one face
/// together.
void
mendTears(Partition<PlaneEnergy>& partition,
          const PlanePlan& plan,
          const AddBridges& add_bridges)
{
  // Smaller crumbs go to whichever region takes them.
  const Index least_piece = std::max<Index>(3, plan.min_size / 4);
  Partition<PlaneEnergy> pieces = partition;
  separateComponents(pieces, least_piece);
  if (add_bridges)
    add_bridges(pieces);
  // With a count, the bridges must do: no piece may become a region.
  if (plan.regions == 0) {
    partition = std::move(pieces);
    merge(partition);
  }
}

/// Halves the regions with the largest errors until there are enough. No such cut pays
/// for its border, or the iteration would have made it.
void
splitToCount(Partition<PlaneEnergy>& partition, const PlanePlan& plan, int attempt)
{
  std::priority_queue<std::tuple<double, double, Label>> worst;
  const auto offer = [&](Label label) {
    if (const auto& region = partition.region(label); region.size >= 2 * plan.min_size)
      worst.emplace(region.error, region.size, label);
  };
  for (Label label = 0; label < partition.labelCount(); ++label)
    offer(label);
  // A half may fall apart and be lost. Each attempt passes over one more region, to try
  // another.
  for (; attempt > 0 && worst.size() > 1; --attempt)
    worst.pop();
  while (partition.regionCount() < plan.regions && !worst.empty()) {
    const Label label = std::get<Label>(worst.top());
    worst.pop();
    partition.beginTrial();
    const Label added = split(partition, label);
    const bool fits = std::min(partition.region(label).size,
                               partition.region(added).size) >= plan.min_size;
    partition.endTrial(fits);
    if (fits) {
      offer(label);
      offer(added);
    }
  }
}

/// With the planes held, so that what holds of a point goes on holding.
void
enforceLimits(Partition<PlaneEnergy>& partition, const PlanePlan& plan)
{
  partition.proxies_fixed = true;
  const auto findPoints = [&](const auto& holds) {
    return collect<Index>(
        partition.labels().size(), min_parallel_items, [&](Index i, Indices& some) {
          if (holds(i, partition.labels()[i]))
            some.push_back(i);
        });
  };
  for (const Index point : findPoints([&](Index i, Label label) {
         return partition.costIn(i, label) > partition.costIn(i, unassigned);
       }))
    partition.assign(point, unassigned);
  keepLargestComponents(partition, plan.min_size);
  flood(partition, findPoints([&](Index i, Label label) {
          return label == unassigned && partition.isOnBorder(i);
        }));
  partition.proxies_fixed = false;
}

} // namespace

PlaneEnergy
distanceEnergy(const Cloud& cloud, const PlanePlan& plan)
{
  return {cloud, plan.tolerance, normal_weight};
}

Penalties
distancePenalties(const PlanePlan& plan)
{
  Penalties penalties;
  penalties.border = border_share * plan.penalties.border;
  if (plan.limited)
    penalties.unassigned = 1 - rounding_margin;
  return penalties;
}

PlanarRegions
polish(const Partition<PlaneEnergy>& found,
       const PlanePlan& plan,
       const AddBridges& add_bridges)
{
  const PlaneEnergy energy = distanceEnergy(found.energy().cloud(), plan);
  Partition<PlaneEnergy> partition(energy, found.graph(), distancePenalties(plan));
  partition.adopt(found.proxies(), found.labels());
  // Strays must not pull at the planes yet, even where they will be labelled in the
  // end.
  const double limit =
      std::exchange(partition.penalties.unassigned, found.penalties.unassigned);
  partition.penalties.border *= found.penalties.unassigned;
  relax(partition, plan.regions > 0 ? 2 * polishing_sweeps : polishing_sweeps);
  if (plan.adapts)
    followBisectors(partition);
  partition.penalties.region = found.penalties.region / 2;
  mendTears(partition, plan, add_bridges);
  partition.penalties.unassigned = limit;

  for (int attempt = 0; attempt < most_count_attempts; ++attempt) {
    partition.updateProxies();
    splitToCount(partition, plan, attempt);
    enforceLimits(partition, plan);
    if (partition.regionCount() >= plan.regions)
      break;
  }
  return {partition.labels(), partition.proxies()};
}

void
setLimits(Labelling& labelling,
          const Labels& labels,
          const Cloud& nodes,
          const PlanePlan& plan)
{
  labelling.min_size = plan.least_points;
  labelling.limit = plan.limited && !plan.adapts ? plan.tolerance : 0;
  if (!plan.adapts)
    return;
  std::vector<double> counts(labelling.planes.size());
  labelling.tolerances = labelling.typical_tolerances = counts;
  for (Index node = 0; node < labels.size(); ++node)
    if (const Label label = labels[node]; label != unassigned) {
      const double tolerance = plan.tolerance / std::sqrt(nodes.weight(node));
      labelling.widen(label, Labelling::rounding * tolerance);
      double& mean = labelling.typical_tolerances[label];
      mean += (tolerance - mean) * nodes.cells[node].count /
              (counts[label] += nodes.cells[node].count);
    }
}

} // namespace vsa_pcl
