// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/base/marks.h>
#include <vsa_pcl/base/parallel.h>
#include <vsa_pcl/partition/normal_energy.h>
#include <vsa_pcl/partition/plane_energy.h>
#include <vsa_pcl/partition/prices.h>
#include <vsa_pcl/search/graph.h>

#include <optional>

namespace vsa_pcl {

/// The state that all operations work on: each point's region, and each region's sums
/// and proxy. `Energy` is NormalEnergy or PlaneEnergy. Copy it to keep a state.
template <typename Energy>
class Partition {
public:
  using Proxy = typename Energy::Proxy;

  struct Region {
    typename Energy::Sums sums;
    Proxy proxy;
    double error = 0; ///< Of its points against `proxy`, up to date or not
    Index size = 0;   ///< In points, of which a cell has several
    Index members = 0;
    bool changed = false; ///< Since the last proxy update
    bool saved = false;   ///< By the open trial

    void
    join(const Region& other)
    {
      sums += other.sums;
      error += other.error;
      size += other.size;
      members += other.members;
    }
  };

  /// What a trial has done so far.
  struct Change {
    double cost = 0;          ///< The rise of cost()
    double largest_error = 0; ///< Among the regions that it touched
    int regions = 0;          ///< The rise of regionCount()
  };

  /// Starts with no region. The energy and the graph must outlive this.
  Partition(const Energy& energy,
            const Graph& graph,
            const Prices& initial_prices = {});

  Prices prices;
  /// While this is set, the proxy update leaves the proxies as they are.
  bool proxies_held = false;

  const Energy&
  energy() const
  {
    return *energy_;
  }

  const Graph&
  graph() const
  {
    return *graph_;
  }

  const Labels&
  labels() const
  {
    return labels_;
  }

  const Region&
  region(Label label) const
  {
    return regions_[label];
  }

  /// One more than the largest label. Regions that were emptied keep theirs.
  Label
  labelCount() const
  {
    return static_cast<Label>(regions_.size());
  }

  /// Those that are not empty.
  Index
  regionCount() const
  {
    return region_count_;
  }

  Index
  sizeOf(Index point) const
  {
    return energy_->cloud().size(point);
  }

  /// Whether a neighbour of the point has another label.
  bool
  isOnBorder(Index point) const
  {
    Label differences = 0;
    for (const Index neighbour : (*graph_)[point])
      differences |= labels_[neighbour] ^ labels_[point];
    return differences != 0;
  }

  /// What the point would cost in that region, or unassigned, borders aside.
  double
  costIn(Index point, Label label) const
  {
    return label == unassigned ? prices.unassigned * sizeOf(point)
                               : energy_->weight(point) *
                                     energy_->deviation(point, regions_[label].proxy);
  }

  /// The sum of the regions' errors: the paper's E (Equation 5).
  double
  error() const;

  /// The errors and the prices of unassigned points and of borders, but not of regions.
  double
  cost() const;

  /// In no particular order. Valid until the next change.
  const Indices&
  members(Label label);

  /// What `examine(label, members)` says of each region that has points, and a default
  /// value for the others. It runs in parallel, so it must change nothing.
  template <typename Examine>
  auto
  examineRegions(const Examine& examine)
  {
    for (Label label = 0; label < labelCount(); ++label)
      members(label);
    std::vector<decltype(examine(0, Indices()))> results(regions_.size());
    constexpr std::size_t regions_per_job = 4;
    forEachIndex(regions_.size(), regions_per_job, [&](Label label) {
      if (!members_[label].empty())
        results[label] = examine(label, members_[label]);
    });
    return results;
  }

  /// Adds a region with no points.
  Label
  addRegion(const Proxy& proxy);

  /// Gives a partition with no regions these ones, and each point its label.
  void
  adopt(const std::vector<Proxy>& proxies, const Labels& labels);

  std::vector<Proxy>
  proxies() const;

  /// Moves a point to a region, or to `unassigned`. The proxies stay as they are.
  void
  assign(Index point, Label label);

  /// The paper's proxy update: gives each changed region the proxy that fits it best.
  void
  updateProxies();

  /// Joins each region to the one that `targets` names for it, drops the empty ones and
  /// numbers the rest anew. Not within a trial.
  void
  joinRegions(const Indices& targets);

  /// From here on, changes are priced and can be undone. Trials do not nest.
  void
  beginTrial();

  Change
  trialChange() const;

  void
  endTrial(bool keep);

  /// Scratch space over the points, emptied. The next call empties it again.
  Marks&
  freshMarks()
  {
    marks_.clear();
    return marks_;
  }

private:
  struct Trial {
    std::vector<std::pair<Index, Label>> labels;
    std::vector<std::pair<Label, Region>> regions;
    Label label_count = 0;
    Index region_count = 0;
    std::ptrdiff_t unassigned_points = 0;
    std::ptrdiff_t border_edges = 0;
  };

  Region&
  edit(Label label);

  void
  record(Index point, Label label);

  double
  priceOf(std::ptrdiff_t unassigned_points, std::ptrdiff_t border_edges) const;

  const Energy* energy_;
  const Graph* graph_;
  Labels labels_;
  std::vector<Region> regions_;
  Index region_count_ = 0;
  Labels changed_;
  /// Made when first asked for. Points that have left are weeded out on reading.
  std::vector<Indices> members_;
  std::optional<Trial> trial_;
  Marks marks_;
};

} // namespace vsa_pcl
