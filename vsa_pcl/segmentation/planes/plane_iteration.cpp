// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/partition/bend_split.h>
#include <vsa_pcl/partition/components.h>
#include <vsa_pcl/partition/dissolve.h>
#include <vsa_pcl/partition/flood.h>
#include <vsa_pcl/partition/grow.h>
#include <vsa_pcl/partition/merge.h>
#include <vsa_pcl/partition/switch.h>
#include <vsa_pcl/segmentation/planes/clutter.h>
#include <vsa_pcl/segmentation/planes/plane_iteration.h>

#include <utility>

namespace vsa_pcl {
namespace {

// More of any of these lowers the error of real scans by under one percent.
constexpr int iteration_sweeps = 2;
constexpr int exchanges = 6;
/// Enough for the facets of a round part to even out their widths.
constexpr int exchange_sweeps = 20;

/// A first region takes points that cost less than so many border edges, whose price
/// follows the noise.
constexpr double first_limit = 10;
// The first regions are cheap and small, as shares of a region, so that few points are
// left over.
constexpr double first_price = 0.1;
constexpr double first_size = 0.3;
/// Until the borders have settled, only the clearest merges are made.
constexpr double first_merge_price = 0.25;
constexpr double discount = 0.6;
/// Slow enough that the borders settle between one batch of removals and the next.
constexpr double price_rise = 1.4;
constexpr int most_halvings = 12;
// Shares of the cloud:
constexpr double few_points = 0.01;
constexpr double many_points = 0.3;

class PlaneIteration {
public:
  PlaneIteration(Partition<PlaneEnergy>& partition,
                 const PlanePlan& plan,
                 const AddBridges& add_bridges,
                 const Progress& progress)
  : partition_(partition)
  , add_bridges_(add_bridges)
  , penalties_(partition.penalties)
  , plan_(plan)
  , min_size_(plan.min_size)
  , progress_(progress)
  {}

  std::vector<double>
  run()
  {
    // Larger regions were split and dissolved on the leaves.
    const double max_size = small_region * plan_.penalties.region;
    relax(partition_, 1);
    refill(dropClutter(partition_, plan_.adapts));
    record();
    addRegions(max_size);
    // A small, sparse face has few points with a good normal.
    if (plan_.keeps_smallest) {
      penalties_.region *= discount;
      growInGaps(partition_, min_size_);
      penalties_ = plan_.penalties;
    }
    settle(1);
    mergeAcrossGaps();
    dissolve(partition_, plan_.regions, max_size);
    refill(dropClutter(partition_, plan_.adapts));
    record();
    if (plan_.regions > 0)
      reachCount();
    return costs_;
  }

  void
  runOnLeaves()
  {
    relax(partition_, 1);
    addRegions();
    merge(partition_, plan_.regions);
    dissolve(partition_, plan_.regions);
    relax(partition_, 1);
    if (plan_.regions > 0)
      reachCount();
  }

  std::vector<double>
  runOnce()
  {
    growFirstRegions();
    settle();
    record();
    if (plan_.regions > 0)
      reachCount();
    return costs_;
  }

private:
  void
  record()
  {
    costs_.push_back(partition_.cost());
    report();
  }

  void
  report() const
  {
    progress_(costs_.size() / (costs_.size() + 2.0));
  }

  /// Moves the borders, and leaves every region connected, large enough and a surface.
  void
  settle(int sweeps = iteration_sweeps)
  {
    relax(partition_, sweeps);
    refill(separateComponents(partition_, min_size_));
    refill(dropClutter(partition_, plan_.adapts));
  }

  void
  refill(const Indices& freed)
  {
    flood(partition_, freed);
    partition_.updateProxies();
  }

  /// The first regions are held to a part of the tolerance, so that they stop at
  /// creases.
  void
  growFirstRegions()
  {
    penalties_.unassigned = std::min(1.0, first_limit * penalties_.border);
    penalties_.region *= first_price * penalties_.unassigned;
    growInParts(partition_, 1 + min_size_ * first_size);
    penalties_ = plan_.penalties;
    penalties_.region *= first_merge_price;
    relax(partition_, 1);
    merge(partition_);
    penalties_ = plan_.penalties;
  }

  /// A new region may pay only once the borders around it have moved, so it gets a
  /// discount.
  void
  addRegions(double max_split_size = unlimited)
  {
    const double price = penalties_.region;
    penalties_.region *= discount;
    grow(partition_, min_size_);
    splitAtBends(partition_, min_size_, max_split_size);
    penalties_.region = price;
  }

  void
  mergeAcrossGaps()
  {
    merge(partition_, plan_.regions);
    if (add_bridges_ && add_bridges_(partition_))
      merge(partition_, plan_.regions);
  }

  std::size_t
  countUnassigned() const
  {
    return std::count(
        partition_.labels().begin(), partition_.labels().end(), unassigned);
  }

  /// Raises the price of a region until no more are left than were asked for.
  void
  reduceToCount()
  {
    // With no limit on distance, the tolerance widens as the regions get fewer. Only
    // the points that fitted no plane before stay out of the fit.
    const std::size_t most_unassigned =
        countUnassigned() + few_points * partition_.labels().size();
    while (partition_.regionCount() > plan_.regions) {
      report();
      const Index before = partition_.regionCount();
      merge(partition_, plan_.regions);
      dissolve(partition_, plan_.regions);
      if (!plan_.limited)
        widenUntil(most_unassigned);
      if (partition_.regionCount() < before)
        relax(partition_, iteration_sweeps);
      if (partition_.regionCount() > plan_.regions)
        penalties_.region *= price_rise;
    }
    refill(keepLargestComponents(partition_, min_size_));
  }

  /// In effect: the energy keeps its unit, and the penalties follow.
  void
  scaleTolerance(double factor)
  {
    penalties_.unassigned *= factor * factor;
    penalties_.border *= factor * factor;
  }

  void
  widenUntil(std::size_t most_unassigned)
  {
    for (std::size_t left = countUnassigned(); left > most_unassigned;) {
      const Penalties before = penalties_;
      scaleTolerance(std::sqrt(2.0));
      refill(allIndices(partition_.labels().size()));
      if (std::exchange(left, countUnassigned()) == left) { // The rest is out of reach
        penalties_ = before;
        return;
      }
    }
  }

  /// Finds the price at which there are as many regions as were asked for. Then adds
  /// the best regions and removes the worst, over and over, which moves them to where
  /// the error is.
  void
  reachCount()
  {
    penalties_.border = plan_.least_border;
    settle();
    const std::size_t size = partition_.labels().size();
    for (int i = 0; i < most_halvings; ++i) {
      // With no limit on distance, the tolerance may be too tight for the smallest
      // size, or for a part of the cloud.
      const bool too_few = partition_.regionCount() < plan_.regions;
      const bool too_tight =
          !plan_.limited &&
          countUnassigned() > (too_few ? few_points : many_points) * size;
      if (too_tight)
        scaleTolerance(2);
      else if (too_few)
        penalties_.region /= 2;
      else
        break;
      addRegions();
      settle();
      mergeAcrossGaps();
      dissolve(partition_, plan_.regions);
      settle();
    }
    reduceToCount();
    record();
    for (int round = 0; round < exchanges; ++round) {
      Partition<PlaneEnergy> before = partition_;
      penalties_.region /= 2;
      addRegions();
      settle();
      reduceToCount();
      relax(partition_, exchange_sweeps);
      refill(keepLargestComponents(partition_, min_size_));
      before.penalties = penalties_;
      if (partition_.cost() < before.cost())
        record();
      else
        partition_ = std::move(before);
    }
  }

  Partition<PlaneEnergy>& partition_;
  const AddBridges& add_bridges_;
  Penalties& penalties_;
  const PlanePlan& plan_;
  Index min_size_;
  const Progress& progress_;
  std::vector<double> costs_;
};

} // namespace

std::vector<double>
iterate(Partition<PlaneEnergy>& partition,
        const PlanePlan& plan,
        const AddBridges& add_bridges,
        const Progress& progress)
{
  return PlaneIteration(partition, plan, add_bridges, progress).run();
}

void
iterateOnLeaves(Partition<PlaneEnergy>& partition, const PlanePlan& plan)
{
  PlaneIteration(partition, plan, {}, {}).runOnLeaves();
}

std::vector<double>
iterateOnce(Partition<PlaneEnergy>& partition,
            const PlanePlan& plan,
            const Progress& progress)
{
  return PlaneIteration(partition, plan, {}, progress).runOnce();
}

} // namespace vsa_pcl
