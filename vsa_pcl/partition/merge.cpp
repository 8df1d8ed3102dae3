// SPDX-License-Identifier: BSD-3-Clause
#include <vsa_pcl/base/disjoint_sets.h>
#include <vsa_pcl/partition/borders.h>
#include <vsa_pcl/partition/merge.h>

#include <queue>
#include <tuple>

namespace vsa_pcl {
namespace {

/// Each round takes on the cheapest one in this many of the possible merges. Between
/// rounds, the borders that have come to lie between the same two regions are added up.
constexpr std::size_t round_share = 8;

/// Joining two pieces of a warped face adds up to about this many times their own
/// error.
constexpr double warp_growth = 4;
/// The cosine of 30 degrees. A depth camera's terraces turn that far from their wall; a
/// floor turns further.
constexpr double one_face = 0.866;

/// Merges on the regions' sums alone. The points are relabelled once, at the end.
template <typename Energy>
class Merger {
public:
  explicit Merger(const Partition<Energy>& partition)
  : energy_(partition.energy())
  , prices_(partition.prices)
  , count_(partition.regionCount())
  , sets_(partition.labelCount())
  , borders_(findBorders(
        partition.graph(), partition.labels(), partition.labelCount(), energy_.cloud()))
  {
    groups_.reserve(partition.labelCount());
    for (Label label = 0; label < partition.labelCount(); ++label)
      groups_.push_back({partition.region(label).sums,
                         partition.region(label).error,
                         partition.region(label).size});
  }

  /// Returns, for each region, the one that it joins.
  Indices
  run(Index least_regions)
  {
    while (count_ > least_regions && mergeCheapest(least_regions))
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
    Index size;
    Index changed_at = 0;
  };

  struct Candidate {
    double price;
    Index border;
    Index priced_at;

    bool
    operator>(const Candidate& other) const
    {
      return std::tie(price, border) > std::tie(other.price, other.border);
    }
  };

  double
  warpAllowance(const Group& a, const Group& b) const
  {
    if (prices_.warp == 0 ||
        Energy::cosine(energy_.fit(a.sums).proxy, energy_.fit(b.sums).proxy) < one_face)
      return 0;
    const double roughness = a.error + b.error - prices_.smooth * (a.size + b.size);
    return std::clamp(
        warp_growth * roughness, 0.0, prices_.warp * std::min(a.size, b.size));
  }

  /// NaN if the merge is not allowed, which fails every comparison with a limit.
  double
  priceOf(Index a, Index b, Index edges) const
  {
    auto sums = groups_[a].sums;
    const double error = energy_.error(sums += groups_[b].sums);
    return error <= prices_.max_error
               ? error - groups_[a].error - groups_[b].error - prices_.border * edges -
                     warpAllowance(groups_[a], groups_[b])
               : std::numeric_limits<double>::quiet_NaN();
  }

  std::vector<Candidate>
  cheapestCandidates() const
  {
    std::vector<Candidate> candidates(borders_.size());
    forEachPart(borders_.size(), [&](std::size_t /*part*/, Index first, Index last) {
      for (Index i = first; i < last; ++i)
        candidates[i] = {
            priceOf(borders_[i].low, borders_[i].high, borders_[i].edges), i, clock_};
    });
    candidates.erase(std::remove_if(candidates.begin(),
                                    candidates.end(),
                                    [&](const Candidate& c) {
                                      return !(c.price <= prices_.region);
                                    }),
                     candidates.end());
    if (!candidates.empty()) {
      const auto last = candidates.begin() + candidates.size() / round_share;
      std::nth_element(candidates.begin(),
                       last,
                       candidates.end(),
                       [](const Candidate& a, const Candidate& b) { return b > a; });
      candidates.erase(last + 1, candidates.end());
    }
    return candidates;
  }

  /// One round. Returns false if nothing can be merged.
  bool
  mergeCheapest(Index least_regions)
  {
    std::vector<Candidate> candidates = cheapestCandidates();
    if (candidates.empty())
      return false;
    const double limit = candidates.back().price;
    std::priority_queue queue(std::greater<>(), std::move(candidates));
    while (!queue.empty() && count_ > least_regions) {
      Candidate next = queue.top();
      queue.pop();
      const Border& border = borders_[next.border];
      const Index a = sets_.find(border.low);
      const Index b = sets_.find(border.high);
      if (a == b)
        continue;
      if (std::max(groups_[a].changed_at, groups_[b].changed_at) > next.priced_at) {
        next = {priceOf(a, b, border.edges), next.border, clock_};
        if (!(next.price <= limit))
          continue;
        if (!queue.empty() && next.price > queue.top().price) {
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
    const Index size = groups_[a].size + groups_[b].size;
    groups_[sets_.unite(a, b)] = {sums, energy_.error(sums), size, ++clock_};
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
  Prices prices_;
  Index count_;
  Index clock_ = 0; ///< Merges so far
  DisjointSets sets_;
  std::vector<Group> groups_;
  std::vector<Border> borders_;
};

} // namespace

template <typename Energy>
void
merge(Partition<Energy>& partition, Index least_regions)
{
  partition.updateProxies();
  partition.joinRegions(Merger<Energy>(partition).run(least_regions));
}

template void
merge(Partition<NormalEnergy>&, Index);
template void
merge(Partition<PlaneEnergy>&, Index);

} // namespace vsa_pcl
