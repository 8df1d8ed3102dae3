// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/partition/dissolve.h>
#include <vsa_pcl/partition/flood.h>
#include <vsa_pcl/partition/merge.h>
#include <vsa_pcl/partition/pieces.h>
#include <vsa_pcl/partition/split.h>
#include <vsa_pcl/partition/switch.h>
#include <vsa_pcl/segmentation/paper/paper_iteration.h>

#include <string_view>
#include <unordered_set>

namespace vsa_pcl {
namespace {

/// Sweeps of switches between two rounds of merges.
constexpr int sweeps_per_round = 6;
/// A round that lowers neither the count nor the energy by this share is the last.
constexpr double least_improvement = 0.01;

/// Between merges, switches fill a region to this share of eta at most.
constexpr double switch_room = 0.9;
/// Where noise rules the normals, switches tear off more regions than this share, and
/// no dissolving makes up for that.
constexpr double most_torn = 0.1;

class PaperIteration {
public:
  PaperIteration(Partition<NormalEnergy>& partition,
                 const PaperSettings& settings,
                 const Progress& progress)
  : partition_(partition)
  , settings_(settings)
  , progress_(progress)
  {
    partition_.prices.max_error = settings.max_error.value_or(unlimited);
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
    // The number of iterations is not known ahead, and is mostly a few dozen.
    progress_(energies_.size() / (energies_.size() + 10.0));
  }

  bool
  mayGoOn() const
  {
    return energies_.size() < static_cast<std::size_t>(settings_.max_iterations);
  }

  /// Leaves every region connected and, as far as the user allows, within eta and too
  /// large to merge.
  void
  splitAndMerge()
  {
    splitUntilWithin(partition_,
                     settings_.split ? partition_.prices.max_error : unlimited);
    if (settings_.max_error && settings_.merge)
      merge(partition_);
  }

  /// Section 3.2: seed, flood and update, until the regions are ones met before.
  void
  iterateClassically()
  {
    std::unordered_set<std::size_t> states;
    while (true) {
      splitAndMerge();
      energies_.back() = partition_.error();
      if (!states.insert(fingerprint()).second || !mayGoOn())
        return;
      shrinkToSeeds(partition_);
      floodFromSeeds(partition_, {});
      record();
    }
  }

  /// The same for the same regions, however they are numbered.
  std::size_t
  fingerprint() const
  {
    const Indices pieces = findPieces(partition_.graph(), partition_.labels());
    return std::hash<std::string_view>()(
        {reinterpret_cast<const char*>(pieces.data()), pieces.size() * sizeof(Index)});
  }

  /// Section 4.2: switch and update until no point moves, then relabel torn regions.
  /// Each step lowers the energy, so this converges.
  void
  iterateSwitches()
  {
    for (bool moved = true; moved;) {
      splitAndMerge();
      energies_.back() = partition_.error();
      moved = false;
      Indices active = allIndices(partition_.graph().size());
      while (mayGoOn() && switchPoints(partition_, active) > 0) {
        moved = true;
        record();
      }
    }
  }

  /// Section 4.3. A merge raises the energy, so the paper's proof does not cover this.
  /// Here a round is kept only if it lowers the count, or the energy at the same count.
  void
  iterateWithMerges()
  {
    splitAndMerge();
    if (!mayGoOn())
      energies_.pop_back();
    record();
    for (bool improved = true; improved && mayGoOn();) {
      const Partition<NormalEnergy> before = partition_;
      // Torn-off specks need a neighbour with room for them.
      partition_.prices.max_error *= switch_room;
      relax(partition_, sweeps_per_round);
      partition_.prices = before.prices;
      splitAndMerge();
      if (partition_.regionCount() <= (1 + most_torn) * before.regionCount()) {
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
      improved = count < (1 - least_improvement) * before.regionCount() ||
                 partition_.error() < (1 - least_improvement) * before.error();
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
