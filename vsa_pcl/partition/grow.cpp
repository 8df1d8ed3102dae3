// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/partition/grow.h>
#include <vsa_pcl/partition/switch.h>

namespace vsa_pcl {
namespace {

/// The number of seeds that are tried within a region of the minimum size.
constexpr Index seeds_per_region = 6;
/// The same number for unassigned points. They tend to lie in sparse areas, where few
/// points have a good normal.
constexpr Index seeds_per_gap = 20;
/// A plane fitted to fewer points is less reliable than the seed's own normal.
constexpr std::size_t first_refit = 6;
/// A region is tried if it has these fractions of the required size and saving, since
/// it may gain the rest as its borders move.
constexpr double min_initial_fraction = 0.5;
constexpr double min_initial_saving = 0.7;
constexpr int growing_passes = 2;

class Grower {
public:
  /// The new regions take only points in the index range [first, last).
  Grower(Partition<PlaneEnergy>& partition, Index min_size, Index first, Index last)
  : partition_(partition)
  , energy_(partition.energy())
  , graph_(partition.graph())
  , min_size_(min_size)
  , first_(first)
  , last_(last)
  , margin_(partition.penalties.border)
  // Half of what each point of the smallest region has to save.
  , min_seed_cost_(std::max(2 * margin_,
                            std::min(partition.penalties.region / min_size,
                                     partition.penalties.unassigned) /
                                2))
  , tried_(graph_.size())
  {}

  void
  run(bool only_unassigned = false)
  {
    for (const Index seed : rankSeeds(only_unassigned))
      if (!tried_[seed] && gainAround(seed) > 0)
        growFrom(seed);
  }

private:
  double
  costOf(Index point) const
  {
    return partition_.costIn(point, partition_.labels()[point]);
  }

  double
  costOn(Index point, const PlaneEnergy::Proxy& proxy) const
  {
    return energy_.weight(point) * energy_.deviation(point, proxy);
  }

  /// Returns the mean saving, less the margin, if the seed's neighbours moved to the
  /// seed's tangent plane.
  double
  gainAround(Index seed) const
  {
    // If the seed's cost is this low, its neighbourhood has too little to save.
    if (costOf(seed) < min_seed_cost_ * partition_.sizeOf(seed))
      return 0;
    const PlaneEnergy::Proxy proxy = energy_.proxyAt(seed);
    double gain = 0;
    for (const Index near : graph_[seed])
      gain += std::max(0.0, costOf(near) - costOn(near, proxy));
    return gain / std::max<std::size_t>(graph_[seed].size(), 1) - margin_;
  }

  Indices
  rankSeeds(bool only_unassigned) const
  {
    const Index step =
        1 + min_size_ / (only_unassigned ? seeds_per_gap : seeds_per_region);
    std::vector<std::pair<float, Index>> ranked;
    double passed = step;
    for (Index point = first_; point < last_; ++point) {
      if (only_unassigned && partition_.labels()[point] != unassigned)
        continue;
      if (passed += partition_.sizeOf(point); passed >= step) {
        ranked.emplace_back(0, point);
        passed = 0;
      }
    }
    forEachPart(ranked.size(), [&](std::size_t /*part*/, Index first, Index last) {
      for (Index n = first; n < last; ++n)
        ranked[n].first = -gainAround(ranked[n].second);
    });
    ranked.erase(std::remove_if(ranked.begin(),
                                ranked.end(),
                                [](const auto& seed) { return seed.first >= 0; }),
                 ranked.end());
    std::sort(ranked.begin(), ranked.end());
    Indices seeds;
    for (const auto& [gain, point] : ranked)
      seeds.push_back(point);
    return seeds;
  }

  /// Grows a connected set of points that cost less on the new proxy than they do now,
  /// and refits the proxy as the set grows. Returns the total saving.
  double
  collect(Index seed)
  {
    Marks& taken = partition_.freshMarks();
    taken.insert(seed);
    points_.assign(1, seed);
    proxy_ = energy_.proxyAt(seed);
    PlaneEnergy::Sums sums;
    energy_.add(sums, seed);
    double cost = costOf(seed);
    std::size_t refit_at = first_refit;
    for (std::size_t next = 0; next < points_.size(); ++next) {
      for (const Index near : graph_[points_[next]]) {
        if (taken.contains(near) || near - first_ >= last_ - first_)
          continue;
        if (const double present = costOf(near);
            costOn(near, proxy_) + margin_ * partition_.sizeOf(near) < present) {
          taken.insert(near);
          points_.push_back(near);
          energy_.add(sums, near);
          cost += present;
        }
      }
      if (points_.size() >= refit_at) {
        proxy_ = energy_.fit(sums).proxy;
        refit_at = points_.size() * 3 / 2;
      }
    }
    size_ = sums.count;
    return cost - energy_.error(sums);
  }

  void
  growFrom(Index seed)
  {
    checkCancelled();
    const double saving = collect(seed);
    for (const Index point : points_)
      tried_[point] = true;
    if (saving < min_initial_saving * partition_.penalties.region ||
        size_ < min_initial_fraction * min_size_)
      return;

    partition_.beginTrial();
    const Label label = partition_.addRegion(proxy_);
    for (const Index point : points_)
      partition_.assign(point, label);
    partition_.updateProxies();
    const double goal = -partition_.trialChange().regions * partition_.penalties.region;
    if (size_ < min_size_)
      relax(partition_, points_, growing_passes);
    else
      relaxTrial(partition_, points_, goal);
    partition_.endTrial(partition_.region(label).size >= min_size_ &&
                        partition_.trialChange().cost < goal);
  }

  Partition<PlaneEnergy>& partition_;
  const PlaneEnergy& energy_;
  const Graph& graph_;
  Index min_size_;
  Index first_;
  Index last_;
  double margin_; ///< The minimum saving per point that justifies the new border
  double min_seed_cost_;
  std::vector<bool> tried_;
  Indices points_;
  double size_ = 0;
  PlaneEnergy::Proxy proxy_;
};

} // namespace

void
grow(Partition<PlaneEnergy>& partition, Index min_size)
{
  Grower(partition, min_size, 0, partition.graph().size()).run();
}

void
growInGaps(Partition<PlaneEnergy>& partition, Index min_size)
{
  Grower(partition, min_size, 0, partition.graph().size()).run(true);
}

void
growInParts(Partition<PlaneEnergy>& partition, Index min_size)
{
  // Fewer parts cut fewer regions. A power of two keeps all threads busy on
  // most machines.
  constexpr std::size_t min_points = 1024;
  constexpr std::size_t max_parts = 32;
  const std::size_t size = partition.graph().size();
  std::size_t count = 1;
  while (count < max_parts && size >= 2 * count * count * min_points)
    count *= 2;
  if (count == 1) {
    grow(partition, min_size);
    return;
  }
  const auto startOf = [&](std::size_t part) {
    return static_cast<Index>(size * part / count);
  };
  Labels labels(size);
  std::vector<std::vector<PlaneEnergy::Proxy>> proxies(count);
  forEachJob(count, [&](std::size_t part) {
    Partition<PlaneEnergy> own = partition;
    Grower(own, min_size, startOf(part), startOf(part + 1)).run();
    std::copy(own.labels().begin() + startOf(part),
              own.labels().begin() + startOf(part + 1),
              labels.begin() + startOf(part));
    proxies[part] = own.proxies();
  });
  for (std::size_t part = 1; part < count; ++part) {
    for (Index point = startOf(part); point < startOf(part + 1); ++point)
      labels[point] +=
          labels[point] == unassigned ? 0 : static_cast<Label>(proxies[0].size());
    proxies[0].insert(proxies[0].end(), proxies[part].begin(), proxies[part].end());
  }
  partition.adopt(proxies[0], labels);
}

} // namespace vsa_pcl
