// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/disjoint_sets.h>
#include <vsa_pcl/partition/borders.h>
#include <vsa_pcl/partition/merge.h>

#include <queue>
#include <tuple>

namespace vsa_pcl {
namespace {

/// Each round handles the cheapest eighth of the possible merges. Between rounds,
/// borders that now lie between the same two regions are combined.
constexpr std::size_t round_divisor = 8;

/// Merges regions using only their sums, with a union-find and a priority queue whose
/// costs are updated lazily. The points are relabelled once, at the end.
template <typename Energy>
class Merger {
public:
  explicit Merger(const Partition<Energy>& partition)
  : energy_(partition.energy())
  , penalties_(partition.penalties)
  , count_(partition.regionCount())
  , sets_(partition.labelCount())
  , borders_(findBorders(
        partition.graph(), partition.labels(), partition.labelCount(), energy_.cloud()))
  {
    groups_.reserve(partition.labelCount());
    for (Label label = 0; label < partition.labelCount(); ++label)
      groups_.push_back({partition.region(label).sums, partition.region(label).error});
  }

  /// Returns, for each region, the region into which it is merged.
  Indices
  run(Index min_regions)
  {
    while (count_ > min_regions && mergeCheapest(min_regions))
      combine();
    Indices targets(groups_.size());
    for (Index label = 0; label < targets.size(); ++label)
      targets[label] = sets_.find(label);
    return targets;
  }

private:
  struct Group {
    typename Energy::Sums sums;
    double error;
    Index changed_at = 0;
  };

  struct Candidate {
    double cost;
    Index border;
    Index evaluated_at;

    bool
    operator>(const Candidate& other) const
    {
      return std::tie(cost, border) > std::tie(other.cost, other.border);
    }
  };

  /// Returns the cost of a merge, or NaN if it is not allowed. NaN fails every
  /// comparison with a limit.
  double
  mergeCost(Index a, Index b, float edges) const
  {
    auto sums = groups_[a].sums;
    const double error = energy_.error(sums += groups_[b].sums);
    return error <= penalties_.max_error
               ? error - groups_[a].error - groups_[b].error - penalties_.border * edges
               : std::numeric_limits<double>::quiet_NaN();
  }

  std::vector<Candidate>
  cheapestCandidates() const
  {
    std::vector<Candidate> candidates(borders_.size());
    forEachPart(borders_.size(), [&](std::size_t /*part*/, Index first, Index last) {
      for (Index i = first; i < last; ++i)
        candidates[i] = {
            mergeCost(borders_[i].low, borders_[i].high, borders_[i].edges), i, clock_};
    });
    candidates.erase(std::remove_if(candidates.begin(),
                                    candidates.end(),
                                    [&](const Candidate& c) {
                                      return !(c.cost <= penalties_.region);
                                    }),
                     candidates.end());
    if (!candidates.empty()) {
      const auto last = candidates.begin() + candidates.size() / round_divisor;
      std::nth_element(candidates.begin(),
                       last,
                       candidates.end(),
                       [](const Candidate& a, const Candidate& b) { return b > a; });
      candidates.erase(last + 1, candidates.end());
    }
    return candidates;
  }

  /// Runs one round of merges. Returns false if nothing can be merged.
  bool
  mergeCheapest(Index min_regions)
  {
    std::vector<Candidate> candidates = cheapestCandidates();
    if (candidates.empty())
      return false;
    const double limit = candidates.back().cost;
    std::priority_queue queue(std::greater<>(), std::move(candidates));
    while (!queue.empty() && count_ > min_regions) {
      checkCancelled(queue.size());
      Candidate next = queue.top();
      queue.pop();
      const Border& border = borders_[next.border];
      const Index a = sets_.find(border.low);
      const Index b = sets_.find(border.high);
      if (a == b)
        continue;
      if (std::max(groups_[a].changed_at, groups_[b].changed_at) > next.evaluated_at) {
        next = {mergeCost(a, b, border.edges), next.border, clock_};
        if (!(next.cost <= limit))
          continue;
        if (!queue.empty() && next.cost > queue.top().cost) {
          queue.push(next);
          continue;
        }
      }
      join(a, b);
    }
    return true;
  }

  void
  join(Index a, Index b)
  {
    auto sums = groups_[a].sums;
    sums += groups_[b].sums;

    groups_[sets_.unite(a, b)] = {sums, energy_.error(sums), ++clock_};
    --count_;
  }

  void
  combine()
  {
    std::size_t kept = 0;
    for (const Border border : borders_) {
      const Index a = sets_.find(border.low);
      const Index b = sets_.find(border.high);
      if (a != b)
        borders_[kept++] = {std::min(a, b), std::max(a, b), border.edges};
    }
    borders_.resize(kept);
    borders_ = combineBorders(borders_, static_cast<Label>(groups_.size()));
  }

  const Energy& energy_;
  Penalties penalties_;
  Index count_;
  Index clock_ = 0; ///< The number of merges so far, which serves as a timestamp
  DisjointSets sets_;
  std::vector<Group> groups_;
  std::vector<Border> borders_;
};

} // namespace

template <typename Energy>
void
merge(Partition<Energy>& partition, Index min_regions)
{
  partition.updateProxies();
  partition.joinRegions(Merger<Energy>(partition).run(min_regions));
}

template void
merge(Partition<NormalEnergy>&, Index);
template void
merge(Partition<PlaneEnergy>&, Index);

} // namespace vsa_pcl
