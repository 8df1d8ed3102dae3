// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/partition/components.h>
#include <vsa_pcl/partition/dissolve.h>
#include <vsa_pcl/partition/flood.h>
#include <vsa_pcl/partition/merge.h>
#include <vsa_pcl/partition/split.h>
#include <vsa_pcl/partition/switch.h>
#include <vsa_pcl/segmentation/paper/paper_iteration.h>

#include <string_view>
#include <unordered_set>

namespace vsa_pcl {
namespace {

/// The number of switch passes between two rounds of merges.
constexpr int passes_per_round = 6;
/// The iteration ends after a round that lowers neither the number of regions nor the
/// energy by this fraction.
constexpr double min_improvement = 0.01;

/// Between merges, switches may raise a region's error to at most this fraction of eta.
constexpr double switch_error_fraction = 0.9;
/// Dissolving is skipped if the switches raise the number of regions by more than this
/// fraction. That happens where noise dominates the normals, and dissolving cannot make
/// up for it.
constexpr double max_fragmentation = 0.1;

class PaperIteration {
public:
  PaperIteration(Partition<NormalEnergy>& partition,
                 const PaperSettings& settings,
                 const Progress& progress)
  : partition_(partition)
  , settings_(settings)
  , progress_(progress)
  {
    partition_.penalties.max_error = settings.max_error.value_or(unlimited);
  }

  std::vector<double>
  run(const Indices& seeds)
  {
    floodFromSeeds(partition_, seeds);
    record();
    if (settings_.classical)
      iterateClassically();
    else if (settings_.max_error && settings_.merge)
      iterateWithMerges();
    else
      iterateSwitches();
    return energies_;
  }

private:
  void
  record()
  {
    energies_.push_back(partition_.error());
    // The number of iterations is not known in advance, but is usually a few dozen.
    progress_(energies_.size() / (energies_.size() + 10.0));
  }

  bool
  hasIterationsLeft() const
  {
    return energies_.size() < static_cast<std::size_t>(settings_.max_iterations);
  }

  /// Makes every region connected. If the settings allow it, also splits the regions
  /// whose error exceeds eta, and merges until no pair can be merged.
  void
  splitAndMerge()
  {
    splitUntilWithin(partition_,
                     settings_.split ? partition_.penalties.max_error : unlimited);
    if (settings_.max_error && settings_.merge)
      merge(partition_);
  }

  /// Section 3.2. Repeats seed, flood and proxy update until a partition recurs.
  void
  iterateClassically()
  {
    std::unordered_set<std::size_t> states;
    while (true) {
      splitAndMerge();
      energies_.back() = partition_.error();
      if (!states.insert(fingerprint()).second || !hasIterationsLeft())
        return;
      shrinkToSeeds(partition_);
      floodFromSeeds(partition_, {});
      record();
    }
  }

  /// Returns a hash of the partition that does not depend on how its regions
  /// are numbered.
  std::size_t
  fingerprint() const
  {
    const Indices components = findComponents(partition_.graph(), partition_.labels());
    return std::hash<std::string_view>()(
        {reinterpret_cast<const char*>(components.data()),
         components.size() * sizeof(Index)});
  }

  /// Section 4.2. Switches points and updates the proxies until no point moves, and
  /// then relabels disconnected regions. Each step lowers the energy, so
  /// this converges.
  void
  iterateSwitches()
  {
    for (bool moved = true; moved;) {
      splitAndMerge();
      energies_.back() = partition_.error();
      moved = false;
      Indices active = allIndices(partition_.graph().size());
      while (hasIterationsLeft() && switchPoints(partition_, active) > 0) {
        moved = true;
        record();
      }
    }
  }

  /// Section 4.3. A merge raises the energy, so the paper's proof of convergence does
  /// not apply. Here a round is kept only if it lowers the number of regions, or lowers
  /// the energy with the same number.
  void
  iterateWithMerges()
  {
    splitAndMerge();
    if (!hasIterationsLeft())
      energies_.pop_back();
    record();
    for (bool improved = true; improved && hasIterationsLeft();) {
      const Partition<NormalEnergy> before = partition_;
      // Switches leave small fragments, which can merge only into a neighbour whose
      // error is still below eta.
      partition_.penalties.max_error *= switch_error_fraction;
      relax(partition_, passes_per_round);
      partition_.penalties = before.penalties;
      splitAndMerge();
      if (partition_.regionCount() <= (1 + max_fragmentation) * before.regionCount()) {
        dissolve(partition_);
        splitAndMerge();
      }
      const double count = partition_.regionCount();
      if (std::pair(partition_.regionCount(), partition_.error()) >=
          std::pair(before.regionCount(), before.error())) {
        partition_ = before;
        return;
      }
      record();
      improved = count < (1 - min_improvement) * before.regionCount() ||
                 partition_.error() < (1 - min_improvement) * before.error();
    }
  }

  Partition<NormalEnergy>& partition_;
  const PaperSettings& settings_;
  const Progress& progress_;
  std::vector<double> energies_;
};

} // namespace

std::vector<double>
iterate(Partition<NormalEnergy>& partition,
        const Indices& seeds,
        const PaperSettings& settings,
        const Progress& progress)
{
  return PaperIteration(partition, settings, progress).run(seeds);
}

} // namespace vsa_pcl
